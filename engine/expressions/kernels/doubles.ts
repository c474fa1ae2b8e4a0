// Kernels over numbers, dates and timestamps, which all lie in arrays of doubles.
import type { Column, DoubleColumn, LongColumn } from '../../columns/batch.ts';
import type { Kernel } from '../entry.ts';
import { anyMissing } from './column-parts.ts';

/** A numeric column's values as doubles, rounded where an integer lies past 2^53. */
export function doublesOf(column: Column): Float64Array {
  const numeric = column as DoubleColumn | LongColumn;
  return numeric.kind === 'double' ? numeric.values : Float64Array.from(numeric.values, Number);
}

/** A kernel from a function of one or two doubles, which gives null for a missing result. */
export function overDoubles(compute: (a: number, b: number) => number | null): () => Kernel {
  return () => (args, length) => {
    const first = doublesOf(args[0]!);
    const second = args[1] ? doublesOf(args[1]) : first;
    const values = new Float64Array(length);
    const skipped = anyMissing(args);
    let nulls: Uint8Array | undefined;
    for (let row = 0; row < length; row++) {
      if (skipped !== null && skipped[row] === 1) continue;
      const value = compute(first[row]!, second[row]!);
      if (value === null) (nulls ??= skipped?.slice() ?? new Uint8Array(length))[row] = 1;
      else values[row] = value;
    }
    return { kind: 'double', values, nulls: nulls ?? skipped };
  };
}

/** Whether every value lies where doubles hold integers exactly. */
export function fitsDoubles(values: Float64Array): boolean {
  for (let row = 0; row < values.length; row++) {
    if (!(Math.abs(values[row]!) <= Number.MAX_SAFE_INTEGER)) return false;
  }
  return true;
}
