import {
  columnLength,
  type BooleanColumn,
  type Column,
  type TextColumn,
  type Value,
} from '../../columns/batch.ts';
import { takeEntries } from '../../columns/dictionary.ts';
import { longsOf } from '../../columns/numbers.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { expressionKernels } from './loops/generated/expression.ts';
import { valueReader } from './read-values.ts';
import { beingAmong } from './text-entries.ts';

/** A JavaScript set holds at most 2^24 values. */
const SET_CAPACITY = 2 ** 23;

/** A kernel is given the members anew for each batch. */
const MOST_SEARCHED = 4096;
/** Text is compared with each member in turn. */
const MOST_COMPARED = 64;

function nestedKey(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(nestedKey).join()}]`;
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** What a Set or a Map knows a value by. They already take NaN for itself and -0 for 0. */
export function keyOf(value: Value): unknown {
  return Array.isArray(value) ? nestedKey(value) : value;
}

function integerMembership(members: Column): (column: Column, scratch: Arena) => BooleanColumn {
  const sorted = withScratch((scratch) => longsOf(members, scratch).toSorted());
  return (column, scratch) => {
    const values = scratch.octets(columnLength(column));
    expressionKernels().flagMembers(
      longsOf(column, scratch),
      values.length,
      sorted,
      sorted.length,
      values,
    );
    return { kind: 'boolean', values, nulls: column.nulls };
  };
}

function textMembership({
  codes,
  dictionary,
}: TextColumn): (column: Column, scratch: Arena) => BooleanColumn {
  const test = beingAmong(takeEntries(dictionary, codes));
  return (column, scratch) => test([column], columnLength(column), scratch) as BooleanColumn;
}

/** `x IN (…)` over the values of a column: NULL where x is, or where it could be a missing one. */
export function membership(members: Column): (column: Column, scratch: Arena) => BooleanColumn {
  const count = columnLength(members);
  const areIntegers = (members.kind === 'long' || members.kind === 'int') && !members.nulls;
  if (areIntegers && count > 0 && count <= MOST_SEARCHED) return integerMembership(members);
  if (members.kind === 'text' && !members.nulls && count > 0 && count <= MOST_COMPARED)
    return textMembership(members);
  const sets = [new Set<unknown>()];
  withScratch((scratch) => {
    const memberAt = valueReader(members, scratch);
    for (let row = 0; row < count; row++) {
      if (sets[0]!.size === SET_CAPACITY) sets.unshift(new Set());
      sets[0]!.add(keyOf(memberAt(row)));
    }
  });
  const has = (key: unknown) => sets.some((set) => set.has(key));
  const hasMissing = has(null);

  return (column, scratch) => {
    const values = new Uint8Array(columnLength(column));
    if (count === 0) return { kind: 'boolean', values, nulls: null };
    const read = valueReader(column, scratch);
    for (let row = 0; row < values.length; row++) values[row] = +has(keyOf(read(row)));
    if (!hasMissing) return { kind: 'boolean', values, nulls: column.nulls };
    const nulls = values.map((found, row) => (found ^ 1) | (column.nulls?.[row] ?? 0));
    return { kind: 'boolean', values, nulls };
  };
}
