import type { SelectedBatch } from '../columns/batch.ts';
import { selectAll, sliceSelected } from '../columns/rows.ts';
import type { Memory, Sink } from './operator.ts';
import { selectedPusher } from './pieces.ts';

/**
 * The stop signal. A limit that has its rows finishes the sinks after it, and throws this. It unwinds
 * the operators before it from whatever loop they are in, and the source with them.
 */
export const STOP = new Error('No more rows are wanted.');

/** Skips `offset` rows, then passes on `count` rows, or all that remain if it is null. */
export function createLimit(
  { count, offset }: { count: number | null; offset: number },
  next: Sink,
  memory: Pick<Memory, 'memoryBytes'>,
): Sink {
  const end = offset + (count ?? Infinity);
  const push = selectedPusher(next, memory);
  let seen = 0;
  function pushSelected(batch: SelectedBatch): void {
    const start = Math.max(offset - seen, 0);
    const stop = Math.min(end - seen, batch.length);
    seen += batch.length;
    if (start < stop) push(sliceSelected(batch, start, stop));
    if (seen < end) return;
    next.finish();
    throw STOP;
  }
  return {
    borrows: 'dictionaries',
    push: (batch) => pushSelected(selectAll(batch)),
    pushSelected,
    finish: () => next.finish(),
  };
}
