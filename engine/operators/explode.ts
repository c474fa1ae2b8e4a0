import { SLICE_ROWS, type Batch, type Column, type ListColumn } from '../columns/batch.ts';
import { sliceColumn, takeBatch } from '../columns/select.ts';
import { withScratch } from '../kernels/arena.ts';
import { vectorKernels } from '../kernels/vectors/generated/vector.ts';
import type { StepOf } from '../plan/physical/steps.ts';
import { positionsOf } from './arrays.ts';
import type { Memory, Sink } from './operator.ts';
import { selectedPusher } from './pieces.ts';

/** A missing array gives no rows, though it may span items. */
function withoutMissingArrays(batch: Batch, column: number): Batch {
  const { nulls, offsets } = batch.columns[column] as ListColumn;
  if (!nulls?.some((missing, row) => missing && offsets[row + 1]! > offsets[row]!)) return batch;
  return takeBatch(batch, positionsOf(nulls, 0));
}

/** The index in its array of each item from `start` on. */
function indexesOf(owners: Int32Array, offsets: Int32Array, start: number): Column {
  const values = new BigInt64Array(owners.length);
  const halves = new Int32Array(values.buffer);
  for (let i = 0; i < owners.length; i++) halves[i * 2] = start + i - offsets[owners[i]!]!;
  return { kind: 'long', values, nulls: null };
}

/**
 * Gives each item with its row's columns, by a selection vector. The exploded array is among those
 * and is seldom wanted: gathering it for each of its own items would cost the square of its length.
 */
export function createExplode(step: StepOf<'explode'>, next: Sink, memory: Memory): Sink {
  const push = selectedPusher(next, memory);
  return {
    borrows: 'dictionaries',
    push(input) {
      const { length, columns } = withoutMissingArrays(input, step.column);
      const { offsets, items } = columns[step.column] as ListColumn;
      const last = offsets[length]!;
      withScratch((scratch) => {
        const [bounds, room] = [scratch.staged(offsets), scratch.ints(SLICE_ROWS)];
        for (let start = offsets[0]!, row = 0; start < last; start += SLICE_ROWS) {
          const end = Math.min(start + SLICE_ROWS, last);
          const owners = room.subarray(0, end - start);
          row = vectorKernels().listOwners(bounds, row, start, end, owners);
          const indexes = step.numbered ? [indexesOf(owners, offsets, start)] : [];
          push({
            length: end - start,
            columns: [...columns, sliceColumn(items, start, end), ...indexes],
            selections: columns.map(() => owners),
          });
        }
      });
    },
    finish: () => next.finish(),
  };
}
