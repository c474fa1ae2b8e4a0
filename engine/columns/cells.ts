import { itemType, type Cell, type DataType, type Field } from '../model/data-type.ts';
import type { Batch, Value } from './batch.ts';
import { formatDate, formatTimestamp } from './calendar.ts';
import { valueAt } from './values.ts';

/** A value as JSON results spell it. */
export function toCell(value: Value, type: DataType): Cell {
  if (typeof value === 'bigint') return String(value);
  if (Array.isArray(value)) return value.map((item) => toCell(item, itemType(type)));
  if (typeof value !== 'number') return value;
  if (type === 'date') return formatDate(value);
  if (type === 'timestamp') return formatTimestamp(value);
  return Number.isFinite(value) ? value : String(value);
}

export function batchCells({ length, columns }: Batch, fields: readonly Field[]): Cell[][] {
  return Array.from({ length }, (_, row) =>
    columns.map((column, i) => toCell(valueAt(column, row), fields[i]!.type)),
  );
}
