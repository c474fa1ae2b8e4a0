import { sliceBatch } from '../columns/select.ts';
import type { Sink } from './operator.ts';

/**
 * The stop signal. A limit that has its rows finishes the sinks after it, and throws this. It unwinds
 * the operators before it from whatever loop they are in, and the source with them.
 */
export const STOP = new Error('No more rows are wanted.');

/** Skips `offset` rows, then passes on `count` rows, or all that remain if it is null. */
export function createLimit(
  { count, offset }: { count: number | null; offset: number },
  next: Sink,
): Sink {
  const end = offset + (count ?? Infinity);
  let seen = 0;
  return {
    push(batch) {
      const start = Math.max(offset - seen, 0);
      const stop = Math.min(end - seen, batch.length);
      seen += batch.length;
      if (start < stop) next.push(sliceBatch(batch, start, stop));
      if (seen < end) return;
      next.finish();
      throw STOP;
    },
    finish: () => next.finish(),
  };
}
