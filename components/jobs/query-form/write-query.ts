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
  /** Cuts a time down to its year, month or day. */
  period?: 'year' | 'month' | 'day';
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
  /** With neither groups nor measures, the column whose largest values are the top. */
  rankBy?: Field;
}

export const takesValue = (test: Filter['test']) => !test.startsWith('IS');

export function canMeasure(kind: Measure['kind'], type: DataType): boolean {
  return isNumeric(type) || !['sum', 'avg', 'median'].includes(kind);
}

function literal(value: string, type: DataType): string {
  const trimmed = value.trim();
  if (isNumeric(type) && /^-?\d*\.?\d+(e[-+]?\d+)?$/i.test(trimmed)) return trimmed;
  if (type === 'boolean' && /^(true|false)$/i.test(trimmed)) return trimmed.toUpperCase();
  if (type === 'date' || type === 'timestamp') return `DATE ${quoteText(trimmed)}`;
  return quoteText(value);
}

function condition({ field, test, value }: Filter): string {
  const column = quoteName(field.name);
  if (!takesValue(test)) return `${column} ${test}`;
  // The form asks for a day, and a day is all of its hours.
  const compared = field.type === 'timestamp' ? `to_date(${column})` : column;
  const comparison = `${compared} ${test} ${literal(value, field.type)}`;
  if (test === '<>') return `(${comparison} OR ${column} IS NULL)`;
  if (test !== 'contains') return comparison;
  return `${column} ILIKE ${quoteText(`%${value.replace(/[%_\\]/g, '\\$&')}%`)}`;
}

interface Selected {
  sql: string;
  /** Its names, in order of preference. None for a column as it is. */
  names: string[];
}

/** Columns such as `Margin $` and `Margin %` differ only in what the short name leaves out. */
function aliases(prefix: string, { name }: Field): string[] {
  const words = name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return [[prefix, ...words].join('_'), `${prefix} ${name}`];
}

function groupColumn({ field, period }: Group): Selected {
  const column = quoteName(field.name);
  if (!period) return { sql: column, names: [] };
  const sql = {
    year: `year(${column})`,
    month: `trunc(${column}, 'month')`,
    day: `to_date(${column})`,
  }[period];
  return { sql, names: aliases(period, field) };
}

function measureColumn({ kind, field }: Measure): Selected {
  if (kind === 'rows') return { sql: 'count(*)', names: ['row_count', 'count of rows'] };
  const column = quoteName(field.name);
  const sql = kind === 'distinct' ? `count(DISTINCT ${column})` : `${kind}(${column})`;
  return { sql, names: aliases(kind, field) };
}

/** Gives each column a name that no other has. */
function named(column: Selected, all: Selected[]) {
  const others = all.filter(({ sql }) => sql !== column.sql);
  const isFree = (name: string) =>
    others.every(
      ({ sql, names }) =>
        quoteName(name).toLowerCase() !==
        (names[0] === undefined ? sql : quoteName(names[0])).toLowerCase(),
    );
  const name = column.names.find(isFree) ?? column.names.at(-1);
  return { sql: column.sql, name: name === undefined ? column.sql : quoteName(name) };
}

export function writeQuery(form: QueryForm): string {
  const all = [...form.groups.map(groupColumn), ...form.measures.map(measureColumn)];
  const columns = all.map((column) => named(column, all));
  const [groups, measures] = [
    columns.slice(0, form.groups.length),
    columns.slice(form.groups.length),
  ];
  const selected = new Set(
    columns.map(({ sql, name }) => (sql === name ? sql : `${sql} AS ${name}`)),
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
    all.length === 0 && form.top && form.rankBy && `ORDER BY ${quoteName(form.rankBy.name)} DESC`,
    form.top && `LIMIT ${form.top}`,
  ];
  return `${clauses.filter(Boolean).join('\n')}\n`;
}
