// For loops that take two or four rows at a time. Their last step may read and write up to three rows
// too many, for which every array in the heap has room; a loop that judges its rows must not.
import { checked, Span } from './span.as';

// @ts-expect-error: a decorator of AssemblyScript
@inline
export function loadLanes<T>(array: Span<T>, row: i32): v128 {
  return v128.load(checked(changetype<usize>(array.from(row))));
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
export function storeLanes<T>(array: Span<T>, row: i32, lanes: v128): void {
  v128.store(checked(changetype<usize>(array.from(row))), lanes);
}

/** Four bytes as 32-bit lanes. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function byteLanes(bytes: Span<u8>, row: i32): v128 {
  const four = v128.load32_zero(checked(changetype<usize>(bytes) + row));
  return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(four));
}

/** Four unsigned integers of one, two or four bytes as 32-bit lanes. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function fourDistances<T>(distances: usize, row: i32): v128 {
  const at = distances + row * sizeof<T>();
  if (sizeof<T>() === 1) return i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(at)));
  return sizeof<T>() === 2 ? v128.load16x4_u(at) : v128.load(at);
}

/** The low halves of four 64-bit lanes. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function lowHalves(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 0, 2, 4, 6);
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
export function highHalves(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 1, 3, 5, 7);
}

/** 1.5 * 2^52. Adding it rounds a double of less than 2^51 to an integer, in the low bits. */
export const ROUNDER: f64 = 6755399441055744;
