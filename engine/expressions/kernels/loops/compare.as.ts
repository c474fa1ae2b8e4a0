// Compares two operands, eight rows at a time. NaN equals itself and is the largest double.
import { Bytes } from '../../../kernels/span.as';
import { storeLanes } from '../../../kernels/lanes.as';

/** All ones in each lane where `a` is equal to, or else less than, `b`. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function test<T>(a: usize, b: usize, isEqual: bool): v128 {
  const x = v128.load(a);
  const y = v128.load(b);
  if (!isFloat<T>()) return isEqual ? v128.eq<T>(x, y) : v128.lt<T>(x, y);
  if (isEqual) return v128.or(f64x2.eq(x, y), v128.and(f64x2.ne(x, x), f64x2.ne(y, y)));
  return v128.andnot(f64x2.eq(x, x), f64x2.ge(x, y));
}

/** Four rows, as 32-bit lanes. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function testFour<T>(a: usize, aStep: usize, b: usize, bStep: usize, isEqual: bool): v128 {
  if (sizeof<T>() === 4) return test<T>(a, b, isEqual);
  return i16x8.narrow_i32x4_s(test<T>(a, b, isEqual), test<T>(a + aStep, b + bStep, isEqual));
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function compare<T>(a: usize, aStep: usize, b: usize, bStep: usize, rows: i32, isEqual: bool, flip: u8, out: Bytes): void {
  const flips = i8x16.splat(flip);
  const aFour = aStep * (sizeof<T>() / 4);
  const bFour = bStep * (sizeof<T>() / 4);
  for (let row = 0; row < rows; row += 8, a += aFour * 2, b += bFour * 2) {
    const words = i16x8.narrow_i32x4_s(testFour<T>(a, aStep, b, bStep, isEqual), testFour<T>(a + aFour, aStep, b + bFour, bStep, isEqual));
    storeLanes(out, row, v128.xor(i8x16.abs(i8x16.narrow_i16x8_s(words, words)), flips));
  }
}

/** Stores 1 where `a` is equal to, or else less than, `b`; the other way round if `flip` is 1. */
export function compareDoubles(a: usize, aStep: u32, b: usize, bStep: u32, rows: i32, isEqual: bool, flip: u8, out: Bytes): void {
  compare<f64>(a, aStep, b, bStep, rows, isEqual, flip, out);
}

export function compareLongs(a: usize, aStep: u32, b: usize, bStep: u32, rows: i32, isEqual: bool, flip: u8, out: Bytes): void {
  compare<i64>(a, aStep, b, bStep, rows, isEqual, flip, out);
}

export function compareInts(a: usize, aStep: u32, b: usize, bStep: u32, rows: i32, isEqual: bool, flip: u8, out: Bytes): void {
  compare<i32>(a, aStep, b, bStep, rows, isEqual, flip, out);
}
