import type { Cell, Field } from '../model/data-type.ts';
import {
  isInterval,
  isTimestamp,
  sqlFields,
  type MapType,
  type SqlType,
  type StructType,
} from '../model/sql-type.ts';
import type { Batch, Integer, Value } from './batch.ts';
import { formatDate, formatTime, formatTimestamp } from './calendar.ts';
import { decimalText } from './decimals.ts';
import {
  calendarIntervalText,
  intervalText,
  shortIntervalText,
  type CalendarInterval,
} from './intervals.ts';
import { shortestFloat } from './numbers.ts';
import { valueAt } from './values.ts';

const significant = (text: string) => text.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '');

/** A number if its shortest text has the same digits. */
function decimalCell(digits: Integer, scale: number): Cell {
  const text = decimalText(digits, scale);
  const number = Number(text);
  const isExact =
    Math.abs(number) <= Number.MAX_SAFE_INTEGER &&
    significant(String(number)) === significant(text);
  return isExact ? number : text;
}

/** Inside another value, an interval has its short text. */
function partCell(value: Value, type: SqlType): Cell {
  return value !== null && isInterval(type)
    ? shortIntervalText(value as Integer, type)
    : toCell(value, type);
}

/** Fields that share a name would hide each other in an object, so such a struct is a list. */
function structCell(values: Value[], { fields }: StructType): Cell {
  const cells = fields.map(({ type }, i) => partCell(values[i]!, type));
  const named = Object.fromEntries(fields.map(({ name }, i) => [name, cells[i]!]));
  return Object.keys(named).length === fields.length ? named : cells;
}

function mapCell(entries: Value[][], type: MapType): Cell {
  return Object.fromEntries(
    entries.map(([key, value]) => [
      cellText(partCell(key!, type.key)),
      partCell(value!, type.value),
    ]),
  );
}

/** A value as JSON results spell it. */
export function toCell(value: Value, type: SqlType): Cell {
  if (value === null) return null;
  if (typeof type === 'object') {
    if (type.kind === 'array') return (value as Value[]).map((item) => partCell(item, type.item));
    if (type.kind === 'struct') return structCell(value as Value[], type);
    if (type.kind === 'map') return mapCell(value as Value[][], type);
    if (type.kind === 'decimal') return decimalCell(value as Integer, type.scale);
    return intervalText(value as Integer, type);
  }
  if (Array.isArray(value)) return calendarIntervalText(value as CalendarInterval);
  if (type === 'binary') return Buffer.from(value as string, 'latin1').toString('base64');
  if (typeof value !== 'number' && typeof value !== 'bigint') return value;
  if (isTimestamp(type)) return formatTimestamp(value);
  if (typeof value === 'bigint') return String(value);
  if (type === 'date') return formatDate(value);
  if (type === 'time') return formatTime(value);
  if (!Number.isFinite(value)) return String(value);
  return type === 'float32' ? shortestFloat(value) : value;
}

/** A cell as one text: a nested one in JSON. */
export function cellText(cell: Cell): string {
  return typeof cell === 'object' ? JSON.stringify(cell) : String(cell);
}

export function batchCells({ length, columns }: Batch, fields: readonly Field[]): Cell[][] {
  const types = sqlFields(fields).map(({ type }) => type);
  return Array.from({ length }, (_, row) =>
    columns.map((column, i) => toCell(valueAt(column, row), types[i]!)),
  );
}
