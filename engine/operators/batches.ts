import {
  BATCH_ROWS,
  isNested,
  SLICE_ROWS,
  type Batch,
  type Column,
  type Dictionary,
} from '../columns/batch.ts';
import { concatBatches } from '../columns/concat.ts';
import { kept, withOwnText } from '../columns/lending.ts';
import { itemsOf, splitBatch, takeBatch, trimColumn } from '../columns/select.ts';
import type { Memory, Sink, StoredBatch } from './operator.ts';

/** Pushes a batch that may be lent to any sink. */
export function lend(batch: Batch, next: Sink): void {
  if (next.borrows === 'dictionaries') next.push(batch);
  else next.push(next.borrows ? withOwnText(batch) : kept(batch));
}

export function pickColumns(batch: Batch, columns: readonly number[]): Batch {
  return { length: batch.length, columns: columns.map((column) => batch.columns[column]!) };
}

/** The same rows, holding on to no more text or list items than they need. */
export function trimBatch({ length, columns }: Batch): Batch {
  return { length, columns: columns.map(trimColumn) };
}

/** Pushes a batch of any size in slices. */
export function pushSplit(next: Sink, batch: Batch): void {
  for (const piece of splitBatch(batch, SLICE_ROWS)) next.push(piece);
}

/** Pushes the given rows in the given order. */
export function pushRows(next: Sink, batch: Batch, rows: Int32Array): void {
  for (let start = 0; start < rows.length; start += BATCH_ROWS) {
    next.push(takeBatch(batch, rows.subarray(start, start + BATCH_ROWS)));
  }
}

/** A sink with nothing to do at the end. */
export function sinkOf(push: (batch: Batch) => void): Sink {
  return { push, finish() {} };
}

/** A sink that writes its batches to disk and lists them in `stored`. */
export function spillSink(stored: StoredBatch[], memory: Memory): Sink {
  return { ...sinkOf((batch) => stored.push(memory.spill(batch))), borrows: 'dictionaries' };
}

/** Batches that an operator keeps, and the memory they take. A shared dictionary counts once. */
export class HeldBatches {
  rows = 0;
  bytes = 0;
  private batches: Batch[] = [];
  private readonly dictionaries = new Set<Dictionary>();

  add(batch: Batch): void {
    this.batches.push(batch);
    this.rows += batch.length;
    for (const column of batch.columns) this.bytes += this.newBytes(column);
  }

  /** Hands over the batches, and forgets them. */
  release(): Batch[] {
    const { batches } = this;
    this.batches = [];
    this.dictionaries.clear();
    this.rows = this.bytes = 0;
    return batches;
  }

  /** As `release`, but as one batch. There must be one. */
  releaseJoined(): Batch {
    return concatBatches(this.release());
  }

  private newBytes(column: Column): number {
    const nulls = column.nulls?.length ?? 0;
    if (column.kind === 'list')
      return nulls + column.offsets.byteLength + this.newBytes(itemsOf(column));
    if (isNested(column))
      return column.fields.reduce((sum, field) => sum + this.newBytes(field), nulls);
    if (column.kind !== 'text') return nulls + column.values.byteLength;
    const { dictionary, codes } = column;
    if (this.dictionaries.has(dictionary)) return nulls + codes.byteLength;
    this.dictionaries.add(dictionary);
    return nulls + codes.byteLength + dictionary.offsets.byteLength + dictionary.offsets.at(-1)!;
  }
}

/** Stored batches in consecutive chunks of at most `bytes`, or of one batch where that is more. */
export function chunksOf(
  stored: readonly StoredBatch[],
  bytes: number,
  sizeOf = (batch: StoredBatch) => batch.bytes,
): StoredBatch[][] {
  const chunks: StoredBatch[][] = [];
  let filled = Infinity;
  for (const batch of stored) {
    filled += sizeOf(batch);
    if (chunks.length === 0 || filled > bytes) {
      chunks.push([]);
      filled = sizeOf(batch);
    }
    chunks.at(-1)!.push(batch);
  }
  return chunks;
}
