import { copyTo, type Values } from '../kernels/bytes.ts';
import {
  columnLength,
  isNested,
  rowArray,
  withRowArray,
  type Batch,
  type Column,
  type Dictionary,
  type FlatColumn,
  type ListColumn,
  type StructColumn,
  type TextColumn,
} from './batch.ts';
import { dictionarySize } from './dictionary.ts';
import { compactText, trimColumn } from './select.ts';

function fill<Part extends { length: number }, Whole extends { set(part: Part, at: number): void }>(
  whole: Whole,
  parts: readonly Part[],
): Whole {
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

export function concatDictionaries(dictionaries: readonly Dictionary[]): Dictionary {
  const contents = dictionaries.map((d) => d.bytes.subarray(d.offsets[0], d.offsets.at(-1)));
  const bytes = fill(new Uint8Array(contents.reduce((sum, c) => sum + c.length, 0)), contents);
  return { bytes, offsets: concatOffsets(dictionaries.map((d) => d.offsets)) };
}

function concatOffsets(parts: readonly Int32Array[]): Int32Array {
  const offsets = new Int32Array(parts.reduce((sum, part) => sum + part.length - 1, 1));
  let to = 0;
  for (const part of parts) {
    const shift = offsets[to]! - part[0]!;
    for (let i = 1; i < part.length; i++) offsets[++to] = part[i]! + shift;
  }
  return offsets;
}

/** Each distinct dictionary is copied once; one that dwarfs its rows is cut down first. */
function concatText(columns: TextColumn[], length: number, nulls: Uint8Array | null): TextColumn {
  const uses = new Map<Dictionary, number>();
  for (const { dictionary, codes } of columns) {
    uses.set(dictionary, (uses.get(dictionary) ?? 0) + codes.length);
  }
  if (uses.size === 1) {
    const codes = fill(
      new Int32Array(length),
      columns.map((column) => column.codes),
    );
    return { kind: 'text', codes, dictionary: columns[0]!.dictionary, nulls };
  }
  const firstCodes = new Map<Dictionary, number>();
  const codes = new Int32Array(length);
  let entries = 0;
  let to = 0;
  for (const column of columns) {
    const isSparse = dictionarySize(column.dictionary) > uses.get(column.dictionary)!;
    const { dictionary, codes: from } = isSparse ? compactText(column) : column;
    if (!firstCodes.has(dictionary)) {
      firstCodes.set(dictionary, entries);
      entries += dictionarySize(dictionary);
    }
    const shift = firstCodes.get(dictionary)!;
    for (let row = 0; row < from.length; row++) codes[to++] = from[row]! + shift;
  }
  return { kind: 'text', codes, dictionary: concatDictionaries([...firstCodes.keys()]), nulls };
}

/** Joins one or more columns of one type, so the first one's kind vouches for the casts. */
export function concatColumns(columns: readonly Column[]): Column {
  const first = columns[0]!;
  if (columns.length === 1) return first;
  const length = columns.reduce((sum, column) => sum + columnLength(column), 0);
  const nulls = columns.some((column) => column.nulls)
    ? fill(
        new Uint8Array(length),
        columns.map((c) => c.nulls ?? new Uint8Array(columnLength(c))),
      )
    : null;

  if (first.kind === 'text') return concatText(columns as TextColumn[], length, nulls);
  if (first.kind === 'list') {
    const lists = columns.map(trimColumn) as ListColumn[];
    const offsets = concatOffsets(lists.map((list) => list.offsets));
    return { kind: 'list', offsets, items: concatColumns(lists.map((list) => list.items)), nulls };
  }
  if (isNested(first)) {
    const structs = columns as StructColumn[];
    const fields = first.fields.map((_, i) =>
      concatColumns(structs.map(({ fields }) => fields[i]!)),
    );
    return { kind: first.kind, length, fields, nulls };
  }
  const whole = new (first.values.constructor as new (length: number) => Values)(length);
  let at = 0;
  for (const part of (columns as FlatColumn[]).map(rowArray)) {
    copyTo(part, whole.buffer, at);
    at += part.byteLength;
  }
  return withRowArray(first, whole, nulls);
}

/** Joins one or more batches of the same types. */
export function concatBatches(batches: readonly Batch[]): Batch {
  const first = batches[0]!;
  if (batches.length === 1) return first;
  return {
    length: batches.reduce((sum, batch) => sum + batch.length, 0),
    columns: first.columns.map((_, i) => concatColumns(batches.map((batch) => batch.columns[i]!))),
  };
}
