import { castTo } from '../expressions/index.ts';
import { literal } from '../expressions/tree.ts';
import type { ResultFilter, RowsQuery } from '../model/api/results.ts';
import { isNumeric, isScalarWord, type Field, type ScalarType } from '../model/data-type.ts';
import { StagelightError } from '../model/errors.ts';
import { hasType, isMap, typeOfField } from '../model/sql-type.ts';
import { constantValue } from '../plan/logical/constant.ts';
import { containsAsShown, equalsAsShown, ungrouped } from './shown-numbers.ts';

/** SQL over a result whose columns are called c0, c1 and so on. Users' text is only in `params`. */
export interface ResultQuery {
  sql: string;
  params: Record<string, { type: ScalarType; value: string | number }>;
}

const EXAMPLES = {
  integer: 'a whole number of at most 64 bits',
  number: 'a number',
  boolean: 'true or false',
  date: 'a date such as 2024-03-27',
  timestamp: 'a time such as 2024-03-27 02:30:00',
};

/** Adds a value to a query's parameters, and gives the SQL that stands for it. */
export function binder(params: ResultQuery['params']) {
  return (type: ScalarType, value: string | number) => {
    const name = `value${Object.keys(params).length}`;
    params[name] = { type, value };
    return `:${name}`;
  };
}

export type Bind = ReturnType<typeof binder>;

export function fieldAt(fields: Field[], column: number): Field {
  const field = fields[column];
  if (field) return field;
  const message = `There is no column ${column}: the result has ${fields.length}, counted from 0.`;
  throw new StagelightError('invalid-request', message);
}

export function asText(fields: Field[], column: number): string {
  const { type } = fieldAt(fields, column);
  return type === 'text' ? `c${column}` : `CAST(c${column} AS STRING)`;
}

/** Undefined if the query asks for the result as it is. */
export function viewQuery(
  fields: Field[],
  { sort = [], filters = [], search }: Pick<RowsQuery, 'sort' | 'filters' | 'search'>,
): ResultQuery | undefined {
  const params: ResultQuery['params'] = {};
  const bind = binder(params);

  function containing(text: string) {
    const needle = bind('text', text);
    const asShown = containsAsShown(text, bind);
    return (column: number) =>
      anyOf([
        `contains(lower(${asText(fields, column)}), lower(${needle}))`,
        ...asShown(`c${column}`, fieldAt(fields, column).type),
      ]);
  }

  function condition({ column, operator, value }: ResultFilter): string {
    const { name, type, sqlType = '' } = fieldAt(fields, column);
    if (operator === 'missing') return `c${column} IS NULL`;
    if (operator === 'present') return `c${column} IS NOT NULL`;
    if (operator === 'contains') return containing(value)(column);
    // These are compared as what they are, and not as their text or as a double.
    const asOwnType = (text: string) =>
      `c${column} ${operator} CAST(${bind('text', text)} AS ${sqlType})`;
    if (type === 'time' || type === 'interval') return asOwnType(value.trim());
    if (type === 'text' || !isScalarWord(type)) {
      return `${asText(fields, column)} ${operator} ${bind('text', value)}`;
    }
    const given = isNumeric(type) ? ungrouped(value.trim()) : value.trim();
    const fractional = type === 'integer' && !/^[+-]?\d+$/.test(given);
    const wanted = fractional ? 'number' : type;
    const parsed = constantValue(castTo(literal(given, 'text'), wanted, true));
    if (parsed === null || Number.isNaN(parsed)) {
      const message = `${name} can only be compared with ${EXAMPLES[wanted]}, not with "${value}".`;
      throw new StagelightError('invalid-request', message);
    }
    const isLong = sqlType.startsWith('decimal') && given.replace(/\D/g, '').length > 15;
    if (isLong) return asOwnType(given);
    const exact =
      sqlType === 'float' ? asOwnType(given) : `c${column} ${operator} ${bind(wanted, given)}`;
    if (type !== 'number' || operator === '<' || operator === '>') return exact;
    const shown = equalsAsShown(Number(given), bind)?.(`c${column}`);
    if (!shown) return exact;
    return operator === '<>' ? `(${exact} AND NOT ${shown})` : `(${exact} OR ${shown})`;
  }

  const conditions = filters.map(condition);
  if (search && fields.length > 0) {
    const contains = containing(search);
    conditions.push(anyOf(fields.map((_, column) => contains(column))));
  }
  const keys = sort.map(({ column, descending }) => {
    // Maps have no order.
    const isOrdered = !hasType(typeOfField(fieldAt(fields, column)), isMap);
    const key = isOrdered ? `c${column}` : asText(fields, column);
    return `${key} ${descending ? 'DESC' : 'ASC'} NULLS LAST`;
  });
  if (conditions.length === 0 && keys.length === 0) return undefined;

  const where = conditions.length > 0 ? ` WHERE ${conditions.join(' AND ')}` : '';
  const orderBy = keys.length > 0 ? ` ORDER BY ${keys.join(', ')}` : '';
  return { sql: `SELECT * FROM input${where}${orderBy}`, params };
}

/** A balanced tree, as a chain over thousands of columns would pass the limit on nesting. */
function anyOf(conditions: string[]): string {
  if (conditions.length === 1) return conditions[0]!;
  const half = conditions.length >> 1;
  return `(${anyOf(conditions.slice(0, half))} OR ${anyOf(conditions.slice(half))})`;
}
