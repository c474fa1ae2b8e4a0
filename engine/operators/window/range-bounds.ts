// The bounds of RANGE frames with offsets, such as `RANGE 7 PRECEDING`. Rows are in the order of one
// key, so a bound only moves forward, and finding all of them takes one pass.
import type { Integer } from '../../columns/batch.ts';
import { dayOfTimestamp, timeOfDay, timestampOf } from '../../columns/calendar.ts';
import { addMonths } from '../../expressions/civil-time.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { Frame, SortKey } from '../../plan/logical/logical.ts';
import type { StepOf } from '../../plan/physical/steps.ts';
import { compareNumbers } from '../sort/compare.ts';

/** A value of the key. */
export type Key = Integer | null;

/** A window's first ORDER BY key. */
export interface RangeKey extends SortKey {
  type: SqlType;
}

export function rangeKeyOf({ orderBy: [key], input }: StepOf<'window'>): RangeKey | undefined {
  return key && { ...key, type: input[key.column]! };
}

export function hasRangeOffset({ unit }: Frame, offset: number | null): boolean {
  return unit === 'range' && offset !== null && offset !== 0;
}

function adder(type: SqlType, amount: number, inMonths = false): (key: Integer) => Integer {
  if (inMonths && type === 'date') return (days) => addMonths(days as number, amount);
  if (inMonths) return (at) => timestampOf(addMonths(dayOfTimestamp(at), amount), timeOfDay(at));
  if (type === 'float32') return (key) => Math.fround((key as number) + amount);
  if (type === 'number') return (key) => (key as number) + amount;
  return (key) =>
    typeof key === 'number' && Number.isSafeInteger(key + amount)
      ? key + amount
      : BigInt(key) + BigInt(amount);
}

/**
 * One side of a frame, among the positions from `first` up to `size`. It is called with each row's
 * key in turn, and gives where that row's frame starts or ends. A missing key is only near another.
 */
export function rangeBound(
  frame: Frame,
  side: 'start' | 'end',
  { type, descending, nullsFirst }: RangeKey,
  keyAt: (position: number) => Key,
): (key: Key, first: number, size: number) => number {
  const sign = descending ? -1 : 1;
  const add = adder(type, sign * frame[side]!, frame.inMonths);
  const passed = side === 'end' ? 0 : -1;
  const compare = (a: Key, b: Key) => {
    if (a !== null && b !== null) return sign * compareNumbers(a, b);
    return (+(b === null) - +(a === null)) * (nullsFirst ? 1 : -1);
  };
  let at = 0;
  return (key, first, size) => {
    const limit = key === null ? null : add(key);
    at = Math.max(at, first);
    while (at < size && compare(keyAt(at), limit) <= passed) at++;
    return at;
  };
}
