import type { Batch } from '../../../columns/batch.ts';
import { batchBytes } from '../../../columns/codec.ts';
import { trimColumn } from '../../../columns/select.ts';
import { operatorMemory, type TaskContext } from '../../../operators/operator.ts';

/** Keeps batches until they are wanted, on disk once they pass half of the operator's memory. */
export function backlog(context: TaskContext): (batch: Batch) => () => Batch {
  const memory = operatorMemory(context);
  let bytes = 0;
  return ({ length, columns }) => {
    const batch = { length, columns: columns.map(trimColumn) };
    bytes += batchBytes(batch);
    if (bytes <= memory.memoryBytes / 2 && memory.fits(bytes)) return () => batch;
    const stored = context.spill(batch);
    return () => stored.load();
  };
}
