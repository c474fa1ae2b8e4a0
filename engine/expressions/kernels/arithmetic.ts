import type { DoubleColumn } from '../../columns/batch.ts';
import type { Call, Kernel } from '../entry.ts';
import { fail } from '../failure.ts';
import { checkedInteger, integerOrUndefined, type Integer } from '../integers.ts';
import { anyMissing } from './column-parts.ts';
import { rowwise } from './rowwise.ts';

/** One loop per operation, so that each is compiled with its arithmetic in line. */
export interface Operation {
  symbol: string;
  doubles(a: Float64Array, b: Float64Array, out: Float64Array): void;
  longs(a: bigint, b: bigint): bigint;
  divides?: true;
}

export const ADD: Operation = {
  symbol: '+',
  doubles(a, b, out) {
    for (let row = 0; row < out.length; row++) out[row] = a[row]! + b[row]!;
  },
  longs: (a, b) => a + b,
};

export const SUBTRACT: Operation = {
  symbol: '-',
  doubles(a, b, out) {
    for (let row = 0; row < out.length; row++) out[row] = a[row]! - b[row]!;
  },
  longs: (a, b) => a - b,
};

export const MULTIPLY: Operation = {
  symbol: '*',
  doubles(a, b, out) {
    for (let row = 0; row < out.length; row++) out[row] = a[row]! * b[row]!;
  },
  longs: (a, b) => a * b,
};

export const DIVIDE: Operation = {
  symbol: '/',
  doubles(a, b, out) {
    for (let row = 0; row < out.length; row++) out[row] = a[row]! / b[row]!;
  },
  longs: (a, b) => a / b,
  divides: true,
};

export const QUOTIENT: Operation = {
  ...DIVIDE,
  symbol: 'div',
  doubles(a, b, out) {
    // Below 2^53 a quotient never rounds up to the next integer, so truncating it is exact.
    for (let row = 0; row < out.length; row++) out[row] = Math.trunc(a[row]! / b[row]!);
  },
};

export const REMAINDER: Operation = {
  symbol: '%',
  doubles(a, b, out) {
    for (let row = 0; row < out.length; row++) {
      const x = a[row]!;
      const y = b[row]!;
      // The processor divides small integers many times faster than the library takes a remainder.
      out[row] = x > 0 && y > 0 && (x | 0) === x && (y | 0) === y ? (x | 0) % (y | 0) : x % y;
    }
  },
  longs: (a, b) => a % b,
  divides: true,
};

export const MODULO: Operation = {
  symbol: 'pmod',
  doubles(a, b, out) {
    for (let row = 0; row < out.length; row++) {
      const rest = a[row]! % b[row]!;
      out[row] = rest < 0 ? (rest + b[row]!) % b[row]! : rest;
    }
  },
  longs: (a, b) => (a % b < 0n ? ((a % b) + b) % b : a % b),
  divides: true,
};

function divisionByZero(): never {
  fail('Division by zero. Use try_divide(a, b) or a / nullif(b, 0) to get NULL for such rows.');
}

/** The missing rows, with those that divide by zero if that is `safe`. */
function withZeroDivisors(divisors: Float64Array, nulls: Uint8Array | null, safe: boolean) {
  let missing: Uint8Array | undefined;
  for (let row = 0; row < divisors.length; row++) {
    if (divisors[row] !== 0 || nulls?.[row]) continue;
    if (!safe) divisionByZero();
    (missing ??= nulls?.slice() ?? new Uint8Array(divisors.length))[row] = 1;
  }
  return missing ?? nulls;
}

/** Whether doubles held every result exactly. It also turns -0, which no integer is, into 0. */
function settleIntegers(values: Float64Array, nulls: Uint8Array | null): boolean {
  for (let row = 0; row < values.length; row++) {
    if (Math.abs(values[row]!) <= Number.MAX_SAFE_INTEGER) values[row]! += 0;
    else if (nulls?.[row]) values[row] = 0;
    else return false;
  }
  return true;
}

/** Works in doubles, and redoes a batch in 64 bits if it must. If `safe`, errors give NULL. */
export function arithmetic(operation: Operation, safe = false): (call: Call) => Kernel {
  const inLongs = rowwise((a: Integer, b: Integer) => {
    if (operation.divides && b === 0) return safe ? null : divisionByZero();
    const result = operation.longs(BigInt(a), BigInt(b));
    if (safe) return integerOrUndefined(result) ?? null;
    return checkedInteger(result, () => `${a} ${operation.symbol} ${b}`);
  });
  return (call) => {
    const exactly = inLongs(call);
    return (args, length) => {
      if (args.some((column) => column.kind === 'long')) return exactly(args, length);
      const [a, b] = args as [DoubleColumn, DoubleColumn];
      let nulls = anyMissing(args);
      if (operation.divides) nulls = withZeroDivisors(b.values, nulls, safe);
      const values = new Float64Array(length);
      operation.doubles(a.values, b.values, values);
      if (call.type === 'integer' && !settleIntegers(values, nulls)) return exactly(args, length);
      return { kind: 'double', values, nulls };
    };
  };
}
