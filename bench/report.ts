// The benchmark's tables, as Markdown.
import { formatDuration, formatRatio } from '../engine/model/figures.ts';
import { formatSize } from '../engine/model/size.ts';
import type { Timing } from './race.ts';

export function medianMs({ timesMs }: Pick<Timing, 'timesMs'>): number {
  const sorted = timesMs.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
}

/** The median, and half of the range as a share of it. */
export function withSpread(timing: Timing): string {
  const median = medianMs(timing);
  if (timing.timesMs.length === 1) return formatDuration(median);
  const half = (Math.max(...timing.timesMs) - Math.min(...timing.timesMs)) / 2;
  return `${formatDuration(median)} ±${Math.round((half / median) * 100)}%`;
}

export function geometricMean(ratios: number[]): number {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}

export function printTable(title: string, [head, ...body]: string[][]): void {
  if (body.length === 0) return;
  const widths = head!.map((cell, i) =>
    Math.max(cell.length, ...body.map((row) => row[i]?.length ?? 0)),
  );
  const line = (row: string[]) =>
    `| ${widths.map((width, i) => (row[i] ?? '').padEnd(width)).join(' | ')} |`;
  const rule = widths.map((width) => '-'.repeat(width));
  console.log([`\n### ${title}\n`, ...[head!, rule, ...body].map(line)].join('\n'));
}

/** One row per race, whose first entrant is ours. A ratio is the other's time over ours. */
export function printRaces(title: string, races: Map<string, Timing[]>): void {
  const rows = [...races];
  const [ours, ...others] = rows[0]?.[1].map((timing) => timing.label) ?? [];
  const ratio = (timings: Timing[], other: number) =>
    medianMs(timings[other + 1]!) / medianMs(timings[0]!);
  const answered = (timings: Timing[], other: number) => timings[other + 1]!.timesMs.length > 0;
  const body = rows.map(([name, timings]) => [
    name,
    withSpread(timings[0]!),
    ...others.flatMap((_, i) =>
      answered(timings, i)
        ? [withSpread(timings[i + 1]!), formatRatio(ratio(timings, i))]
        : ['refused', ''],
    ),
    timings
      .map(({ peakBytes }) => (peakBytes ? formatSize(peakBytes) : 'not measured'))
      .join(' / '),
  ]);
  const mean = (other: number) =>
    formatRatio(
      geometricMean(
        rows.flatMap(([, timings]) => (answered(timings, other) ? [ratio(timings, other)] : [])),
      ),
    );
  printTable(title, [
    [
      'Case',
      ours ?? '',
      ...others.flatMap((label) => [label, 'Ratio']),
      'Peak memory, in that order',
    ],
    ...body,
    ...(body.length > 1
      ? [['**Geometric mean**', '', ...others.flatMap((_, i) => ['', `**${mean(i)}**`])]]
      : []),
  ]);
}
