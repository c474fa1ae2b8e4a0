import { BATCH_ROWS, isNumbers, type Batch } from '../../columns/batch.ts';
import { kept } from '../../columns/lending.ts';
import { doublesOf } from '../../columns/numbers.ts';
import { takeBatch } from '../../columns/select.ts';
import { valueAt } from '../../columns/values.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import { HeldBatches, trimBatch } from '../batches.ts';
import { createLimit } from '../limit.ts';
import type { Memory, Sink } from '../operator.ts';
import { compareRows } from './compare.ts';
import { sortRows } from './sort-rows.ts';
import { Sort, sortingBytes } from './sort.ts';

/** The rows of `batch` that sort before the last row of `best`. */
function rowsBefore(
  batch: Batch,
  best: Batch,
  keys: readonly SortKey[],
  scratch: Arena,
): Int32Array {
  const last = best.length - 1;
  const rows = scratch.ints(batch.length);
  const first = batch.columns[keys[0]!.column]!;
  const bound = best.columns[keys[0]!.column]!;
  // Most rows lose on a first key that is a plain number, without the full comparison.
  // Rounding to a double can make two keys tie, but never swaps them.
  const isPlain = isNumbers(first) && !bound.nulls?.[last];
  const values = isPlain ? doublesOf(first, scratch) : null;
  const sign = keys[0]!.descending ? -1 : 1;
  const worst = isPlain ? Number(valueAt(bound, last)) * sign : NaN;
  const { nulls } = first;
  let count = 0;
  for (let row = 0; row < batch.length; row++) {
    if (values !== null && values[row]! * sign > worst && !nulls?.[row]) continue;
    if (compareRows(keys, batch.columns, row, best.columns, last) < 0) rows[count++] = row;
  }
  return rows.subarray(0, count);
}

/** The first `limit` rows of a stable sort. Rows that can no longer be among them are dropped. */
export class TopRows implements Sink {
  readonly borrows = true;
  private readonly held = new HeldBatches();
  private readonly sort: Sort;
  /** The first `limit` rows as of the last pruning. */
  private best: Batch | null = null;
  private fitsInMemory = true;

  constructor(
    private readonly keys: SortKey[],
    private readonly limit: number,
    next: Sink,
    private readonly memory: Memory,
  ) {
    this.sort = new Sort(keys, createLimit({ count: limit, offset: 0 }, next), memory);
  }

  push(batch: Batch): void {
    if (this.limit === 0) return;
    const { best, held, keys, limit } = this;
    const rows = best
      ? trimBatch(
          withScratch((scratch) => takeBatch(batch, rowsBefore(batch, best, keys, scratch))),
        )
      : kept(batch);
    if (rows.length === 0) return;
    if (!this.fitsInMemory) return this.sort.push(rows);
    held.add(rows);
    if (held.rows >= Math.max(limit * 2, BATCH_ROWS / 8)) this.prune();
    else if (!this.memory.fits(sortingBytes(held))) this.handOver();
  }

  finish(): void {
    this.handOver();
    this.sort.finish();
  }

  private prune(): void {
    const batch = this.held.releaseJoined();
    this.best = trimBatch(takeBatch(batch, sortRows(batch, this.keys).subarray(0, this.limit)));
    this.held.add(this.best);
  }

  private handOver(): void {
    this.fitsInMemory = false;
    for (const batch of this.held.release()) this.sort.push(batch);
  }
}
