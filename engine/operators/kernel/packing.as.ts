// Integers as their distances from the least of them, in one, two or four bytes each.
import { byteLanes, loadLanes, lowHalves, ROUNDER, storeLanes } from '../../kernels/lanes.as';
import { Bytes, Doubles, Ints, Longs } from '../../kernels/span.as';

/** False unless all are whole and small, and none is -0.0. Writes them as longs. */
export function wholeDoubles(values: Doubles, rows: i32, longs: Longs): bool {
  const rounder = f64x2.splat(ROUNDER);
  const limit = f64x2.splat(ROUNDER / 4);
  let areWhole = i32x4.splat(-1);
  for (let row = 0; row < rows; row += 2) {
    const pair = row + 1 < rows ? loadLanes(values, row) : f64x2.splat(values[row]);
    const rounded = f64x2.add(pair, rounder);
    const isSame = i32x4.eq(f64x2.sub(rounded, rounder), pair);
    areWhole = v128.and(areWhole, v128.and(isSame, f64x2.le(f64x2.abs(pair), limit)));
    storeLanes(longs, row, i64x2.sub(rounded, rounder));
  }
  return i32x4.all_true(areWhole);
}

export function toDistances(values: Longs, rows: i32, least: i64, distances: Ints): void {
  const leasts = i32x4.splat(<i32>least);
  for (let row = 0; row < rows; row += 4) {
    storeLanes(distances, row, i32x4.sub(lowHalves(loadLanes(values, row), loadLanes(values, row + 2)), leasts));
  }
}

/** The distances have `width` bytes each: 1, 2 or 4. */
export function distancesToLongs(distances: usize, rows: i32, width: i32, least: i64, values: Longs): void {
  const leasts = i64x2.splat(least);
  if (width === 1) for (let row = 0; row < rows; row += 4) storeFour(values, row, byteLanes(changetype<Bytes>(distances), row), leasts);
  else if (width === 2) for (let row = 0; row < rows; row += 4) storeFour(values, row, v128.load16x4_u(distances + row * 2), leasts);
  else for (let row = 0; row < rows; row += 4) storeFour(values, row, v128.load(distances + row * 4), leasts);
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function storeFour(values: Longs, row: i32, distances: v128, leasts: v128): void {
  storeLanes(values, row, i64x2.add(i64x2.extend_low_i32x4_u(distances), leasts));
  storeLanes(values, row + 2, i64x2.add(i64x2.extend_high_i32x4_u(distances), leasts));
}

export function distancesToDoubles(distances: Ints, rows: i32, least: f64, values: Doubles): void {
  const leasts = f64x2.splat(least);
  for (let row = 0; row < rows; row += 2) {
    const pair = v128.load64_zero(changetype<usize>(distances.from(row)));
    storeLanes(values, row, f64x2.add(f64x2.convert_low_i32x4_s(pair), leasts));
  }
}

/** Keeps the low `width` bytes, one or two, of each. `to` may be `from`. */
export function narrowInts(from: Ints, rows: i32, width: i32, to: usize): void {
  for (let row = 0; row < rows; row += 4) {
    const shorts = i16x8.narrow_i32x4_u(loadLanes(from, row), loadLanes(from, row));
    if (width === 2) v128.store64_lane(to + row * 2, shorts, 0);
    else v128.store32_lane(to + row, i8x16.narrow_i16x8_u(shorts, shorts), 0);
  }
}

export function widenInts(from: usize, rows: i32, width: i32, to: Ints): void {
  if (width === 2) for (let row = 0; row < rows; row += 4) storeLanes(to, row, v128.load16x4_u(from + row * 2));
  else for (let row = 0; row < rows; row += 4) storeLanes(to, row, byteLanes(changetype<Bytes>(from), row));
}
