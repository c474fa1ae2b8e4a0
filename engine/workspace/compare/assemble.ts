import { describeWork } from '../../model/comparison-differences.ts';
import { labelVariants } from '../../model/comparison-variants.ts';
import type { Comparison, VariantResult } from '../../model/comparison.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import { breakdownOf } from '../../model/run-state/index.ts';
import { sum } from '../../model/statistics.ts';
import type { Measurement } from './measurement.ts';
import { scalingOf } from './scaling.ts';
import { timingsOf } from './timing.ts';
import { notesOf, resultCheckOf, verdictOf } from './verdict.ts';

export interface MeasuredVariant extends Pick<VariantResult, 'result' | 'runId' | 'work'> {
  label?: string;
  settings: RunSettings;
  runs: Measurement[];
  startupMs: number;
  stagingMs: number;
}

/** The run at the median, or the two on either side of it. */
function middleRuns(runs: Measurement[]): Measurement[] {
  const sorted = runs.toSorted((a, b) => a.ms - b.ms);
  return sorted.slice((runs.length - 1) >> 1, (runs.length >> 1) + 1);
}

export function assembleComparison(measured: MeasuredVariant[]): Comparison {
  const phrases = describeWork(measured.flatMap(({ work }) => work ?? []));
  const labels = labelVariants(measured.map((variant, i) => ({ ...variant, phrases: phrases[i] })));
  const timings = timingsOf(measured.map(({ runs }) => runs.map((run) => run.ms)));
  const variants = measured.map(({ runs, ...variant }, i): VariantResult => {
    const middle = middleRuns(runs);
    const { engine, workers, cached, rows, stages, executors } = middle[0]!;
    return {
      ...variant,
      label: labels[i]!,
      engine,
      workers,
      ...timings[i]!,
      breakdown: breakdownOf((part) => sum(middle, (run) => run.breakdown[part]) / middle.length),
      cached,
      rows,
      stages,
      executors,
    };
  });
  for (const variant of variants) variant.scaling = scalingOf(variant, variants);

  const runs = measured.map((variant) => variant.runs[0]!);
  const { cores } = runs.find((run) => run.engine === 'local') ?? runs[0]!;
  return {
    verdict: verdictOf(variants),
    sameResult: variants.every(({ result }) => !['different', 'unchecked'].includes(result.match)),
    resultCheck: resultCheckOf(variants),
    notes: notesOf(variants, cores),
    cores,
    variants,
  };
}
