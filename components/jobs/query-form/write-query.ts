import { isNumeric, type DataType, type Field } from '@/engine/model/data-type.ts';
import { quoteName, quoteText } from '../sql-text.ts';

export const TESTS = {
  '=': 'is',
  '<>': 'is not',
  '>': 'is more than',
  '>=': 'is at least',
  '<': 'is less than',
  '<=': 'is at most',
  contains: 'contains',
  'IS NULL': 'is missing',
  'IS NOT NULL': 'is not missing',
};

export const MEASURES = {
  rows: 'Count of rows',
  sum: 'Sum of',
  avg: 'Average of',
  median: 'Median of',
  min: 'Minimum of',
  max: 'Maximum of',
  distinct: 'Distinct values of',
};

export interface Filter {
  field: Field;
  test: keyof typeof TESTS;
  value: string;
}

export interface Group {
  field: Field;
  /** Cuts a date down to its year or month. */
  period?: 'year' | 'month';
}

export interface Measure {
  kind: keyof typeof MEASURES;
  field: Field;
}

export interface QueryForm {
  table: string;
  filters: Filter[];
  groups: Group[];
  measures: Measure[];
  /** Keep only this many rows, the largest by the first measure. */
  top?: number;
}

export const takesValue = (test: Filter['test']) => !test.startsWith('IS');

export function canMeasure(kind: Measure['kind'], type: DataType): boolean {
  return isNumeric(type) || !['sum', 'avg', 'median'].includes(kind);
}

function literal(value: string, type: DataType): string {
  const trimmed = value.trim();
  if (isNumeric(type) && /^-?\d*\.?\d+(e[-+]?\d+)?$/i.test(trimmed)) return trimmed;
  if (type === 'boolean' && /^(true|false)$/i.test(trimmed)) return trimmed.toUpperCase();
  if (type === 'date' || type === 'timestamp') return `${type.toUpperCase()} ${quoteText(trimmed)}`;
  return quoteText(value);
}

function condition({ field, test, value }: Filter): string {
  const column = quoteName(field.name);
  if (!takesValue(test)) return `${column} ${test}`;
  if (test !== 'contains') return `${column} ${test} ${literal(value, field.type)}`;
  return `${column} ILIKE ${quoteText(`%${value.replace(/[%_\\]/g, '\\$&')}%`)}`;
}

function alias(prefix: string, { name }: Field): string {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return quoteName([prefix, ...words].join('_'));
}

function groupColumn({ field, period }: Group) {
  const column = quoteName(field.name);
  if (!period) return { sql: column, name: column };
  const sql = period === 'year' ? `year(${column})` : `trunc(${column}, 'month')`;
  return { sql, name: alias(period, field) };
}

function measureColumn({ kind, field }: Measure) {
  if (kind === 'rows') return { sql: 'count(*)', name: 'row_count' };
  const column = quoteName(field.name);
  const sql = kind === 'distinct' ? `count(DISTINCT ${column})` : `${kind}(${column})`;
  return { sql, name: alias(kind, field) };
}

export function writeQuery(form: QueryForm): string {
  const groups = form.groups.map(groupColumn);
  const measures = form.measures.map(measureColumn);
  const selected = new Set(
    [...groups, ...measures].map(({ sql, name }) => (sql === name ? sql : `${sql} AS ${name}`)),
  );
  const overTime = form.groups.some(({ field }) => ['date', 'timestamp'].includes(field.type));
  const ranked = measures[0] && (form.top || !overTime);
  const order = ranked ? `${measures[0]!.name} DESC` : groups.map(({ name }) => name).join(', ');
  const clauses = [
    selected.size > 0 ? `SELECT\n  ${[...selected].join(',\n  ')}` : 'SELECT *',
    `FROM ${quoteName(form.table)}`,
    form.filters.length > 0 && `WHERE ${form.filters.map(condition).join('\n  AND ')}`,
    groups.length > 0 && `GROUP BY ${groups.map(({ sql }) => sql).join(', ')}`,
    groups.length > 0 && `ORDER BY ${order}`,
    form.top && `LIMIT ${form.top}`,
  ];
  return `${clauses.filter(Boolean).join('\n')}\n`;
}
