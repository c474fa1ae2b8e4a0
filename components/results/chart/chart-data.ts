import { plural } from '@/components/ui/format.ts';
import { OTHER_COLOR, seriesColor } from '@/components/ui/palette.ts';
import type { ChartData } from '@/engine/model/api/results.ts';
import type { Cell, Field } from '@/engine/model/data-type.ts';
import type { Chart } from '@/engine/model/job.ts';
import { cellText } from '../cell-text.ts';
import type { LegendEntry } from '../chart-image.ts';
import { isContinuous, isTemporal, takesLog } from './chart-choice.ts';

/** The rows that share a value of x, ready to draw. */
export interface Group extends Omit<ChartData['groups'][number], 'x'> {
  label: string;
  /** Where it lies on a continuous axis. */
  position?: number;
}

export interface Plotted {
  series: LegendEntry[];
  groups: Group[];
  /** Whatever was left out or merged to draw the chart. */
  notes: string[];
}

export const ALL_ROWS: Field = { name: '', type: 'text' };

/** A cell's place on a continuous axis; dates count in milliseconds, as UTC. */
export function positionOf(cell: Cell | undefined, field: Field): number | undefined {
  if (cell === null || cell === undefined || !isContinuous(field)) return undefined;
  const text = cellText(cell, 'text');
  const position = isTemporal(field)
    ? Date.parse(field.type === 'date' ? text : `${text.replace(' ', 'T')}Z`)
    : Number(text);
  return Number.isFinite(position) ? position : undefined;
}

export const isLogarithmic = (chart: Chart) => Boolean(chart.log) && takesLog(chart);

/** Gives the server's marks their colours, labels and places. */
export function toPlotted(chart: Chart, x: Field, data: ChartData): Plotted {
  let unplaced = 0;
  function placed(value: number | null) {
    if (value === null || value > 0 || !isLogarithmic(chart)) return value;
    unplaced++;
    return null;
  }
  const groups = data.groups.map(({ x: cell, values, ...group }) => ({
    ...group,
    label: cellText(cell, x.type),
    position: positionOf(cell, x),
    values: values.map(placed),
  }));
  const series = data.series.map(({ label, other }, i) => ({
    label,
    color: other ? OTHER_COLOR : seriesColor(i),
  }));
  const note = `A log axis has no place for ${plural(unplaced, 'value')} of zero or less.`;
  return { series, groups, notes: unplaced > 0 ? [...data.notes, note] : data.notes };
}
