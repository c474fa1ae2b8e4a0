import type { Timing } from '../../model/comparison.ts';
import { median, sum } from '../../model/statistics.ts';

/** Medians this close are called the same, however steady the repeats. */
const SMALLEST_DIFFERENCE = 0.02;
/** With fewer runs than this, no order of them is unlikely enough for a rank test. */
const RANK_TEST_RUNS = 4;
const Z_FOR_95_PERCENT = 1.96;

/** The Mann-Whitney test, which one stray slow run does not upset. */
function ranksDiffer(a: number[], b: number[]): boolean {
  const pairs = a.length * b.length;
  const lead = sum(a, (x) => sum(b, (y) => Math.sign(x - y))) / 2;
  const deviation = Math.sqrt((pairs * (a.length + b.length + 1)) / 12);
  return (Math.abs(lead) - 0.5) / deviation >= Z_FOR_95_PERCENT;
}

/** The ranges do not overlap, and the medians lie further apart than either range is wide. */
function rangesDiffer(a: number[], b: number[]): boolean {
  const width = (times: number[]) => Math.max(...times) - Math.min(...times);
  const apart = Math.min(...a) > Math.max(...b) || Math.min(...b) > Math.max(...a);
  return apart && Math.abs(median(a) - median(b)) > Math.max(width(a), width(b));
}

export function differenceOf(times: number[], baseline: number[]): Timing['difference'] {
  const runs = Math.min(times.length, baseline.length);
  if (runs < 2) return 'unknown';
  const speedup = median(baseline) / median(times);
  const differ = runs < RANK_TEST_RUNS ? rangesDiffer : ranksDiffer;
  if (Math.abs(speedup - 1) < SMALLEST_DIFFERENCE || !differ(times, baseline)) return 'noise';
  return speedup > 1 ? 'faster' : 'slower';
}

/** Each variant's times beside those of the first. */
export function timingsOf(times: number[][]): Timing[] {
  const baseline = times[0]!;
  return times.map((timesMs, i) => ({
    timesMs,
    medianMs: median(timesMs),
    speedup: median(timesMs) > 0 ? median(baseline) / median(timesMs) : 1,
    difference: i === 0 ? 'baseline' : differenceOf(timesMs, baseline),
  }));
}
