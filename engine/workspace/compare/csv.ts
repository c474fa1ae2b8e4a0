import { idealSpeedup } from '../../model/comparison-columns.ts';
import { shuffledBytes } from '../../model/comparison-stages.ts';
import type { Comparison, Timing, VariantResult } from '../../model/comparison.ts';
import { isFormula } from '../../model/formulas.ts';

type Entry = string | number | undefined;

const TIMING_COLUMNS: Record<string, (timing: Timing) => Entry> = {
  median_ms: (timing) => timing.medianMs,
  min_ms: (timing) => Math.min(...timing.timesMs),
  max_ms: (timing) => Math.max(...timing.timesMs),
  times_ms: (timing) => timing.timesMs.join(' '),
  speedup: (timing) => timing.speedup,
  difference: (timing) => timing.difference,
};

/** Measured on the whole input only. */
const DETAIL_COLUMNS: Record<string, (variant: VariantResult, all: VariantResult[]) => Entry> = {
  ideal_speedup: idealSpeedup,
  efficiency: (variant) => variant.scaling?.efficiency,
  work_ms: (variant) => variant.breakdown.workMs,
  shuffle_ms: (variant) => variant.breakdown.shuffleMs,
  imbalance_ms: (variant) => variant.breakdown.imbalanceMs,
  serial_ms: (variant) => variant.breakdown.serialMs,
  startup_ms: (variant) => variant.startupMs,
  staging_ms: (variant) => variant.stagingMs,
  result: (variant) => variant.result.match,
  shuffled_bytes: shuffledBytes,
};

function field(entry: Entry = ''): string {
  if (typeof entry === 'number') return String(Number(entry.toFixed(4)));
  // A label may begin with the name of a job or a dataset.
  const text = isFormula(entry) ? `'${entry}` : entry;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One row per variant; after a sweep, one per variant and fraction of the input. */
export function comparisonCsv({ variants, sweep }: Comparison): string {
  const header = ['variant', 'engine', 'workers', 'fraction', 'rows'];
  const rows: Entry[][] = [[...header, ...Object.keys({ ...TIMING_COLUMNS, ...DETAIL_COLUMNS })]];
  for (const point of sweep?.points ?? [{ fraction: 1, rows: undefined, variants }]) {
    variants.forEach((variant, i) => {
      rows.push([
        ...[
          variant.label,
          variant.engine,
          variant.workers,
          String(point.fraction),
          point.rows ?? variant.rows,
        ],
        ...Object.values(TIMING_COLUMNS).map((read) => read(point.variants[i]!)),
        ...Object.values(DETAIL_COLUMNS).map((read) =>
          point.fraction === 1 ? read(variant, variants) : '',
        ),
      ]);
    });
  }
  return rows.map((row) => `${row.map((entry) => field(entry)).join(',')}\n`).join('');
}
