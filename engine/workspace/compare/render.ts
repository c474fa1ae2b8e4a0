import { figureColumns } from '../../model/comparison-columns.ts';
import { alignStages } from '../../model/comparison-stages.ts';
import { describeMethod, LOSS_CAUSES } from '../../model/comparison-variants.ts';
import type { Comparison, Sweep, Timing, VariantResult } from '../../model/comparison.ts';
import { formatCount, formatDuration, formatRatio } from '../../model/figures.ts';
import { TIME_PARTS } from '../../model/run-state/index.ts';

/** The first column is aligned left, and the figures right. Columns with no entry are left out. */
function table(header: string[], rows: string[][]): string {
  const columns = header
    .map((title, i) => [title, ...rows.map((row) => row[i] ?? '')])
    .filter((cells) => cells.slice(1).some(Boolean))
    .map((cells, i) => {
      const width = Math.max(...cells.map((cell) => cell.length));
      return cells.map((cell) => (i === 0 ? cell.padEnd(width) : cell.padStart(width)));
    });
  const lines = [header, ...rows].map((_, line) => columns.map((cells) => cells[line]).join('   '));
  return lines.map((line) => line.trimEnd()).join('\n');
}

function speedup({ speedup, difference }: Timing): string {
  return `${difference === 'noise' ? '(noise) ' : ''}${formatRatio(speedup)}`;
}

function timeTable(variants: VariantResult[]): string {
  const columns = figureColumns(variants);
  return table(
    ['Variant', ...columns.map((column) => column.title), 'Tasks per executor'],
    variants.map(({ label, executors }, row) => [
      label,
      ...columns.map((column) => column.entries[row]!),
      executors.map((executor) => executor.tasks).join(' + '),
    ]),
  );
}

function stageTable(variants: VariantResult[]): string {
  return table(
    ['Stage', ...variants.map((variant) => variant.label)],
    alignStages(variants).map(({ name, cells }) => [
      name,
      ...cells.map((stage) => (stage ? formatDuration(stage.durationMs) : '–')),
    ]),
  );
}

function lossTable(variants: VariantResult[]): string {
  if (!variants.some((variant) => variant.scaling)) return '';
  return table(
    ['Time beyond the ideal', ...variants.map((variant) => variant.label)],
    TIME_PARTS.map((part) => [
      LOSS_CAUSES[part].name,
      ...variants.map(({ scaling }) => (scaling ? formatDuration(scaling.lost[part]) : '')),
    ]),
  );
}

function sweepTable(variants: VariantResult[], { verdict, points }: Sweep): string {
  const cell = (timing: Timing, i: number) =>
    formatDuration(timing.medianMs) + (i > 0 ? `, ${speedup(timing)}` : '');
  const rows = points.map((point) => [formatCount(point.rows), ...point.variants.map(cell)]);
  return `${table(['Rows', ...variants.map((variant) => variant.label)], rows)}\n${verdict}`;
}

/** A comparison as text for a terminal. */
export function renderComparison(comparison: Comparison): string {
  const { variants, sweep } = comparison;
  const sections = [
    `${comparison.verdict}\n${comparison.resultCheck}`,
    timeTable(variants),
    stageTable(variants),
    lossTable(variants),
    sweep && sweepTable(variants, sweep),
    [...comparison.notes, describeMethod(comparison)].join('\n'),
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}
