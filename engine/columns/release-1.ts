// Release 1 kept dates, timestamps and integers as doubles, and integers as longs only in a batch
// with one past 2^53. Its stored blocks are read so, and the library's `readBatches` still gives them so.
import { withScratch } from '../kernels/arena.ts';
import { copyOf } from '../kernels/bytes.ts';
import { isScalarWord, type Cell, type Field } from '../model/data-type.ts';
import {
  isArray,
  isDecimal,
  isWhole,
  itemType,
  typeOfField,
  typeWord,
  type SqlType,
} from '../model/sql-type.ts';
import type {
  BooleanColumn,
  Column,
  DoubleColumn,
  Integer,
  ListColumn,
  LongColumn,
  TextColumn,
} from './batch.ts';
import { dayOfTimestamp, MICROS_PER_DAY, timeOfDay, timestampOf } from './calendar.ts';
import { batchCells } from './cells.ts';
import { decimalToDouble } from './decimals.ts';
import { keptColumn } from './lending.ts';
import { doubleColumn, doublesOf, numberColumn } from './numbers.ts';
import { storageOf } from './storage.ts';
import { columnOf, columnValues } from './values.ts';

export interface LibraryListColumn extends Omit<ListColumn, 'items'> {
  readonly items: LibraryColumn;
}

export type LibraryColumn =
  BooleanColumn | LongColumn | DoubleColumn | TextColumn | LibraryListColumn;

export interface LibraryBatch {
  readonly length: number;
  readonly columns: readonly LibraryColumn[];
}

/** Past 2^53 a double held no single microseconds, and was shown to the millisecond. */
function exactTimestamp(micros: number): Integer {
  if (Number.isSafeInteger(micros)) return micros;
  const days = dayOfTimestamp(micros);
  return timestampOf(
    days,
    Math.min(Math.round(timeOfDay(micros) / 1000) * 1000, MICROS_PER_DAY - 1000),
  );
}

export function fromRelease1(column: Column, type: SqlType): Column {
  if (column.kind === 'list')
    return { ...column, items: fromRelease1(column.items, itemType(type)) };
  if (column.kind !== 'double' || type === 'number') return column;
  if (type === 'timestamp' && !column.values.every(Number.isSafeInteger)) {
    return columnOf(
      type,
      columnValues(column).map((micros) => micros && exactTimestamp(micros as number)),
    );
  }
  return withScratch((scratch) =>
    keptColumn(numberColumn(storageOf(type), column.values, column.nulls, scratch)),
  );
}

/** Whether release 1 had a word for the type, and so a layout. */
function hadLayout(type: SqlType): boolean {
  return isArray(type) ? hadLayout(type.item) : isScalarWord(typeWord(type));
}

function toRelease1(column: Column, type: SqlType): Column {
  if (column.kind === 'list') return { ...column, items: toRelease1(column.items, itemType(type)) };
  if (isDecimal(type)) {
    const doubles = columnValues(column).map(
      (digits) => digits && decimalToDouble(digits as Integer, type.scale),
    );
    return columnOf('number', doubles);
  }
  if (column.kind !== 'int' && column.kind !== 'long') return column;
  const values = withScratch((scratch) => copyOf(doublesOf(column, scratch)));
  const isWide =
    isWhole(type) &&
    values.some((value, row) => !Number.isSafeInteger(value) && !column.nulls?.[row]);
  return isWide ? column : doubleColumn(values, column.nulls);
}

/** What each column that a program was given stands for, since a double may have lost digits. */
const originals = new WeakMap<object, Column>();

/** A column as the library gives it. Types that came after release 1 keep the engine's own layouts. */
export function libraryColumn(column: Column, type: SqlType): LibraryColumn {
  const given = hadLayout(type) ? toRelease1(column, type) : column;
  originals.set(given, column);
  return given as LibraryColumn;
}

/** The library's `batchCells`, for a batch of `readBatches` or one that a program has made from such. */
export function libraryCells(
  { length, columns }: LibraryBatch,
  fields: readonly Field[],
): Cell[][] {
  const known = columns.map((column) => originals.get(column));
  const exact = (field: Field, i: number) => known[i] || !hadLayout(typeOfField(field));
  return batchCells(
    { length, columns: columns.map((column, i) => known[i] ?? column) },
    fields.map((field, i) => (exact(field, i) ? field : { name: field.name, type: field.type })),
  );
}
