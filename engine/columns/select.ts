import { StagelightError } from '../model/errors.ts';
import {
  columnLength,
  isNested,
  rowArray,
  withRowArray,
  type Batch,
  type Column,
  type ListColumn,
  type TextColumn,
} from './batch.ts';
import { dictionarySize, takeEntries } from './dictionary.ts';

/** Rows `start` up to `end`, sharing the column's memory. */
export function sliceColumn(column: Column, start: number, end: number): Column {
  const nulls = column.nulls?.subarray(start, end) ?? null;
  if (!isNested(column)) return withRowArray(column, rowArray(column).subarray(start, end), nulls);
  if (column.kind === 'list') {
    return {
      kind: 'list',
      offsets: column.offsets.subarray(start, end + 1),
      items: column.items,
      nulls,
    };
  }
  const fields = column.fields.map((field) => sliceColumn(field, start, end));
  return { kind: column.kind, length: Math.min(end, column.length) - start, fields, nulls };
}

export function sliceBatch(batch: Batch, start: number, end: number): Batch {
  const stop = Math.min(end, batch.length);
  if (start === 0 && stop === batch.length) return batch;
  return { length: stop - start, columns: batch.columns.map((c) => sliceColumn(c, start, stop)) };
}

/** The batch in pieces of at most `rows` rows. */
export function* splitBatch(batch: Batch, rows: number): Generator<Batch> {
  for (let start = 0; start < batch.length; start += rows) {
    yield sliceBatch(batch, start, start + rows);
  }
}

// One gather per array type keeps each loop monomorphic.

function takeDoubles(values: Float64Array, rows: Int32Array): Float64Array {
  const taken = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = values[rows[i]!]!;
  return taken;
}

function takeLongs(values: BigInt64Array, rows: Int32Array): BigInt64Array {
  // As halves, since reading a whole one makes a bigint.
  const halves = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
  const taken = new Int32Array(rows.length * 2);
  for (let i = 0; i < rows.length; i++) {
    taken[i * 2] = halves[rows[i]! * 2]!;
    taken[i * 2 + 1] = halves[rows[i]! * 2 + 1]!;
  }
  return new BigInt64Array(taken.buffer);
}

function takeBytes(values: Uint8Array, rows: Int32Array): Uint8Array {
  const taken = new Uint8Array(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = values[rows[i]!]!;
  return taken;
}

export function takeInts(values: Int32Array, rows: Int32Array): Int32Array {
  const taken = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) taken[i] = values[rows[i]!]!;
  return taken;
}

/** Where each of the given lists would start if they lay end to end, then where the last would end. */
export function takenOffsets(
  { offsets: from }: ListColumn,
  rows: Int32Array,
  onTotal?: (items: number) => void,
): Int32Array {
  const offsets = new Int32Array(rows.length + 1);
  let total = 0;
  for (let i = 0; i < rows.length; i++)
    offsets[i + 1] = total += from[rows[i]! + 1]! - from[rows[i]!]!;
  onTotal?.(total);
  if (total < 2 ** 31) return offsets;
  throw new StagelightError(
    'limit-exceeded',
    'One batch of rows has more than 2^31 items of arrays.',
  );
}

function takeLists(column: ListColumn, rows: Int32Array, nulls: Uint8Array | null): ListColumn {
  const from = column.offsets;
  const offsets = takenOffsets(column, rows);
  const itemRows = new Int32Array(offsets[rows.length]!);
  let to = 0;
  for (const row of rows) {
    for (let item = from[row]!; item < from[row + 1]!; item++) itemRows[to++] = item;
  }
  return { kind: 'list', offsets, items: takeColumn(column.items, itemRows), nulls };
}

/** The given rows, in the given order. Text keeps its dictionary. */
export function takeColumn(column: Column, rows: Int32Array): Column {
  const nulls = column.nulls && takeBytes(column.nulls, rows);
  switch (column.kind) {
    case 'double':
      return { kind: 'double', values: takeDoubles(column.values, rows), nulls };
    case 'long':
      return { kind: 'long', values: takeLongs(column.values, rows), nulls };
    case 'int':
      return { kind: 'int', values: takeInts(column.values, rows), nulls };
    case 'boolean':
      return { kind: 'boolean', values: takeBytes(column.values, rows), nulls };
    case 'text': {
      const codes = takeInts(column.codes, rows);
      return { kind: 'text', codes, dictionary: column.dictionary, nulls };
    }
    case 'list':
      return takeLists(column, rows, nulls);
    default: {
      const fields = column.fields.map((field) => takeColumn(field, rows));
      return { kind: column.kind, length: rows.length, fields, nulls };
    }
  }
}

/** The items of all of the lists, end to end. */
export function itemsOf(lists: Column): Column {
  const { offsets, items } = lists as ListColumn;
  return sliceColumn(items, offsets[0]!, offsets[offsets.length - 1]!);
}

export function takeBatch(batch: Batch, rows: Int32Array): Batch {
  return { length: rows.length, columns: batch.columns.map((column) => takeColumn(column, rows)) };
}

/** New code + 1 for each old code. All zero between calls, so a call costs rows, not entries. */
let renumbering = new Int32Array(0);

/** The same text over a dictionary of only the entries that it uses. */
export function compactText(column: TextColumn): TextColumn {
  const size = dictionarySize(column.dictionary);
  if (renumbering.length < size) renumbering = new Int32Array(size);
  const renumbered = renumbering;
  const from = column.codes;
  const codes = new Int32Array(from.length);
  const used = new Int32Array(Math.min(size, from.length));
  let count = 0;
  for (let row = 0; row < from.length; row++) {
    const code = from[row]!;
    if (renumbered[code] === 0) {
      used[count++] = code;
      renumbered[code] = count;
    }
    codes[row] = renumbered[code]! - 1;
  }
  for (let i = 0; i < count; i++) renumbered[used[i]!] = 0;
  if (count === size) return column;
  const dictionary = takeEntries(column.dictionary, used.subarray(0, count));
  return { kind: 'text', codes, dictionary, nulls: column.nulls };
}

const trimmed = new WeakSet<Column>();

/** Notes that a column's dictionary needs no cutting down, which spares `trimColumn` checking. */
export function markTrimmed(column: TextColumn): TextColumn {
  trimmed.add(column);
  return column;
}

export function isTrimmed(column: Column): boolean {
  return trimmed.has(column);
}

export function needsTrimming(column: TextColumn): boolean {
  return dictionarySize(column.dictionary) * 2 > column.codes.length && !trimmed.has(column);
}

/** The same column without entries and items that slicing or filtering left far outnumbering it. */
export function trimColumn(column: Column): Column {
  if (column.kind === 'text') return needsTrimming(column) ? compactText(column) : column;
  if (!isNested(column)) return column;
  if (column.kind !== 'list') return { ...column, fields: column.fields.map(trimColumn) };
  const first = column.offsets[0]!;
  const isWhole = first === 0 && column.offsets.at(-1) === columnLength(column.items);
  if (isWhole) return { ...column, items: trimColumn(column.items) };
  const items = trimColumn(sliceColumn(column.items, first, column.offsets.at(-1)!));
  const offsets = column.offsets.map((offset) => offset - first);
  return { kind: 'list', offsets, items, nulls: column.nulls };
}
