// A batch may be lent: its values, codes and flags lie in the kernels' memory, and last only until
// `push` returns. That spares allocating them, and copying them back for the next kernel.
// Dictionaries and the offsets of lists are never lent.
import type { Batch, Column } from '../columns/batch.ts';
import { copyOf, type Values } from '../columns/bytes.ts';
import { isTrimmed, markTrimmed, takeColumn } from '../columns/select.ts';
import type { Arena } from './kernel/arena.ts';
import { heap, kernel } from './kernel/kernel.ts';
import type { Sink } from './operator.ts';

type FlatColumn = Exclude<Column, { kind: 'list' }>;

/** The column with `change` made to each of its arrays that has an element per row. */
export function mapArrays(
  column: FlatColumn,
  change: <Array extends Values>(array: Array) => Array,
): Column {
  const nulls = column.nulls && change(column.nulls);
  if (column.kind === 'text')
    return { kind: 'text', codes: change(column.codes), dictionary: column.dictionary, nulls };
  // The other kinds differ only in the type of their values, which `change` keeps.
  return { kind: column.kind, values: change(column.values), nulls } as Column;
}

/** A column that may be kept. What was lent is copied; with an `arena`, to last as long as that. */
export function keptColumn(column: Column, arena?: Arena): Column {
  const keep = <Array extends Values>(array: Array) => {
    if (!heap().holds(array)) return array;
    return arena ? arena.join([array]) : copyOf(array);
  };
  if (column.kind === 'list') {
    const nulls = column.nulls && keep(column.nulls);
    return { kind: 'list', offsets: column.offsets, items: keptColumn(column.items, arena), nulls };
  }
  const copy = mapArrays(column, keep);
  return copy.kind === 'text' && isTrimmed(column) ? markTrimmed(copy) : copy;
}

export function kept({ length, columns }: Batch, arena?: Arena): Batch {
  return { length, columns: columns.map((column) => keptColumn(column, arena)) };
}

/** Pushes a batch that may be lent to any sink. */
export function lend(batch: Batch, next: Sink): void {
  next.push(next.borrows ? batch : kept(batch));
}

export function gatherArray<Array extends Values>(
  from: Array,
  rows: Int32Array,
  scratch: Arena,
): Array {
  const to = scratch.like(from, rows.length);
  kernel().gatherValues(from, from.BYTES_PER_ELEMENT, rows, rows.length, to);
  return to;
}

/** As `takeColumn`, but lent for as long as `scratch` lasts. */
export function gatherColumn(column: Column, rows: Int32Array, scratch: Arena): Column {
  if (column.kind === 'list') return takeColumn(column, rows);
  return mapArrays(column, (array) => gatherArray(array, rows, scratch));
}

export function gatherBatch({ columns }: Batch, rows: Int32Array, scratch: Arena): Batch {
  return { length: rows.length, columns: columns.map((c) => gatherColumn(c, rows, scratch)) };
}
