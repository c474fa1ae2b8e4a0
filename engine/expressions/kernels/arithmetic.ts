import type { Column, Integer } from '../../columns/batch.ts';
import { doubleColumn, doublesOf, longColumn, longsOf, sizeBound } from '../../columns/numbers.ts';
import { storageOf } from '../../columns/storage.ts';
import type { Arena } from '../../kernels/arena.ts';
import type { Values } from '../../kernels/bytes.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import { fail } from '../failure.ts';
import { checkedDate, checkedInteger, integerOrUndefined } from '../integers.ts';
import { anyMissing } from './column-parts.ts';
import { expressionKernels } from './loops/generated/expression.ts';
import { Operator } from './loops/shared.as.ts';
import { operandOf } from './operands.ts';
import { rowwise } from './rowwise.ts';

/** An operation in its plain form, which is the reference for its kernel. */
export interface Operation {
  symbol: string;
  operator: Operator;
  doubles(a: number, b: number): number;
  longs(a: bigint, b: bigint): bigint;
}

export const ADD: Operation = {
  symbol: '+',
  operator: Operator.Add,
  doubles: (a, b) => a + b,
  longs: (a, b) => a + b,
};

export const SUBTRACT: Operation = {
  symbol: '-',
  operator: Operator.Subtract,
  doubles: (a, b) => a - b,
  longs: (a, b) => a - b,
};

export const MULTIPLY: Operation = {
  symbol: '*',
  operator: Operator.Multiply,
  doubles: (a, b) => a * b,
  longs: (a, b) => a * b,
};

export const DIVIDE: Operation = {
  symbol: '/',
  operator: Operator.Divide,
  doubles: (a, b) => a / b,
  longs: (a, b) => a / b,
};

export const QUOTIENT: Operation = { ...DIVIDE, symbol: 'div' };

export const REMAINDER: Operation = {
  symbol: '%',
  operator: Operator.Remainder,
  doubles: (a, b) => a % b,
  longs: (a, b) => a % b,
};

export const MODULO: Operation = {
  symbol: 'pmod',
  operator: Operator.Modulo,
  doubles: (a, b) => (a % b < 0 ? ((a % b) + b) % b : a % b),
  longs: (a, b) => (a % b < 0n ? ((a % b) + b) % b : a % b),
};

function divisionByZero(): never {
  fail('Division by zero. Use try_divide(a, b) or a / nullif(b, 0) to get NULL for such rows.');
}

/** One row at a time. If `safe`, errors give NULL. */
export function plainArithmetic(operation: Operation, safe: boolean, call: Call): ColumnFunction {
  return rowwise((a: Integer, b: Integer) => {
    if (operation.operator >= Operator.Divide && b === 0) return safe ? null : divisionByZero();
    if (call.type === 'number') return operation.doubles(Number(a), Number(b));
    const result = operation.longs(BigInt(a), BigInt(b));
    if (call.type === 'date') return checkedDate(Number(result));
    if (safe) return integerOrUndefined(result) ?? null;
    return checkedInteger(result, () => `${a} ${operation.symbol} ${b}`);
  })(call);
}

/** Undefined if some row is beyond the kernel. */
function byKernel(
  { operator }: Operation,
  call: Call,
  args: readonly Column[],
  length: number,
  scratch: Arena,
): Column | undefined {
  const nulls = anyMissing(args, scratch);
  const operands = (valuesOf: (column: Column, scratch: Arena) => Values) =>
    [
      operator,
      ...operandOf(call.args[0]!, valuesOf(args[0]!, scratch)),
      ...operandOf(call.args[1]!, valuesOf(args[1]!, scratch)),
      nulls,
      length,
    ] as const;
  if (storageOf(call.type) === 'double') {
    const values = scratch.doubles(length);
    return expressionKernels().combineDoubles(...operands(doublesOf), values)
      ? doubleColumn(values, nulls)
      : undefined;
  }
  const longs = scratch.longs(length);
  if (!expressionKernels().combineLongs(...operands(longsOf), longs)) return undefined;
  if (storageOf(call.type) === 'long') return longColumn(longs, nulls);
  if (sizeBound(longs) > 2 ** 31) return undefined;
  const values = scratch.ints(length);
  vectorKernels().longsToInts(longs, length, values);
  return { kind: 'int', values, nulls };
}

export function arithmetic(operation: Operation, safe = false): (call: Call) => ColumnFunction {
  return (call) => {
    const plain = plainArithmetic(operation, safe, call);
    return (args, length, scratch) =>
      byKernel(operation, call, args, length, scratch) ?? plain(args, length, scratch);
  };
}
