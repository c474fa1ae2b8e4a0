import type { Batch } from '../../columns/batch.ts';
import type { AggregateCall } from '../../plan/logical/logical.ts';
import { groupsTaken } from '../aggregate/call-input.ts';
import { cleared, withScratch } from '../../kernels/arena.ts';

/** 1 for each row that the call leaves out; null if there can be none. */
export function skippedRows(call: AggregateCall, batch: Batch): Uint8Array | null {
  return withScratch((scratch) => {
    const all = cleared(scratch.ints(batch.length));
    const taken = groupsTaken(call, batch, all, scratch);
    // The -1 of a skipped row becomes 255.
    return taken === all ? null : new Uint8Array(taken).map((flag) => flag & 1);
  });
}
