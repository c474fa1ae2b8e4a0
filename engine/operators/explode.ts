import { SLICE_ROWS, type Batch, type Column, type ListColumn } from '../columns/batch.ts';
import { sliceColumn, takeBatch, takeColumn } from '../columns/select.ts';
import { trueRows } from '../expressions/kernels/column-parts.ts';
import type { StepOf } from '../plan/physical/steps.ts';
import type { Sink } from './operator.ts';

/** A missing array gives no rows, though it may span items. */
function withoutMissingArrays(batch: Batch, column: number): Batch {
  const { nulls, offsets } = batch.columns[column] as ListColumn;
  if (!nulls?.some((missing, row) => missing && offsets[row + 1]! > offsets[row]!)) return batch;
  return takeBatch(batch, trueRows(new Uint8Array(batch.length).fill(1), nulls));
}

/** The row that holds each of the items from `start` up to `end`. */
function ownersOf(offsets: Int32Array, firstRow: number, start: number, end: number): Int32Array {
  const owners = new Int32Array(end - start);
  for (let item = start, row = firstRow; item < end; item++) {
    while (offsets[row + 1]! <= item) row++;
    owners[item - start] = row;
  }
  return owners;
}

/**
 * Columns that are gathered when they are first read. The exploded array is among them and is
 * seldom wanted; repeating it for each of its own items would cost the square of its length.
 */
function repeatedOnDemand(columns: readonly Column[], findOwners: () => Int32Array): Column[] {
  const repeated: Column[] = [];
  let owners: Int32Array | undefined;
  columns.forEach((column, i) => {
    let taken: Column | undefined;
    const get = () => (taken ??= takeColumn(column, (owners ??= findOwners())));
    Object.defineProperty(repeated, i, { get, enumerable: true });
  });
  return repeated;
}

export function createExplode(step: StepOf<'explode'>, next: Sink): Sink {
  return {
    push(input) {
      const batch = withoutMissingArrays(input, step.column);
      const { offsets, items } = batch.columns[step.column] as ListColumn;
      const last = offsets[batch.length]!;
      for (let start = offsets[0]!, row = 0; start < last; start += SLICE_ROWS) {
        const end = Math.min(start + SLICE_ROWS, last);
        while (offsets[row + 1]! <= start) row++;
        const findOwners = ownersOf.bind(null, offsets, row, start, end);
        const columns = repeatedOnDemand(batch.columns, findOwners);
        columns.push(sliceColumn(items, start, end));
        next.push({ length: end - start, columns });
      }
    },
    finish: () => next.finish(),
  };
}
