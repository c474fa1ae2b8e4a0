// Arithmetic on two operands. A function that gives false has met a row that it cannot do, by
// overflow or division by zero. Its caller then redoes the batch by the plain evaluator, which
// knows whether that row is missing, gives NULL or is an error.
import { loadLanes, storeLanes } from '../../../kernels/lanes.as';
import { Bytes, Doubles, Longs } from '../../../kernels/span.as';
import { Operator, Unary } from './shared.as';

// @ts-expect-error: a decorator of AssemblyScript
@inline
function isMissing(nulls: Bytes | null, row: i32): bool {
  return changetype<usize>(nulls) !== 0 && changetype<Bytes>(nulls)[row] !== 0;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function eachPair(operator: Operator, a: usize, aStep: u32, b: usize, bStep: u32, rows: i32, out: Doubles): void {
  for (let row = 0; row < rows; row += 2, a += aStep, b += bStep) {
    const x = v128.load(a);
    const y = v128.load(b);
    if (operator === Operator.Add) storeLanes(out, row, f64x2.add(x, y));
    else if (operator === Operator.Subtract) storeLanes(out, row, f64x2.sub(x, y));
    else storeLanes(out, row, operator === Operator.Multiply ? f64x2.mul(x, y) : f64x2.div(x, y));
  }
}

export function combineDoubles(operator: Operator, a: usize, aStep: u32, b: usize, bStep: u32, nulls: Bytes | null, rows: i32, out: Doubles): bool {
  if (operator >= Operator.Divide) {
    for (let row = 0, at = b, divisors = bStep === 0 ? 1 : rows; row < divisors; row++, at += 8) {
      if (load<f64>(at) === 0 && (bStep === 0 || !isMissing(nulls, row))) return false;
    }
  }
  // Each call is inlined with its constant, which leaves a loop without a test of it.
  if (operator === Operator.Add) eachPair(Operator.Add, a, aStep, b, bStep, rows, out);
  else if (operator === Operator.Subtract) eachPair(Operator.Subtract, a, aStep, b, bStep, rows, out);
  else if (operator === Operator.Multiply) eachPair(Operator.Multiply, a, aStep, b, bStep, rows, out);
  else if (operator === Operator.Divide) eachPair(Operator.Divide, a, aStep, b, bStep, rows, out);
  else {
    for (let row = 0; row < rows; row++, a += aStep >> 1, b += bStep >> 1) {
      const divisor = load<f64>(b);
      const rest = load<f64>(a) % divisor;
      out[row] = operator === Operator.Modulo && rest < 0 ? (rest + divisor) % divisor : rest;
    }
  }
  return true;
}

/** A sum has overflowed if its sign is that of neither term. */
function addLongs(a: usize, aStep: u32, b: usize, bStep: u32, subtracts: bool, rows: i32, out: Longs): bool {
  const flips = i64x2.splat(subtracts ? -1 : 0);
  let overflows = i64x2.splat(0);
  for (let row = 0; row < rows; row += 2, a += aStep, b += bStep) {
    const x = v128.load(a);
    // x - y is x + ~y + 1.
    const y = v128.xor(v128.load(b), flips);
    const sum = i64x2.sub(i64x2.add(x, y), flips);
    storeLanes(out, row, sum);
    const wraps = v128.and(v128.xor(x, sum), v128.xor(y, sum));
    if (row + 1 === rows) return (i64x2.bitmask(overflows) | (i64x2.bitmask(wraps) & 1)) === 0;
    overflows = v128.or(overflows, wraps);
  }
  return i64x2.bitmask(overflows) === 0;
}

function multiplyLongs(a: usize, aStep: u32, b: usize, bStep: u32, nulls: Bytes | null, rows: i32, out: Longs): bool {
  for (let row = 0; row < rows; row++, a += aStep >> 1, b += bStep >> 1) {
    const x = load<i64>(a);
    const y = load<i64>(b);
    out[row] = x * y;
    if (<i32>x === x && <i32>y === y) continue;
    if (abs(<f64>x * <f64>y) > 9.2e18 && !isMissing(nulls, row)) return false;
  }
  return true;
}

function divideLongs(operator: Operator, a: usize, aStep: u32, b: usize, bStep: u32, nulls: Bytes | null, rows: i32, out: Longs): bool {
  for (let row = 0; row < rows; row++, a += aStep >> 1, b += bStep >> 1) {
    const x = load<i64>(a);
    const y = load<i64>(b);
    if (y === 0 || (y === -1 && x === i64.MIN_VALUE)) {
      if (!isMissing(nulls, row)) return false;
      out[row] = 0;
    } else if (operator === Operator.Divide) out[row] = x / y;
    else if (operator === Operator.RoundedDivide) {
      const quotient = x / y;
      const isUp = <u64>abs(x - quotient * y) * 2 >= <u64>abs(y);
      out[row] = isUp ? quotient + (((x ^ y) >> 63) | 1) : quotient;
    } else {
      const rest = x % y;
      if (operator === Operator.Remainder || rest >= 0) out[row] = rest;
      else out[row] = y > 0 ? rest + y : rest;
    }
  }
  return true;
}

export function combineLongs(operator: Operator, a: usize, aStep: u32, b: usize, bStep: u32, nulls: Bytes | null, rows: i32, out: Longs): bool {
  if (operator <= Operator.Subtract) return addLongs(a, aStep, b, bStep, operator === Operator.Subtract, rows, out);
  if (operator === Operator.Multiply) return multiplyLongs(a, aStep, b, bStep, nulls, rows, out);
  return divideLongs(operator, a, aStep, b, bStep, nulls, rows, out);
}

/** `first`, and then each a `step` further. */
export function countLongs(first: i64, step: i64, count: i32, out: Longs): void {
  for (let i = 0; i < count; i++, first += step) out[i] = first;
}

export function applyToDoubles(operator: Unary, values: Doubles, rows: i32, out: Doubles): void {
  for (let row = 0; row < rows; row += 2) {
    const pair = loadLanes(values, row);
    if (operator === Unary.Floor) storeLanes(out, row, f64x2.floor(pair));
    else if (operator === Unary.Ceiling) storeLanes(out, row, f64x2.ceil(pair));
    else storeLanes(out, row, operator === Unary.Size ? f64x2.abs(pair) : f64x2.sqrt(pair));
  }
}

/** `roundDecimal` to the places of `scale`. False if a value then has more than 14 digits, or is no number. */
export function roundDoubles(values: Doubles, rows: i32, scale: f64, toEven: bool, out: Doubles): bool {
  const scales = f64x2.splat(scale);
  const halves = f64x2.splat(0.5);
  const ones = f64x2.splat(1);
  const limits = f64x2.splat(1e14);
  const tiesGoUp = i64x2.splat(toEven ? 0 : -1);
  let fit = i64x2.splat(-1);
  for (let row = 0; row < rows; row += 2) {
    const pair = row + 1 < rows ? loadLanes(values, row) : f64x2.splat(values[row]);
    const size = f64x2.abs(pair);
    const below = f64x2.floor(f64x2.mul(size, scales));
    const tie = f64x2.div(f64x2.add(below, halves), scales);
    const half = f64x2.mul(below, halves);
    const isUp = v128.or(f64x2.gt(size, tie), v128.and(f64x2.eq(size, tie), v128.or(tiesGoUp, f64x2.ne(f64x2.floor(half), half))));
    const rounded = f64x2.div(f64x2.add(below, v128.and(isUp, ones)), scales);
    // Adding 0 leaves no -0.
    storeLanes(out, row, f64x2.add(v128.or(rounded, v128.xor(pair, size)), f64x2.splat(0)));
    fit = v128.and(fit, f64x2.lt(below, limits));
  }
  return i64x2.all_true(fit);
}
