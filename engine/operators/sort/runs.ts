// A sorted run is stored as blocks, with an index that holds the keys of each block's last row.
import { BATCH_ROWS, isNested, type Batch, type Column } from '../../columns/batch.ts';
import { kept } from '../../columns/lending.ts';
import { itemsOf, splitBatch, takeBatch } from '../../columns/select.ts';
import { textBytes } from '../../expressions/kernels/text-builder.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import { HeldBatches, pickColumns, trimBatch } from '../batches.ts';
import type { Sink, StoredBatch } from '../operator.ts';

export interface SortedRun {
  blocks: StoredBatch[];
  index: StoredBatch[];
}

/** A merge holds a block of every run, so blocks of long rows have fewer of them. */
const BLOCK_BYTES = 1 << 20;

function rowsPerBlock(batch: Batch): number {
  const bytes = batch.columns.reduce((sum, column) => sum + valueBytes(column), 0);
  return Math.min(BATCH_ROWS, Math.ceil((batch.length * BLOCK_BYTES) / bytes));
}

/** What a column's values take, with text counted for each row that has it. */
function valueBytes(column: Column): number {
  if (column.kind === 'text') return textBytes(column);
  if (column.kind === 'list') return valueBytes(itemsOf(column));
  if (isNested(column)) return column.fields.reduce((sum, field) => sum + valueBytes(field), 0);
  return column.values.byteLength;
}

/** Takes sorted rows. Each batch given to `run` must be stored as one block. Finishes both sinks. */
export function sortedRunWriter(keys: SortKey[], run: Sink, index: Sink): Sink {
  const keyColumns = keys.map((key) => key.column);
  const lastKeys = new HeldBatches();
  return {
    borrows: run.borrows,
    push(batch: Batch) {
      for (const block of splitBatch(batch, rowsPerBlock(batch))) {
        run.push(block);
        const lastRow = Int32Array.of(block.length - 1);
        lastKeys.add(kept(trimBatch(takeBatch(pickColumns(block, keyColumns), lastRow))));
      }
    },
    finish() {
      if (lastKeys.rows > 0) index.push(lastKeys.releaseJoined());
      run.finish();
      index.finish();
    },
  };
}
