import type { Cell, Field } from '../model/data-type.ts';
import { itemType, sqlFields, type SqlType } from '../model/sql-type.ts';
import type { Batch, Value } from './batch.ts';
import { formatDate, formatTimestamp } from './calendar.ts';
import { valueAt } from './values.ts';

/** A value as JSON results spell it. */
export function toCell(value: Value, type: SqlType): Cell {
  if (Array.isArray(value)) return value.map((item) => toCell(item, itemType(type)));
  if (typeof value !== 'number' && typeof value !== 'bigint') return value;
  if (type === 'timestamp') return formatTimestamp(value);
  if (typeof value === 'bigint') return String(value);
  if (type === 'date') return formatDate(value);
  return Number.isFinite(value) ? value : String(value);
}

export function batchCells({ length, columns }: Batch, fields: readonly Field[]): Cell[][] {
  const types = sqlFields(fields).map(({ type }) => type);
  return Array.from({ length }, (_, row) =>
    columns.map((column, i) => toCell(valueAt(column, row), types[i]!)),
  );
}
