// A batch may be lent: its values, codes and flags lie in the thread's heap, and last only until the
// call that it was given to returns. That spares allocating them, and copying them back for the next
// kernel. Dictionaries are lent only to a sink that says that it borrows those too, and the offsets of lists never.
import { withScratch, type Arena } from '../kernels/arena.ts';
import { copyOf, type Values } from '../kernels/bytes.ts';
import { heap } from '../kernels/heap.ts';
import { vectorKernels } from '../kernels/vectors/generated/vector.ts';
import {
  isNested,
  rowArray,
  withRowArray,
  type Batch,
  type Column,
  type Dictionary,
  type FlatColumn,
  type TextColumn,
} from './batch.ts';
import { copyDictionary } from './dictionary.ts';
import { isTrimmed, markTrimmed, takenOffsets } from './select.ts';

/** The column with `change` made to each of its arrays that has an element per row. */
export function mapArrays(
  column: FlatColumn,
  change: <Array extends Values>(array: Array) => Array,
): FlatColumn {
  return withRowArray(column, change(rowArray(column)), column.nulls && change(column.nulls));
}

export function isLent({ bytes, offsets }: Dictionary): boolean {
  return heap().holds(bytes) || heap().holds(offsets);
}

/** Batches that shared a lent dictionary share its copy. */
const copies = new WeakMap<Dictionary, Dictionary>();

function hasLentText(column: Column): boolean {
  if (column.kind === 'text') return isLent(column.dictionary);
  if (column.kind === 'list') return hasLentText(column.items);
  return isNested(column) && column.fields.some(hasLentText);
}

/** The column with a copy of each dictionary that was lent. */
export function ownText(column: Column): Column {
  if (!hasLentText(column)) return column;
  if (column.kind === 'list') return { ...column, items: ownText(column.items) };
  if (isNested(column)) return { ...column, fields: column.fields.map(ownText) };
  const text = column as TextColumn;
  if (!copies.has(text.dictionary)) copies.set(text.dictionary, copyDictionary(text.dictionary));
  const own = { ...text, dictionary: copies.get(text.dictionary)! };
  return isTrimmed(text) ? markTrimmed(own) : own;
}

export function withOwnText(batch: Batch): Batch {
  const { length, columns } = batch;
  return columns.some(hasLentText) ? { length, columns: columns.map(ownText) } : batch;
}

/** A column that may be kept. What was lent is copied; with an `arena`, its values to last as long as that. */
export function keptColumn(column: Column, arena?: Arena): Column {
  const keep = <Array extends Values>(array: Array) => {
    if (!heap().holds(array)) return array;
    return arena ? arena.join([array]) : copyOf(array);
  };
  if (!isNested(column)) {
    const copy = mapArrays(column, keep);
    return ownText(copy.kind === 'text' && isTrimmed(column) ? markTrimmed(copy) : copy);
  }
  const nulls = column.nulls && keep(column.nulls);
  if (column.kind === 'list') return { ...column, items: keptColumn(column.items, arena), nulls };
  return { ...column, fields: column.fields.map((field) => keptColumn(field, arena)), nulls };
}

export function kept({ length, columns }: Batch, arena?: Arena): Batch {
  return { length, columns: columns.map((column) => keptColumn(column, arena)) };
}

/** Copying an array to where a kernel can read it pays only if one in so many of its bytes is wanted. */
const BYTES_PER_GATHERED_ROW = 24;
const FEW_ROWS = 256;

// One loop for each type of array keeps it monomorphic.
const SPARSE_GATHERS: Record<number, (from: Values, rows: Int32Array, to: Values) => void> = {
  1(from, rows, to) {
    for (let i = 0; i < rows.length; i++) to[i] = from[rows[i]!]!;
  },
  2(from, rows, to) {
    for (let i = 0; i < rows.length; i++) to[i] = from[rows[i]!]!;
  },
  4(from, rows, to) {
    for (let i = 0; i < rows.length; i++) to[i] = from[rows[i]!]!;
  },
  8(wideFrom, rows, wideTo) {
    const [from, to] = [wideFrom, wideTo].map(
      (array) => new Int32Array(array.buffer, array.byteOffset, array.length * 2),
    ) as [Int32Array, Int32Array];
    for (let i = 0; i < rows.length; i++) {
      to[i * 2] = from[rows[i]! * 2]!;
      to[i * 2 + 1] = from[rows[i]! * 2 + 1]!;
    }
  },
};

export function gatherArray<Array extends Values>(
  from: Array,
  rows: Int32Array,
  scratch: Arena,
): Array {
  const to = scratch.like(from, rows.length);
  const width = from.BYTES_PER_ELEMENT;
  if (rows.length === 0) return to;
  if (heap().holds(from)) vectorKernels().gatherValues(from, width, rows, rows.length, to);
  else if (rows.length < FEW_ROWS) SPARSE_GATHERS[width]!(from, rows, to);
  else withScratch((own) => gatherFromAfar(from, own.staged(rows), to, own));
  return to;
}

/** Only the part of the array that the rows span is copied to the kernels, and only if they are dense in it. */
function gatherFromAfar(from: Values, rows: Int32Array, to: Values, scratch: Arena): void {
  const width = from.BYTES_PER_ELEMENT;
  const bounds = scratch.ints(2);
  vectorKernels().boundInts(rows, rows.length, bounds);
  const [first, end] = [bounds[0]!, bounds[1]! + 1];
  if (rows.length * BYTES_PER_GATHERED_ROW < (end - first) * width)
    return SPARSE_GATHERS[width]!(from, rows, to);
  const { byteOffset } = scratch.join([from.subarray(first, end)]);
  vectorKernels().gatherValues(byteOffset - first * width, width, rows, rows.length, to);
}

/** The flags of some rows, or null if none of those is missing. */
export function gatherNulls(nulls: Uint8Array | null, rows: Int32Array, scratch: Arena) {
  const flags = nulls && gatherArray(nulls, rows, scratch);
  return flags && vectorKernels().hasFlag(flags, flags.length) ? flags : null;
}

/** As `takeColumn`, but lent for as long as `scratch` lasts. Text that is gathered goes through `finish`. */
export function gatherColumn(
  column: Column,
  rows: Int32Array,
  scratch: Arena,
  finish: (text: TextColumn) => TextColumn = (text) => text,
): Column {
  if (!isNested(column)) {
    const values = gatherArray(rowArray(column), rows, scratch);
    const gathered = withRowArray(column, values, gatherNulls(column.nulls, rows, scratch));
    return gathered.kind === 'text' ? finish(gathered) : gathered;
  }
  const nulls = column.nulls && gatherArray(column.nulls, rows, scratch);
  if (column.kind !== 'list') {
    const fields = column.fields.map((field) => gatherColumn(field, rows, scratch, finish));
    return { kind: column.kind, length: rows.length, fields, nulls };
  }
  // Repeated lists can be far larger than the batch that they came from, so this asks for room first.
  const offsets = takenOffsets(column, rows, (items) =>
    scratch.expect(items * Int32Array.BYTES_PER_ELEMENT),
  );
  const itemRows = scratch.ints(offsets[rows.length]!);
  const starts = gatherArray(column.offsets, rows, scratch);
  vectorKernels().listItemRows(starts, offsets, rows.length, itemRows);
  return {
    kind: 'list',
    offsets,
    items: gatherColumn(column.items, itemRows, scratch, finish),
    nulls,
  };
}

export function gatherBatch({ columns }: Batch, rows: Int32Array, scratch: Arena): Batch {
  return { length: rows.length, columns: columns.map((c) => gatherColumn(c, rows, scratch)) };
}
