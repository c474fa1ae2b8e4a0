// A sorted run is stored as blocks, with an index that holds the keys of each block's last row.
import { BATCH_ROWS, type Batch } from '../../columns/batch.ts';
import { splitBatch, takeBatch } from '../../columns/select.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import { HeldBatches, pickColumns, trimBatch } from '../batches.ts';
import type { Sink, StoredBatch } from '../operator.ts';

export interface SortedRun {
  blocks: StoredBatch[];
  index: StoredBatch[];
}

/** Takes sorted rows. Each batch given to `run` must be stored as one block. Finishes both sinks. */
export function sortedRunWriter(keys: SortKey[], run: Sink, index: Sink): Sink {
  const keyColumns = keys.map((key) => key.column);
  const lastKeys = new HeldBatches();
  return {
    borrows: run.borrows,
    push(batch: Batch) {
      for (const block of splitBatch(batch, BATCH_ROWS)) {
        run.push(block);
        const lastRow = Int32Array.of(block.length - 1);
        lastKeys.add(trimBatch(takeBatch(pickColumns(block, keyColumns), lastRow)));
      }
    },
    finish() {
      if (lastKeys.rows > 0) index.push(lastKeys.releaseJoined());
      run.finish();
      index.finish();
    },
  };
}
