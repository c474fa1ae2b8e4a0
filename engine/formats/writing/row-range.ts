import type { Batch } from '../../columns/batch.ts';
import { sliceBatch } from '../../columns/select.ts';
import { readBlock, type StoredTable } from '../stored/stored-table.ts';

/** Rows `start` up to `end` of a table, reading only the blocks that hold them. */
export function* rowRange(table: StoredTable, start: number, end: number): Generator<Batch> {
  let first = 0;
  for (const block of table.parts.flat()) {
    if (first >= end) return;
    if (first + block.rows > start) {
      yield sliceBatch(readBlock(table, block), Math.max(start - first, 0), end - first);
    }
    first += block.rows;
  }
}
