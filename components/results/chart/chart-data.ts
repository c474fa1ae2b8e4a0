import { formatCount, plural } from '@/components/ui/format.ts';
import { SERIES_COLORS, seriesColor } from '@/components/ui/palette.ts';
import type { ResultRows } from '@/engine/model/api/results.ts';
import type { Cell, Field } from '@/engine/model/data-type.ts';
import type { Chart } from '@/engine/model/job.ts';
import { cellText } from '../cell-text.ts';
import type { LegendEntry } from '../chart-image.ts';
import { isContinuous, isTemporal } from './chart-choice.ts';

/** The rows that share a value of x. `values` has an entry for each series. */
export interface Group {
  label: string;
  /** Where it lies on a continuous axis. */
  position?: number;
  values: (number | null)[];
}

export interface Point {
  x: number;
  y: number;
  series: number;
}

export interface Plotted {
  x: Field;
  series: LegendEntry[];
  /** Whatever was left out or merged to draw the chart. */
  notes: string[];
}

const ALL_ROWS: Field = { name: '', type: 'text' };

/** A cell's place on a continuous axis; dates count in milliseconds, as UTC. */
export function positionOf(cell: Cell | undefined, field: Field): number | undefined {
  if (cell === null || cell === undefined || !isContinuous(field)) return undefined;
  const text = String(cell);
  const position = isTemporal(field)
    ? Date.parse(field.type === 'date' ? text : `${text.replace(' ', 'T')}Z`)
    : Number(text);
  return Number.isFinite(position) ? position : undefined;
}

/** A bare number or boolean in a legend says nothing, so its column's name goes with it. */
export function seriesName(cell: Cell, { name, type }: Field): string {
  return typeof cell === 'string' ? cell : `${name} ${cellText(cell, type)}`;
}

/** Splits rows into series: by the chart's series column, or else one for each y column. */
function splitIntoSeries(chart: Chart, { columns, rows }: ResultRows, given?: string[]) {
  const indexOf = (name?: string) => columns.findIndex((column) => column.name === name);
  const measures = chart.y.map(indexOf);
  const by = indexOf(chart.series);
  const valueAt = (row: Cell[], index?: number) =>
    index === undefined ? 1 : positionOf(row[index], columns[index]!);
  const nameOf = (row: Cell[]) => seriesName(row[by] ?? null, columns[by]!);

  const byColumn = by >= 0;
  const measureNames = measures.length > 0 ? chart.y : ['rows'];
  const found = given ?? (byColumn ? [...new Set(rows.map(nameOf))] : measureNames);
  const names = given ? [...given] : found.slice(0, SERIES_COLORS);
  if (byColumn) names.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  function valuesOf(row: Cell[]) {
    if (!byColumn) return names.map((_, i) => valueAt(row, measures[i]));
    const own = nameOf(row);
    return names.map((name) => (name === own ? valueAt(row, measures[0]) : undefined));
  }

  const plotted: Plotted = {
    x: columns[indexOf(chart.x)] ?? ALL_ROWS,
    series: names.map((label, i) => ({ label, color: seriesColor(i) })),
    notes:
      found.length > names.length
        ? [`Shows the first ${names.length} of ${formatCount(found.length)} series.`]
        : [],
  };
  return { plotted, xIndex: indexOf(chart.x), valuesOf };
}

/** One group for each value of x, in the result's order. Lines average; bars and pies add up. */
export function toGroups(chart: Chart, data: ResultRows): Plotted & { groups: Group[] } {
  const { plotted, xIndex, valuesOf } = splitIntoSeries(chart, data);
  const averages = chart.kind === 'line' && chart.y.length > 0;
  const tallies = new Map<Cell, Group & { counts: number[] }>();
  let merged = false;
  for (const row of data.rows) {
    const cell = row[xIndex] ?? null;
    const key = Array.isArray(cell) ? JSON.stringify(cell) : cell;
    const group = tallies.get(key) ?? {
      label: xIndex < 0 ? 'All rows' : cellText(cell, plotted.x.type),
      position: positionOf(cell, plotted.x),
      values: plotted.series.map(() => null),
      counts: plotted.series.map(() => 0),
    };
    tallies.set(key, group);
    valuesOf(row).forEach((value, i) => {
      if (value === undefined) return;
      const count = ++group.counts[i]!;
      const sofar = group.values[i] ?? 0;
      group.values[i] = sofar + (averages ? (value - sofar) / count : value);
      merged ||= count > 1;
    });
  }
  if (merged && chart.y.length > 0) {
    const which = xIndex < 0 ? 'All rows' : `Rows with the same ${chart.x}`;
    plotted.notes.push(`${which} are ${averages ? 'averaged' : 'added up'}.`);
  }
  return { ...plotted, groups: [...tallies.values()].map(({ counts, ...group }) => group) };
}

/** `seriesNames` fixes the series, so that two sets of points agree on their colours. */
export function toPoints(
  chart: Chart,
  data: ResultRows,
  seriesNames?: string[],
): Plotted & { points: Point[] } {
  const { plotted, xIndex, valuesOf } = splitIntoSeries(chart, data, seriesNames);
  const points = data.rows.flatMap((row) => {
    const x = positionOf(row[xIndex], plotted.x);
    if (x === undefined) return [];
    return valuesOf(row).flatMap((y, series) => (y === undefined ? [] : [{ x, y, series }]));
  });
  return { ...plotted, points };
}

/** The largest groups as slices, and the rest as one more. A pie cannot show a negative. */
export function toSlices(groups: Group[]): {
  slices: (LegendEntry & { value: number })[];
  notes: string[];
} {
  const all = groups.map(({ label, values }) => ({ label, value: values[0] ?? 0 }));
  const positive = all.filter(({ value }) => value > 0).sort((a, b) => b.value - a.value);
  const slices = positive
    .slice(0, SERIES_COLORS)
    .map((slice, i) => ({ ...slice, color: seriesColor(i) }));
  const rest = positive.slice(SERIES_COLORS);
  if (rest.length > 0) {
    const value = rest.reduce((sum, slice) => sum + slice.value, 0);
    slices.push({ label: plural(rest.length, 'other'), value, color: 'var(--color-line-strong)' });
  }
  const negative = all.filter(({ value }) => value < 0).length;
  return {
    slices,
    notes: negative > 0 ? [`Leaves out ${plural(negative, 'negative value')}.`] : [],
  };
}
