import type { Column, Integer } from '../../columns/batch.ts';
import { tenTo } from '../../columns/decimals.ts';
import { doubleColumn, doublesOf, longColumn, longsOf, sizeBound } from '../../columns/numbers.ts';
import { storageOf } from '../../columns/storage.ts';
import { narrowInteger } from '../../columns/values.ts';
import type { Arena } from '../../kernels/arena.ts';
import type { Values } from '../../kernels/bytes.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { isDecimal, isWhole, sqlTypeName } from '../../model/sql-type.ts';
import { MOST_DIGITS } from '../../model/type-text.ts';
import { valueText } from '../conversions.ts';
import { rescale, roundedQuotient, withinDigits } from '../decimals.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import { fail } from '../failure.ts';
import { checkedDate, checkedInteger, fitsWidth, integerOrUndefined } from '../integers.ts';
import { anyMissing } from './column-parts.ts';
import { alignment, combineDecimals, placesOf } from './decimals.ts';
import { expressionKernels } from './loops/generated/expression.ts';
import { Operator } from './loops/shared.as.ts';
import { hasNumberColumn, operandOf } from './operands.ts';
import { rowwise } from './rowwise.ts';

/** An operation in its plain form, which is the reference for its kernel. */
export interface Operation {
  symbol: string;
  operator: Operator;
  doubles: (a: number, b: number) => number;
  longs: (a: bigint, b: bigint) => bigint;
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

export function divisionByZero(): never {
  fail('Division by zero. Use try_divide(a, b) or a / nullif(b, 0) to get NULL for such rows.');
}

/** With decimals, `/` rounds where `div` drops the fraction. */
const onDigits = (operation: Operation) =>
  operation === DIVIDE ? Operator.RoundedDivide : operation.operator;

function decimalArithmetic(operation: Operation, safe: boolean, { args, type }: Call) {
  const operator = onDigits(operation);
  const [left, right, places] = alignment(
    operator,
    placesOf(args[0]!.type),
    placesOf(args[1]!.type),
    placesOf(type),
  );
  const combine = operation === DIVIDE ? roundedQuotient : operation.longs;
  return (a: Integer, b: Integer) => {
    const digits = rescale(
      combine(BigInt(a) * tenTo(left), BigInt(b) * tenTo(right)),
      places,
      placesOf(type),
    );
    const value =
      storageOf(type) === 'long' ? integerOrUndefined(digits) : withinDigits(digits, MOST_DIGITS);
    if (value !== undefined || safe) return value ?? null;
    const [x, y] = [a, b].map((operand, i) => valueText(operand, args[i]!.type));
    fail(
      `Decimal overflow: ${x} ${operation.symbol} ${y} does not fit in ${sqlTypeName(type)}. Cast to DOUBLE first.`,
    );
  };
}

function combining(
  operation: Operation,
  safe: boolean,
  call: Call,
): (a: Integer, b: Integer) => Integer | null {
  const { type } = call;
  if (isDecimal(call.args[0]!.type)) return decimalArithmetic(operation, safe, call);
  if (type === 'number') return (a, b) => operation.doubles(Number(a), Number(b));
  if (type === 'float32') return (a, b) => Math.fround(operation.doubles(Number(a), Number(b)));
  return (a, b) => {
    const result = operation.longs(BigInt(a), BigInt(b));
    if (type === 'date')
      return safe && BigInt.asIntN(32, result) !== result ? null : checkedDate(Number(result));
    if (safe) return isWhole(type) && fitsWidth(result, type) ? narrowInteger(result) : null;
    return checkedInteger(result, () => `${a} ${operation.symbol} ${b}`);
  };
}

/** One row at a time. If `safe`, errors give NULL. */
export function plainArithmetic(operation: Operation, safe: boolean, call: Call): ColumnFunction {
  const combine = combining(operation, safe, call);
  return rowwise((a: Integer, b: Integer) => {
    if (operation.operator >= Operator.Divide && b === 0) return safe ? null : divisionByZero();
    return combine(a, b);
  })(call);
}

/** Undefined if some row is beyond the kernel. */
function byKernel(
  operation: Operation,
  call: Call,
  args: readonly Column[],
  length: number,
  scratch: Arena,
): Column | undefined {
  const { operator } = operation;
  const nulls = anyMissing(args, scratch);
  if (isDecimal(call.args[0]!.type)) {
    const types = call.args.map(({ type }) => type);
    return combineDecimals(onDigits(operation), types, call.type, args, nulls, scratch);
  }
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
    const hasWidth =
      call.type === 'float32' || (safe && isWhole(call.type) && call.type !== 'integer');
    if (hasWidth) return plain;
    const compute: ColumnFunction = (args, length, scratch) =>
      byKernel(operation, call, args, length, scratch) ?? plain(args, length, scratch);
    return Object.assign(compute, {
      readsHeads: hasNumberColumn(call) && !isDecimal(call.args[0]!.type),
    });
  };
}
