// Where a sort cuts its keys into partitions, judged by a sample of each partition that it reads.
import { orderOf } from './keys.ts';
import type { Batch } from './records.ts';

/** A partition's size, and some of its keys. */
export type KeySample = [count: number, keys: Batch];

const SAMPLED_KEYS = 60;

/** How many keys to draw from each of so many partitions. */
export function sampleSize(partitions: number, ranges: number): number {
  return Math.ceil(SAMPLED_KEYS * Math.max(1, ranges / partitions));
}

/** Keys that cut the sampled partitions into ranges of about equal size. */
export function boundsOf(samples: KeySample[], ranges: number, ascending: boolean): unknown[] {
  const order = orderOf(ascending);
  const weighted = samples
    .flatMap(([count, keys]) => keys.map((key) => ({ key, weight: count / keys.length })))
    .sort((a, b) => order(a.key, b.key));
  const step = samples.reduce((sum, [count]) => sum + count, 0) / ranges;
  const bounds: unknown[] = [];
  let passed = 0;
  for (const { key, weight } of weighted)
    if ((passed += weight) >= step * (bounds.length + 1) && bounds.length < ranges - 1)
      bounds.push(key);
  return bounds;
}
