import type { LongColumn } from '../../columns/batch.ts';
import { longColumn } from '../../columns/numbers.ts';
import type { ColumnFunction } from '../entry.ts';
import { fail } from '../failure.ts';
import { anyMissing } from './column-parts.ts';
import { expressionKernels } from './loops/generated/expression.ts';

const LONGEST_SEQUENCE = 10_000_000;

export function checkedLength(count: number): number {
  return count <= LONGEST_SEQUENCE
    ? count
    : fail(`An array that a function makes has at most ${LONGEST_SEQUENCE} items.`);
}

function itemCount(start: bigint, stop: bigint, step: bigint): number {
  if (start === stop) return 1;
  if (step === 0n || stop > start !== step > 0n)
    fail(`Steps of ${step} never lead from ${start} to ${stop}.`);
  const steps = Number((stop - start) / step);
  return steps < LONGEST_SEQUENCE
    ? steps + 1
    : fail(`A sequence has at most ${LONGEST_SEQUENCE} items.`);
}

/** `sequence(start, stop[, step])`, written straight into a column. */
export const integerSequences: ColumnFunction = (args, length, scratch) => {
  const [starts, stops, steps] = (args as LongColumn[]).map(({ values }) => values);
  const stepAt = (row: number) => steps?.[row] ?? (starts![row]! <= stops![row]! ? 1n : -1n);
  const nulls = anyMissing(args, scratch);
  const offsets = new Int32Array(length + 1);
  for (let row = 0, total = 0; row < length; row++) {
    if (!nulls?.[row]) total += itemCount(starts![row]!, stops![row]!, stepAt(row));
    scratch.expect(total * BigInt64Array.BYTES_PER_ELEMENT);
    offsets[row + 1] = total;
  }
  const values = scratch.longs(offsets[length]!);
  for (let row = 0; row < length; row++) {
    const count = offsets[row + 1]! - offsets[row]!;
    expressionKernels().countLongs(
      starts![row]!,
      stepAt(row),
      count,
      values.subarray(offsets[row]),
    );
  }
  return { kind: 'list', offsets, items: longColumn(values), nulls };
};
