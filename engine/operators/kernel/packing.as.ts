// Integers as their distances from the least of them, in one, two or four bytes each.
import { byteLanes, loadLanes, lowHalves, ROUNDER, storeLanes } from './lanes.as';
import { Bytes, Doubles, Ints } from './span.as';

/** Leaves the least and the greatest value in `bounds`. False unless all are whole, and none is -0.0. */
export function boundIntegers(values: Doubles, rows: i32, bounds: Doubles): bool {
  const rounder = f64x2.splat(ROUNDER);
  const limit = f64x2.splat(ROUNDER / 4);
  let least = f64x2.splat(values[rows - 1]);
  let most = least;
  let areWhole = i32x4.splat(-1);
  for (let row = 0; row < rows; row += 2) {
    const pair = row + 1 < rows ? loadLanes(values, row) : f64x2.splat(values[row]);
    const isSame = i32x4.eq(f64x2.sub(f64x2.add(pair, rounder), rounder), pair);
    areWhole = v128.and(areWhole, v128.and(isSame, f64x2.le(f64x2.abs(pair), limit)));
    least = f64x2.pmin(least, pair);
    most = f64x2.pmax(most, pair);
  }
  bounds[0] = min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
  bounds[1] = max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
  return i32x4.all_true(areWhole);
}

export function toDistances(values: Doubles, rows: i32, least: f64, distances: Ints): void {
  const shift = f64x2.splat(ROUNDER - least);
  for (let row = 0; row < rows; row += 4) {
    const first = f64x2.add(loadLanes(values, row), shift);
    storeLanes(distances, row, lowHalves(first, f64x2.add(loadLanes(values, row + 2), shift)));
  }
}

export function fromDistances(distances: Ints, rows: i32, least: f64, values: Doubles): void {
  const shift = f64x2.splat(least);
  for (let row = 0; row < rows; row += 2) {
    const pair = v128.load64_zero(changetype<usize>(distances) + ((<usize>row) << 2));
    storeLanes(values, row, f64x2.add(f64x2.convert_low_i32x4_s(pair), shift));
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
