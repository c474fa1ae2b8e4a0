import { itemType, partsOf, type SqlType } from '../model/sql-type.ts';
import {
  columnLength,
  type Batch,
  type Column,
  type Integer,
  type LongColumn,
  type Value,
} from './batch.ts';
import { dictionaryOf, entryText } from './dictionary.ts';
import { storageOf } from './storage.ts';

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** An integer in its one form as a value: a number if that is exact. */
export function narrowInteger(value: bigint): Integer {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

/** What a 128-bit integer's lower half is stored less. */
const LOWER_BIAS = 2n ** 63n;

export function valueAt(column: Column, row: number): Value {
  if (column.nulls?.[row]) return null;
  switch (column.kind) {
    case 'int':
    case 'double':
      return column.values[row]!;
    case 'long':
      return narrowInteger(column.values[row]!);
    case 'boolean':
      return column.values[row] === 1;
    case 'text':
      return entryText(column.dictionary, column.codes[row]!);
    case 'list': {
      const start = column.offsets[row]!;
      const length = column.offsets[row + 1]! - start;
      return Array.from({ length }, (_, i) => valueAt(column.items, start + i));
    }
    case 'struct':
      return column.fields.map((field) => valueAt(field, row));
    case 'int128': {
      const [upper, lower] = column.fields as LongColumn[];
      return narrowInteger((upper!.values[row]! << 64n) + lower!.values[row]! + LOWER_BIAS);
    }
  }
}

export function columnValues(column: Column): Value[] {
  return Array.from({ length: columnLength(column) }, (_, row) => valueAt(column, row));
}

/** If more than half of so many texts differ, finding the repeats among the rest costs more than it saves. */
const TRIAL_ROWS = 512;

function textColumn(values: readonly Value[], nulls: Uint8Array | null): Column {
  const known = new Map<string, number>();
  const entries: string[] = [];
  const codes = new Int32Array(values.length);
  for (let row = 0, repeats = true; row < values.length; row++) {
    if (row === TRIAL_ROWS) repeats = entries.length * 2 <= row;
    const text = (values[row] ?? '') as string;
    const code = repeats ? known.get(text) : undefined;
    codes[row] = code ?? entries.push(text) - 1;
    if (repeats && code === undefined) known.set(text, codes[row]!);
  }
  return { kind: 'text', codes, dictionary: dictionaryOf(entries), nulls };
}

function listColumn(type: SqlType, lists: readonly Value[], nulls: Uint8Array | null): Column {
  const offsets = new Int32Array(lists.length + 1);
  const items: Value[] = [];
  lists.forEach((list, row) => {
    for (const item of (list ?? []) as Value[]) items.push(item);
    offsets[row + 1] = items.length;
  });
  return { kind: 'list', offsets, items: columnOf(itemType(type), items), nulls };
}

function longsOfValues(integers: readonly Value[]): BigInt64Array {
  const longs = new BigInt64Array(integers.length);
  const halves = new Int32Array(longs.buffer);
  for (let row = 0; row < integers.length; row++) {
    const value = (integers[row] ?? 0) as Integer;
    if (typeof value === 'bigint') longs[row] = value;
    else {
      halves[row * 2] = value;
      halves[row * 2 + 1] = Math.floor(value / 2 ** 32);
    }
  }
  return longs;
}

function halvesOf(integers: readonly Value[]): LongColumn[] {
  const wide = integers.map((value) => BigInt((value ?? 0) as Integer));
  const halves = [wide.map((value) => value >> 64n), wide.map((value) => value - LOWER_BIAS)];
  return halves.map((half) => ({ kind: 'long', values: new BigInt64Array(half), nulls: null }));
}

const CALENDAR_PARTS: SqlType[] = ['integer', 'integer', 'integer'];

/** A column of values that are all of the given type, or null. */
export function columnOf(type: SqlType, values: readonly Value[]): Column {
  const nulls = values.includes(null) ? new Uint8Array(values.map((v) => +(v === null))) : null;
  const kind = storageOf(type);
  const { length } = values;
  switch (kind) {
    case 'boolean':
      return { kind, values: new Uint8Array(values as number[]), nulls };
    case 'int':
      return { kind, values: new Int32Array(values as number[]), nulls };
    case 'long':
      return { kind, values: longsOfValues(values), nulls };
    case 'int128':
      return { kind, length, fields: halvesOf(values), nulls };
    case 'double':
      return { kind, values: new Float64Array(values as number[]), nulls };
    case 'text':
      return textColumn(values, nulls);
    case 'list':
      return listColumn(type, values, nulls);
    case 'struct': {
      const fieldOf = (part: SqlType, i: number) =>
        columnOf(
          part,
          values.map((row) => (row as Value[] | null)?.[i] ?? null),
        );
      const parts = type === 'calendar-interval' ? CALENDAR_PARTS : partsOf(type);
      return { kind, length, fields: parts.map(fieldOf), nulls };
    }
  }
}

export function batchOf(types: readonly SqlType[], rows: readonly (readonly Value[])[]): Batch {
  const columns = types.map((type, i) =>
    columnOf(
      type,
      rows.map((row) => row[i] ?? null),
    ),
  );
  return { length: rows.length, columns };
}

export function batchRows({ length, columns }: Batch): Value[][] {
  return Array.from({ length }, (_, row) => columns.map((column) => valueAt(column, row)));
}
