import type { Sweep, SweepPoint } from '../../model/comparison.ts';
import { isStagelightError, StagelightError } from '../../model/errors.ts';
import { formatCount, formatRatio } from '../../model/figures.ts';
import { formatSize } from '../../model/size.ts';
import { maxBy } from '../../model/statistics.ts';
import type { JobRequest } from '../../jobs/runner/engine.ts';

import { timingsOf } from './timing.ts';
import { runTrials, type Bench, type Trial } from './trials.ts';
import { inSentence } from './verdict.ts';

/** The whole input is the sweep's last point. */
export const SWEEP_FRACTIONS = [1 / 256, 1 / 64, 1 / 16, 1 / 4];

function rowsOf(trials: Trial[]): number {
  return (trials.find((trial) => trial.warmUp.engine === 'local') ?? trials[0]!).warmUp.rows;
}

/** For each variant, the size from which it beats the baseline at that and every larger size. */
export function sweepVerdict(labels: string[], points: SweepPoint[]): string {
  const size = ({ rows, bytes }: SweepPoint) => `${formatCount(rows)} rows (${formatSize(bytes)})`;
  const baseline = inSentence(labels[0]!);
  const sentences = labels.slice(1).map((label, i) => {
    const timings = points.map((point) => point.variants[i + 1]!);
    if (timings[0]!.difference === 'unknown') {
      return `${label}: one run at each size is too few to tell.`;
    }
    const from = timings.findLastIndex((timing) => timing.difference !== 'faster') + 1;
    if (from === points.length) {
      return `${label} did not clearly beat ${baseline} on the largest size, ${size(points.at(-1)!)}.`;
    }
    if (from === 0) return `${label} beat ${baseline} at every size, down to ${size(points[0]!)}.`;
    const gain = formatRatio(timings[from]!.speedup);
    return `${label} started to pay between ${size(points[from - 1]!)} and ${size(points[from]!)}, where the speed-up is ${gain}.`;
  });
  return sentences.join(' ');
}

/** Times the variants of `whole` again on the first part of the largest table. */
export async function runSweep(bench: Bench, request: JobRequest, whole: Trial[]): Promise<Sweep> {
  const { tables } = whole[0]!.output;
  const texts = Object.entries(tables).flatMap(([name, table]) =>
    table.kind === 'text' && !table.reading.format ? [{ name, reading: table.reading }] : [],
  );
  const largest = maxBy(texts, ({ reading }) => reading.bytes);
  if (!largest) {
    throw new StagelightError('invalid-request', 'A size sweep needs a CSV or text file to cut.');
  }
  const { name, reading } = largest;

  const contenders = whole.map(({ label, settings }) => ({ label, settings }));
  const pointOf = (fraction: number, trials: Trial[]): SweepPoint => ({
    fraction,
    rows: rowsOf(trials),
    bytes: Math.round(reading.bytes * fraction),
    variants: timingsOf(trials.map(({ runs }) => runs.map((run) => run.ms))),
  });
  const points: SweepPoint[] = [];
  for (const fraction of SWEEP_FRACTIONS) {
    const cut = { ...tables, [name]: bench.engine.cutFraction(reading, fraction) };
    const onRun = (activity: string) =>
      bench.onRun(`1/${1 / fraction} of the input: ${activity}`, whole);
    try {
      const trials = await runTrials({ ...bench, onRun }, { ...request, tables: cut }, contenders);
      const point = pointOf(fraction, trials);
      if (point.rows > (points.at(-1)?.rows ?? 0) && point.rows < rowsOf(whole)) points.push(point);
    } catch (error) {
      // A job may refuse a sliver of its input, as k-means does with fewer points than clusters.
      const refused = isStagelightError(error) && /^(job-failed|invalid-)/.test(error.code);
      if (!refused) throw error;
    }
  }
  points.push(pointOf(1, whole));
  const labels = whole.map((trial) => trial.label);
  return { verdict: sweepVerdict(labels, points), points };
}
