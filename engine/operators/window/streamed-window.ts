import { BATCH_ROWS, type Batch } from '../../columns/batch.ts';
import { sliceBatch, splitBatch } from '../../columns/select.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import type { StepOf } from '../../plan/physical/steps.ts';
import { trimBatch } from '../batches.ts';
import type { Memory, Sink } from '../operator.ts';
import { compareRows } from '../sort/compare.ts';
import { Sort } from '../sort/sort.ts';
import { createPieceEvaluator } from './stored-calls.ts';
import { StoredPartition } from './stored-partition.ts';
import type { WindowOutput } from './window-column.ts';

/**
 * A window over partitions of any size. The rows go through a sort that can spill. Partitions that
 * lie within one of its batches go to `evaluateWhole`, and any other to disk, to be worked through
 * a block at a time.
 */
export function streamedWindow(
  step: StepOf<'window'>,
  evaluateWhole: (partitions: Batch) => void,
  output: WindowOutput,
  memory: Memory,
): Sink {
  const { partitionBy, orderBy, calls } = step;
  const keys = partitionBy.map((column): SortKey => ({
    column,
    descending: false,
    nullsFirst: true,
  }));
  let open = new StoredPartition(orderBy, memory);

  function close(): void {
    if (open.size === 0) return;
    const evaluators = calls.map((call) => createPieceEvaluator(call, step, open, memory));
    for (const piece of open.pieces())
      output.push(
        piece.batch,
        evaluators.map((of) => of(piece)),
      );
    open = new StoredPartition(orderBy, memory);
  }

  function add(batch: Batch): void {
    const isWithLastOf = (other: Batch, row: number) =>
      compareRows(keys, other.columns, other.length - 1, batch.columns, row) === 0;
    const { latest } = open;
    if (latest && isWithLastOf(latest, batch.length - 1)) return open.add(batch);

    let [start, end] = [0, batch.length];
    while (latest && isWithLastOf(latest, start)) start++;
    while (end > start && isWithLastOf(batch, end - 1)) end--;
    if (start > 0) open.add(sliceBatch(batch, 0, start));
    close();
    if (start < end) evaluateWhole(trimBatch(sliceBatch(batch, start, end)));
    open.add(sliceBatch(batch, end, batch.length));
  }

  const sorted: Sink = {
    push(batch) {
      for (const piece of splitBatch(batch, BATCH_ROWS)) add(piece);
    },
    finish: close,
  };
  const allKeys = [...keys, ...orderBy];
  return allKeys.length > 0 ? new Sort(allKeys, sorted, memory) : sorted;
}
