import type { Column, ListColumn, NumberColumn, StructColumn } from '../../columns/batch.ts';
import { compareEntries } from '../../columns/dictionary.ts';
import type { SortKey } from '../../plan/logical/logical.ts';

/** NaN equals itself and follows every number. */
export function compareNumbers(a: number | bigint, b: number | bigint): number {
  if (a < b) return -1;
  if (a > b) return 1;
  return +Number.isNaN(a) - +Number.isNaN(b);
}

function compareLists(a: ListColumn, aRow: number, b: ListColumn, bRow: number): number {
  const [aEnd, bEnd] = [a.offsets[aRow + 1]!, b.offsets[bRow + 1]!];
  let aItem = a.offsets[aRow]!;
  let bItem = b.offsets[bRow]!;
  for (; aItem < aEnd && bItem < bEnd; aItem++, bItem++) {
    const order = compareParts(a.items, aItem, b.items, bItem);
    if (order !== 0) return order;
  }
  return aEnd - aItem - (bEnd - bItem);
}

function compareStructs(a: StructColumn, aRow: number, b: StructColumn, bRow: number): number {
  for (let i = 0; i < a.fields.length; i++) {
    const order = compareParts(a.fields[i]!, aRow, b.fields[i]!, bRow);
    if (order !== 0) return order;
  }
  return 0;
}

/** Inside a list or a struct, a missing value is the least. */
function compareParts(a: Column, aRow: number, b: Column, bRow: number): number {
  const aIsNull = a.nulls?.[aRow] ?? 0;
  const bIsNull = b.nulls?.[bRow] ?? 0;
  return aIsNull || bIsNull ? bIsNull - aIsNull : compareAt(a, aRow, b, bRow);
}

/** Orders two values of one type, neither of them missing. */
function compareAt(a: Column, aRow: number, b: Column, bRow: number): number {
  if (a.kind === 'double' && b.kind === 'double') {
    return compareNumbers(a.values[aRow]!, b.values[bRow]!);
  }
  if (a.kind === 'text' && b.kind === 'text') {
    return compareEntries(a.dictionary, a.codes[aRow]!, b.dictionary, b.codes[bRow]!);
  }
  if (a.kind === 'list' && b.kind === 'list') return compareLists(a, aRow, b, bRow);
  if ('fields' in a && 'fields' in b) return compareStructs(a, aRow, b, bRow);
  return compareNumbers((a as NumberColumn).values[aRow]!, (b as NumberColumn).values[bRow]!);
}

/** Orders two rows. Sorting does not go through here; see `sortRows`. */
export function compareRows(
  keys: readonly SortKey[],
  a: readonly Column[],
  aRow: number,
  b: readonly Column[],
  bRow: number,
): number {
  for (let i = 0; i < keys.length; i++) {
    const { column, descending, nullsFirst } = keys[i]!;
    const aColumn = a[column]!;
    const bColumn = b[column]!;
    const aIsNull = aColumn.nulls?.[aRow] ?? 0;
    const bIsNull = bColumn.nulls?.[bRow] ?? 0;
    if (aIsNull !== bIsNull) return nullsFirst ? bIsNull - aIsNull : aIsNull - bIsNull;
    const order = aIsNull ? 0 : compareAt(aColumn, aRow, bColumn, bRow);
    if (order !== 0) return descending ? -order : order;
  }
  return 0;
}
