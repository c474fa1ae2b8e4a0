import type { Column, DoubleColumn, ListColumn, LongColumn } from '../../columns/batch.ts';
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
    const aIsNull = a.items.nulls?.[aItem] ?? 0;
    const bIsNull = b.items.nulls?.[bItem] ?? 0;
    const order =
      aIsNull || bIsNull ? bIsNull - aIsNull : compareValues(a.items, aItem, b.items, bItem);
    if (order !== 0) return order;
  }
  return aEnd - aItem - (bEnd - bItem);
}

/** Orders two values of one type, neither of them missing. */
export function compareValues(a: Column, aRow: number, b: Column, bRow: number): number {
  if (a.kind === 'double' && b.kind === 'double') {
    return compareNumbers(a.values[aRow]!, b.values[bRow]!);
  }
  if (a.kind === 'text' && b.kind === 'text') {
    return compareEntries(a.dictionary, a.codes[aRow]!, b.dictionary, b.codes[bRow]!);
  }
  if (a.kind === 'list' && b.kind === 'list') return compareLists(a, aRow, b, bRow);
  type Numbers = DoubleColumn | LongColumn;
  return compareNumbers((a as Numbers).values[aRow]!, (b as Numbers).values[bRow]!);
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
    const order = aIsNull ? 0 : compareValues(aColumn, aRow, bColumn, bRow);
    if (order !== 0) return descending ? -order : order;
  }
  return 0;
}
