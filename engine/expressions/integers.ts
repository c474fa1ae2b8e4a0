import { narrowInteger } from '../columns/values.ts';
import { fail } from './failure.ts';

/** An integer value: a bigint only past 2^53. */
export type Integer = number | bigint;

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
