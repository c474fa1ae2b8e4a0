import { sliceBatch } from '../columns/select.ts';
import type { Sink } from './operator.ts';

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
    },
    finish: () => next.finish(),
  };
}
