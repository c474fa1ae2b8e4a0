import { SERIES_COLORS } from '@/components/ui/palette.ts';
import type { ResultRows } from '@/engine/model/api/results.ts';
import { isNumeric, type Field } from '@/engine/model/data-type.ts';
import type { Chart } from '@/engine/model/job.ts';
import { isLabel } from '../cell-text.ts';

const PERIOD_LIKE = /(^|[\s_])(year|month|day|hour|week|quarter)($|[\s_])/i;
/** Past this many rows, and with no column that tells them apart, they are raw records. */
const RECORDS = 200;

export const isTemporal = ({ type }: Field) => type === 'date' || type === 'timestamp';
export const isContinuous = (field: Field) => isNumeric(field.type) || isTemporal(field);

function measuresOf(columns: Field[]): Field[] {
  const numeric = columns.filter(({ type }) => isNumeric(type));
  const measures = numeric.filter((field) => !isLabel(field));
  return measures.length > 0 ? measures : numeric.slice(-1);
}

/** The columns that a kind of chart can have along its x axis. */
export function xChoices(kind: Chart['kind'], columns: Field[]): Field[] {
  return kind === 'scatter' || kind === 'histogram' ? columns.filter(isContinuous) : columns;
}

export function canDraw(kind: Chart['kind'], columns: Field[]): boolean {
  if (kind === 'scatter' && !columns.some(({ type }) => isNumeric(type))) return false;
  return xChoices(kind, columns).length > 0;
}

/** Whether a chart, perhaps saved before the job was changed, names only what the result has. */
export function fits(chart: Chart, columns: Field[]): boolean {
  const among = (fields: Field[], wanted: string) => fields.some(({ name }) => name === wanted);
  const numeric = columns.filter(({ type }) => isNumeric(type));
  return (
    (chart.kind === 'bar' && chart.x === ''
      ? true
      : among(xChoices(chart.kind, columns), chart.x)) &&
    chart.y.every((name) => among(numeric, name)) &&
    (chart.kind !== 'scatter' || chart.y.length > 0) &&
    (chart.series === undefined || among(columns, chart.series))
  );
}

/** The same chart as another kind, keeping whichever of its columns that kind can use. */
export function withKind(chart: Chart, kind: Chart['kind'], columns: Field[]): Chart {
  const choices = xChoices(kind, columns).map(({ name }) => name);
  const measures = measuresOf(columns).map(({ name }) => name);
  const firstOf = (...wanted: string[]) => wanted.find((x) => choices.includes(x)) ?? choices[0]!;
  if (kind === 'histogram') return { kind, x: firstOf(...chart.y, chart.x, ...measures), y: [] };

  const y = chart.kind === 'histogram' || chart.y.length === 0 ? measures.slice(0, 1) : chart.y;
  const others = (names: string[]) => names.filter((name) => !y.includes(name));
  const labels = columns.filter(({ type }) => !isNumeric(type)).map(({ name }) => name);
  const x = firstOf(...others([chart.x, ...(kind === 'scatter' ? measures : labels), ...choices]));
  const { series, largestFirst } = chart;
  return kind === 'pie'
    ? { kind, x, y: y.slice(0, 1), largestFirst }
    : { kind, x, y, series, largestFirst };
}

/** A chart for a result whose job names none, from its column types and its first rows. */
export function defaultChart({ columns, rows, total }: ResultRows): Chart {
  const distinct = (...fields: Field[]) => {
    const indexes = fields.map((field) => columns.indexOf(field));
    return new Set(rows.map((row) => JSON.stringify(indexes.map((index) => row[index])))).size;
  };
  const measures = measuresOf(columns);
  const [measure, second] = measures;
  const labels = columns.filter((field) => !measures.includes(field));
  const period = labels.find((f) => isTemporal(f) || (isContinuous(f) && PERIOD_LIKE.test(f.name)));
  const overTime = period && distinct(period) > 2;
  const texts = labels.filter(({ type }) => !isNumeric(type));
  const x = overTime ? period : (texts.find((field) => distinct(field) > 1) ?? labels[0]);
  const y = measure ? [measure.name] : [];

  if (!x) {
    if (total === 1) return { kind: 'bar', x: '', y: measures.map(({ name }) => name) };
    if (!second) return { kind: 'histogram', x: measure!.name, y: [] };
    const isKey = measure!.type === 'integer' && distinct(measure!) === rows.length;
    return { kind: isKey ? 'bar' : 'scatter', x: measure!.name, y: [second.name] };
  }
  const kind = overTime ? 'line' : 'bar';
  if (distinct(x) === rows.length) return { kind, x: x.name, y };

  const series = labels.find((field) => field !== x && distinct(x, field) === rows.length);
  if (series && distinct(series) <= SERIES_COLORS)
    return { kind, x: x.name, y, series: series.name };
  if (measure && total > RECORDS) return { kind: 'histogram', x: measure.name, y: [] };
  return { kind, x: x.name, y };
}
