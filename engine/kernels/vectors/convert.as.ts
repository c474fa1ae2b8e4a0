// Between widths, and between integers and doubles. Where the result is narrower, `to` may be `from`.
import { loadLanes, lowHalves, ROUNDER, storeLanes } from '../lanes.as';
import { Bytes, Doubles, Ints, Longs } from '../span.as';

export function intsToLongs(from: Ints, rows: i32, to: Longs): void {
  for (let row = 0; row < rows; row += 2) storeLanes(to, row, v128.load32x2_s(changetype<usize>(from.from(row))));
}

export function intsToDoubles(from: Ints, rows: i32, to: Doubles): void {
  for (let row = 0; row < rows; row += 2) {
    storeLanes(to, row, f64x2.convert_low_i32x4_s(v128.load64_zero(changetype<usize>(from.from(row)))));
  }
}

/** Keeps the lower half of each. */
export function longsToInts(from: Longs, rows: i32, to: Ints): void {
  for (let row = 0; row < rows; row += 4) storeLanes(to, row, lowHalves(loadLanes(from, row), loadLanes(from, row + 2)));
}

export function longsToBytes(from: Longs, rows: i32, to: Bytes): void {
  for (let row = 0; row < rows; row++) to[row] = <u8>from[row];
}

// In memory, because the compiler would rebuild literal vectors in every iteration.
const DOUBLES = memory.data<f64>([ROUNDER, ROUNDER / 4]);
const HALF_RANGE = memory.data<i64>([2251799813685248]);

/** Adding an integer of less than 2^51 to the bits of `ROUNDER` adds it to its value, which spares converting. */
export function longsToDoubles(from: Longs, rows: i32, to: Doubles): void {
  const rounder = v128.load64_splat(DOUBLES);
  const half = v128.load64_splat(HALF_RANGE);
  let seen = i64x2.splat(0);
  let row = 0;
  for (; row + 2 <= rows; row += 2) {
    const pair = loadLanes(from, row);
    seen = v128.or(seen, i64x2.add(pair, half));
    storeLanes(to, row, f64x2.sub(i64x2.add(pair, rounder), rounder));
  }
  if (v128.any_true(i64x2.shr_u(seen, 52))) row = 0;
  for (; row < rows; row++) to[row] = <f64>from[row];
}

/** Drops fractions. What is out of range becomes the nearest integer, and NaN becomes 0. */
export function doublesToLongs(from: Doubles, rows: i32, to: Longs): void {
  const rounder = v128.load64_splat(DOUBLES);
  const small = v128.load64_splat(DOUBLES, 8);
  let areSmall = i64x2.splat(-1);
  let row = 0;
  for (; row + 2 <= rows; row += 2) {
    const pair = f64x2.trunc(loadLanes(from, row));
    areSmall = v128.and(areSmall, f64x2.lt(f64x2.abs(pair), small));
    storeLanes(to, row, i64x2.sub(f64x2.add(pair, rounder), rounder));
  }
  if (!i64x2.all_true(areSmall)) row = 0;
  for (; row < rows; row++) to[row] = <i64>from[row];
}

/** As `doublesToLongs`. */
export function doublesToInts(from: Doubles, rows: i32, to: Ints): void {
  for (let row = 0; row < rows; row += 2) {
    v128.store64_lane(changetype<usize>(to.from(row)), i32x4.trunc_sat_f64x2_s_zero(loadLanes(from, row)), 0);
  }
}

/** The bits that the largest value needs, its sign aside: 31 or fewer if all fit in 32. */
export function significantBits(values: Longs, rows: i32): i32 {
  const zeros = i64x2.splat(0);
  let seen = zeros;
  let row = 0;
  for (; row + 2 <= rows; row += 2) {
    const pair = loadLanes(values, row);
    seen = v128.or(seen, v128.xor(pair, i64x2.lt_s(pair, zeros)));
  }
  let bits = i64x2.extract_lane(seen, 0) | i64x2.extract_lane(seen, 1);
  if (row < rows) bits |= values[row] ^ (values[row] >> 63);
  return 64 - <i32>clz(bits);
}

/** The halves of 128-bit integers, as batch.ts has them, as longs. Gives false if one does not fit. */
export function joinHalves(upper: Longs, lower: Longs, nulls: Bytes | null, rows: i32, to: Longs): bool {
  const hasNulls = changetype<usize>(nulls) !== 0;
  for (let row = 0; row < rows; row++) {
    const value = lower[row] ^ i64.MIN_VALUE;
    const isMissing = hasNulls && changetype<Bytes>(nulls)[row] !== 0;
    if (upper[row] !== value >> 63 && !isMissing) return false;
    to[row] = isMissing ? 0 : value;
  }
  return true;
}

export function splitHalves(from: Longs, rows: i32, upper: Longs, lower: Longs): void {
  for (let row = 0; row < rows; row++) {
    upper[row] = from[row] >> 63;
    lower[row] = from[row] ^ i64.MIN_VALUE;
  }
}
