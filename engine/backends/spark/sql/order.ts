// Spark's rows have no order, and ours do: ties keep their input order. So each step carries the
// keys that would restore its order, for the later steps that depend on it.
import {
  isFloating,
  isScalar,
  isTimestamp,
  isWhole,
  type SqlField,
  type SqlType,
} from '../../../model/sql-type.ts';
import type { SortKey } from '../../../plan/logical/logical.ts';

export interface OrderKey {
  sql: string;
  /** `position` is a row's place in a table, an array or a union. It only ever ascends. */
  type: SqlType | 'position';
  descending: boolean;
  nullsFirst: boolean;
}

export function ascending(sql: string, type: OrderKey['type']): OrderKey {
  return { sql, type, descending: false, nullsFirst: true };
}

export function orderKeys(keys: SortKey[], columns: string[], fields: SqlField[]): OrderKey[] {
  return keys.map(({ column, ...way }) => ({
    sql: columns[column]!,
    type: fields[column]!.type,
    ...way,
  }));
}

/** One order after another, without the keys that an earlier one makes idle. */
export function thenBy(...orders: OrderKey[][]): OrderKey[] {
  const keys = orders.flat();
  return keys.filter((key, i) => keys.findIndex(({ sql }) => sql === key.sql) === i);
}

export function orderBySql(order: OrderKey[]): string {
  const terms = order.map(({ sql, descending, nullsFirst }) => {
    const nulls = nullsFirst === descending ? ` NULLS ${nullsFirst ? 'FIRST' : 'LAST'}` : '';
    return `${sql}${descending ? ' DESC' : ''}${nulls}`;
  });
  return `ORDER BY ${terms.join(', ')}`;
}

/** A value that ascends as `sql` descends. Arrays have none, and keep their order. */
function reversed(sql: string, type: OrderKey['type']): string {
  if (type === 'position' || !isScalar(type)) return sql;
  if (isWhole(type)) return `~${sql}`;
  if (isFloating(type)) return `struct(NOT isnan(${sql}), -${sql})`;
  if (isTimestamp(type)) return `-unix_micros(CAST(${sql} AS TIMESTAMP_LTZ))`;
  if (type === 'boolean') return `NOT ${sql}`;
  if (type === 'date') return `-unix_date(${sql})`;
  if (type === 'time') return `TIME '00:00' - ${sql}`;
  if (type !== 'text' && type !== 'binary') return type === 'void' ? sql : `-${sql}`;
  // The closing G puts a text after every longer one that starts with it.
  return `translate(hex(${sql}), '0123456789ABCDEF', 'FEDCBA9876543210') || 'G'`;
}

/** One value that sorts as the keys do, for aggregates, which take no ORDER BY. */
export function orderStruct(order: OrderKey[]): string {
  const parts = order.flatMap(({ sql, type, descending, nullsFirst }) => [
    ...(nullsFirst ? [] : [`${sql} IS NULL`]),
    descending ? reversed(sql, type) : sql,
  ]);
  return `struct(${parts.join(', ')})`;
}
