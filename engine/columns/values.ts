import { isScalar, itemType, type DataType } from '../model/data-type.ts';
import { columnLength, type Batch, type Column, type Value } from './batch.ts';
import { dictionaryOf, entryText } from './dictionary.ts';

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** An integer in its one form as a value: a number if that is exact. */
export function narrowInteger(value: bigint): number | bigint {
  return value >= -MAX_SAFE && value <= MAX_SAFE ? Number(value) : value;
}

export function valueAt(column: Column, row: number): Value {
  if (column.nulls?.[row]) return null;
  switch (column.kind) {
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
  }
}

export function columnValues(column: Column): Value[] {
  return Array.from({ length: columnLength(column) }, (_, row) => valueAt(column, row));
}

function textColumn(values: readonly Value[], nulls: Uint8Array | null): Column {
  const known = new Map<string, number>();
  const codes = new Int32Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const text = (values[row] ?? '') as string;
    let code = known.get(text);
    if (code === undefined) known.set(text, (code = known.size));
    codes[row] = code;
  }
  return { kind: 'text', codes, dictionary: dictionaryOf([...known.keys()]), nulls };
}

function listColumn(type: DataType, lists: readonly Value[], nulls: Uint8Array | null): Column {
  const offsets = new Int32Array(lists.length + 1);
  const items: Value[] = [];
  lists.forEach((list, row) => {
    for (const item of (list ?? []) as Value[]) items.push(item);
    offsets[row + 1] = items.length;
  });
  return { kind: 'list', offsets, items: columnOf(itemType(type), items), nulls };
}

/** A column of values that are all of the given type, or null. */
export function columnOf(type: DataType, values: readonly Value[]): Column {
  const nulls = values.includes(null) ? new Uint8Array(values.map((v) => +(v === null))) : null;
  if (!isScalar(type)) return listColumn(type, values, nulls);
  if (type === 'text') return textColumn(values, nulls);
  if (type === 'boolean')
    return { kind: 'boolean', values: new Uint8Array(values.map(Number)), nulls };
  if (values.some((value) => typeof value === 'bigint')) {
    const longs = values.map((value) => BigInt((value ?? 0) as number | bigint));
    return { kind: 'long', values: new BigInt64Array(longs), nulls };
  }
  return { kind: 'double', values: new Float64Array(values.map(Number)), nulls };
}

export function batchOf(types: readonly DataType[], rows: readonly (readonly Value[])[]): Batch {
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
