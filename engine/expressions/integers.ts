import type { Integer } from '../columns/batch.ts';
import { narrowInteger } from '../columns/values.ts';
import type { WholeType } from '../model/sql-type.ts';
import { fail } from './failure.ts';

export const WIDTHS: Record<WholeType, number> = { int8: 8, int16: 16, int32: 32, integer: 64 };

export function fitsWidth(value: Integer, type: WholeType): boolean {
  const limit = 2 ** (WIDTHS[type] - 1);
  return value >= -limit && value < limit;
}

/** Undefined past 64 bits. */
export function integerOrUndefined(value: bigint): Integer | undefined {
  return BigInt.asIntN(64, value) === value ? narrowInteger(value) : undefined;
}

export function checkedInteger(value: bigint, operation: () => string): Integer {
  return (
    integerOrUndefined(value) ??
    fail(`Integer overflow: ${operation()} does not fit in 64 bits. Cast to DOUBLE first.`)
  );
}

export function checkedDate(days: number): number {
  return (days | 0) === days
    ? days
    : fail('Date overflow: a date lies more than five million years from 1970.');
}
