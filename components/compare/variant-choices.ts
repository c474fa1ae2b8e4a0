import { VARIANTS } from '@/engine/model/comparison-variants.ts';
import type { Variant } from '@/engine/model/comparison.ts';

export const QUESTIONS = {
  workers: { label: 'Workers', asks: 'Do more workers pay?' },
  reducers: { label: 'Reducers', asks: 'How many tasks should there be after a shuffle?' },
  combiner: { label: 'Combiner', asks: 'What does aggregating before the shuffle save?' },
  style: {
    label: 'Caching',
    asks: 'Cached in memory against MapReduce style, which reads its input again on every pass and shuffles on disk. It also ignores a program’s cache(). K-means shows it well.',
  },
};

export interface Choices {
  question: keyof typeof QUESTIONS;
  /** Worker or reducer counts, as typed. */
  counts: string;
  sequential: boolean;
  spark: boolean;
}

function parseCounts(text: string, most: number): number[] {
  const counts = text
    .split(/[\s,]+/)
    .filter(Boolean)
    .map(Number);
  if (counts.length === 0 || !counts.every((n) => Number.isInteger(n) && n >= 1 && n <= most)) {
    throw new Error(`Give whole numbers from 1 to ${most}, such as 1, 2, 4.`);
  }
  return [...new Set(counts)];
}

export function variantsOf({ question, counts, sequential, spark }: Choices): Variant[] {
  const asked = {
    workers: () => parseCounts(counts, 256).map(VARIANTS.workers),
    reducers: () => parseCounts(counts, 1024).map(VARIANTS.reducers),
    combiner: () => [false, true].map(VARIANTS.combiner),
    style: () => [VARIANTS.mapReduce, VARIANTS.inMemory],
  }[question]();
  const all = [
    ...(sequential ? [VARIANTS.sequential] : []),
    ...asked,
    ...(spark ? [VARIANTS.spark] : []),
  ];
  if (all.length < 2)
    throw new Error('Give at least two counts, or add a baseline to compare with.');
  return all;
}
