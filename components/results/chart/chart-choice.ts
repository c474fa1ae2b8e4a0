import type { ResultRows } from '@/engine/model/api/results.ts';
import { isNumeric, type Field } from '@/engine/model/data-type.ts';
import type { Chart } from '@/engine/model/job.ts';
import { exactText, isLabel } from '../cell-text.ts';

const ADDITIVE = /total|sum|count|revenue|sales|amount|quantity|units|profit|cost/i;
const PERIOD_LIKE = /(^|[\s_])(date|year|month|day|hour|week|quarter)($|[\s_])/i;
/** With more labels than this, each on several rows, the rows are raw records. */
const MOST_LABELS = 200;

export const isTemporal = ({ type }: Field) => type === 'date' || type === 'timestamp';
export const isContinuous = (field: Field) => isNumeric(field.type) || isTemporal(field);

export const takesSeries = ({ kind }: Chart) => !['pie', 'histogram', 'box'].includes(kind);
export const takesLog = ({ kind, stacked }: Chart) =>
  kind !== 'pie' && !(kind === 'bar' && stacked);
export const needsMeasure = (kind: Chart['kind']) => kind === 'scatter' || kind === 'box';
/** Whether all rows may share one mark. */
export const takesNoLabel = (kind: Chart['kind']) => kind === 'bar' || kind === 'box';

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
  if (needsMeasure(kind) && !columns.some(({ type }) => isNumeric(type))) return false;
  return xChoices(kind, columns).length > 0;
}

/** Whether a chart, perhaps saved before the job was changed, names only what the result has. */
export function fits(chart: Chart, columns: Field[]): boolean {
  const among = (fields: Field[], wanted: string) => fields.some(({ name }) => name === wanted);
  const numeric = columns.filter(({ type }) => isNumeric(type));
  return (
    (takesNoLabel(chart.kind) && chart.x === ''
      ? true
      : among(xChoices(chart.kind, columns), chart.x)) &&
    chart.y.every((name) => among(numeric, name)) &&
    (!needsMeasure(chart.kind) || chart.y.length > 0) &&
    (chart.series === undefined || among(columns, chart.series))
  );
}

/** The same chart as another kind, keeping whichever of its columns that kind can use. */
export function withKind(chart: Chart, kind: Chart['kind'], columns: Field[]): Chart {
  const choices = xChoices(kind, columns).map(({ name }) => name);
  const measures = measuresOf(columns).map(({ name }) => name);
  const firstOf = (...wanted: string[]) => wanted.find((x) => choices.includes(x)) ?? choices[0]!;
  const { series, only, largestFirst, aggregate, title, log } = chart;
  if (kind === 'histogram')
    return { kind, title, x: firstOf(...chart.y, chart.x, ...measures), y: [] };

  const y = chart.kind === 'histogram' || chart.y.length === 0 ? measures.slice(0, 1) : chart.y;
  const others = (names: string[]) => names.filter((name) => !y.includes(name));
  const labels = columns.filter(({ type }) => !isNumeric(type)).map(({ name }) => name);
  const x = firstOf(...others([chart.x, ...(kind === 'scatter' ? measures : labels), ...choices]));
  const common = { kind, x, y: y.slice(0, 1), largestFirst, aggregate, title, log };
  if (kind === 'heatmap')
    return {
      ...common,
      series: series ?? others([...labels, ...choices]).find((name) => name !== x),
    };
  return takesSeries(common) ? { ...common, y, series, only } : common;
}

/** A chart for a result whose job names none, from its column types and some of its rows. */
export function defaultChart({ columns, rows, total }: ResultRows): Chart {
  const distinct = (...fields: Field[]) => {
    const indexes = fields.map((field) => columns.indexOf(field));
    return new Set(rows.map((row) => JSON.stringify(indexes.map((index) => row[index])))).size;
  };
  const measures = measuresOf(columns);
  const [measure, second] = measures;
  const labels = columns.filter((field) => !measures.includes(field));
  const isPeriod = (field: Field) =>
    field.type === 'text'
      ? rows.every((row) =>
          /^\d{4}-\d\d|^\(missing\)$/.test(exactText(row[columns.indexOf(field)] ?? null)),
        )
      : isContinuous(field) && PERIOD_LIKE.test(field.name);
  const period = labels.find((field) => isTemporal(field) || isPeriod(field));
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
  const chart: Chart = { kind: overTime ? 'line' : 'bar', x: x.name, y };
  const partial = rows.length < total;
  if (distinct(x) === rows.length && !(overTime && partial)) return chart;

  const repeating = labels.filter(
    (field) => field !== x && distinct(field) > 1 && distinct(field) < rows.length,
  );
  const series = repeating.find(
    (field) => distinct(x, field) === rows.length && (overTime || !partial),
  );
  if (overTime) {
    const by = series ?? (labels.length === 2 ? repeating[0] : undefined);
    const adds =
      measure && ADDITIVE.test(measure.name) && !/avg|average|mean|rate|share/i.test(measure.name);
    return { ...chart, ...(by && { series: by.name }), ...(adds && { aggregate: 'sum' }) };
  }
  if (series)
    return {
      ...chart,
      series: series.name,
      ...(distinct(series) > 4 && distinct(x) > 4 && { kind: 'heatmap' }),
    };
  return measure && distinct(x) > MOST_LABELS
    ? { kind: 'histogram', x: measure.name, y: [] }
    : chart;
}
