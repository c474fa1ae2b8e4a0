import type { VariantResult } from './comparison-result.ts';
import { shuffledBytes } from './comparison-stages.ts';
import { formatCount, formatDuration, formatPercent, formatRatio } from './figures.ts';
import { formatSize } from './size.ts';

export interface FigureColumn {
  title: string;
  /** One per variant; empty where the figure does not apply. */
  entries: string[];
  /** One of the figures that a reader looks for first. */
  key?: boolean;
}

/** A variant's ideal speed-up over the baseline, which need not be its peer with fewer workers. */
export function idealSpeedup({ scaling }: VariantResult, all: VariantResult[]) {
  return scaling && scaling.idealSpeedup * all[scaling.against]!.speedup;
}

/** A comparison's table of times, for page and terminal. Columns with no entry are left out. */
export function figureColumns(variants: VariantResult[]): FigureColumn[] {
  const column = (
    title: string,
    entry: (variant: VariantResult) => string | false | undefined,
  ) => ({
    title,
    entries: variants.map((variant) => entry(variant) || ''),
  });
  const range = (times: number[]) =>
    [Math.min(...times), Math.max(...times)].map(formatDuration).join(' – ');
  const whereDiffering = (
    title: string,
    read: (variant: VariantResult) => number | undefined,
    format: (figure: number) => string,
  ) => column(title, (v) => new Set(variants.map(read)).size > 1 && format(read(v) ?? 0));
  return [
    { ...column('Median', (v) => formatDuration(v.medianMs)), key: true },
    { ...column('Speed-up', (v) => formatRatio(v.speedup)), key: true },
    column('Ideal', (v) => v.scaling && formatRatio(idealSpeedup(v, variants)!)),
    column('Efficiency', (v) => v.scaling && formatPercent(v.scaling.efficiency)),
    whereDiffering('Rows read', (v) => v.rows, formatCount),
    whereDiffering('Shuffled', shuffledBytes, formatSize),
    column('Range', (v) => v.timesMs.length > 1 && range(v.timesMs)),
    column(
      'Start-up',
      (v) => v.engine === 'local' && (v.startupMs ? formatDuration(v.startupMs) : 'warm'),
    ),
    column('Staging', (v) => v.engine === 'spark' && formatDuration(v.stagingMs)),
  ].filter(({ entries }) => entries.some(Boolean));
}
