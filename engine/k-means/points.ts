import type { Batch, DoubleColumn } from '../columns/batch.ts';

/** A batch's features, and which rows are no points because a value is missing or not finite. */
export function pointsOf(batch: Batch): { features: Float64Array[]; skipped: Uint8Array } {
  // The plan casts every feature to a number.
  const columns = batch.columns as DoubleColumn[];
  const skipped = new Uint8Array(batch.length);
  for (const { values, nulls } of columns) {
    for (let row = 0; row < skipped.length; row++) {
      if (!Number.isFinite(values[row]) || nulls?.[row]) skipped[row] = 1;
    }
  }
  return { features: columns.map((column) => column.values), skipped };
}

export function squaredDistance(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, i) => sum + (value - b[i]!) ** 2, 0);
}
