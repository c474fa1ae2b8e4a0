// Numbers as their distances from the least of them, in one, two or four bytes each. See packing/layout.ts.
import { fourDistances, loadLanes, lowHalves, ROUNDER, storeLanes } from '../../kernels/lanes.as';
import { Bytes, Doubles, Ints, Longs } from '../../kernels/span.as';
import { listSixteen } from '../../kernels/vectors/listing.as';

export function fillMissing(values: Longs, nulls: Bytes, rows: i32, value: i64): void {
  for (let row = 0; row < rows; row++) values[row] = select(value, values[row], nulls[row]);
}

/** Writes each value times `unit`. False unless all are then whole and small, and come back exactly. */
export function decimalDigits(values: Doubles, rows: i32, unit: f64, digits: Longs): bool {
  const rounder = f64x2.splat(ROUNDER);
  const limit = f64x2.splat(ROUNDER / 4);
  const units = f64x2.splat(unit);
  let areExact = i32x4.splat(-1);
  for (let row = 0; row < rows; row += 2) {
    const pair = row + 1 < rows ? loadLanes(values, row) : f64x2.splat(values[row]);
    const scaled = f64x2.mul(pair, units);
    const rounded = f64x2.add(scaled, rounder);
    const isSame = i32x4.eq(f64x2.div(f64x2.sub(rounded, rounder), units), pair);
    areExact = v128.and(areExact, v128.and(isSame, f64x2.le(f64x2.abs(scaled), limit)));
    storeLanes(digits, row, i64x2.sub(rounded, rounder));
  }
  return i32x4.all_true(areExact);
}

/** False if there is a NaN. */
export function boundDoubles(values: Doubles, rows: i32, bounds: Doubles): bool {
  let least = f64x2.splat(values[rows - 1]);
  let most = least;
  let areNumbers = f64x2.eq(least, least);
  for (let row = 0; row + 2 <= rows; row += 2) {
    const pair = loadLanes(values, row);
    least = f64x2.pmin(least, pair);
    most = f64x2.pmax(most, pair);
    areNumbers = v128.and(areNumbers, f64x2.eq(pair, pair));
  }
  bounds[0] = min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1));
  bounds[1] = max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
  return i64x2.all_true(areNumbers);
}

export function toDistances(values: Longs, rows: i32, least: i64, distances: Ints): void {
  const leasts = i32x4.splat(<i32>least);
  for (let row = 0; row < rows; row += 4) {
    storeLanes(distances, row, i32x4.sub(lowHalves(loadLanes(values, row), loadLanes(values, row + 2)), leasts));
  }
}

/** Distances in steps of `unit`. False unless every value lies on a step. */
export function toSteps(values: Longs, rows: i32, least: i64, unit: i32, distances: Ints): bool {
  const inverse = 1 / <f64>unit;
  for (let row = 0; row < rows; row++) {
    const steps = <i32>nearest(<f64>(values[row] - least) * inverse);
    if (<i64>steps * unit !== values[row] - least) return false;
    distances[row] = steps;
  }
  return true;
}

/** Keeps the low `width` bytes, one or two, of each. `to` may be `from`. */
export function narrowInts(from: Ints, rows: i32, width: i32, to: usize): void {
  for (let row = 0; row < rows; row += 4) {
    const shorts = i16x8.narrow_i32x4_u(loadLanes(from, row), loadLanes(from, row));
    if (width === 2) v128.store64_lane(to + row * 2, shorts, 0);
    else v128.store32_lane(to + row, i8x16.narrow_i16x8_u(shorts, shorts), 0);
  }
}

// Each loop below is compiled once for each type of distance, which leaves it without a test of the width.

function toInts<T>(distances: usize, rows: i32, least: i32, values: Ints): void {
  const leasts = i32x4.splat(least);
  for (let row = 0; row < rows; row += 4) storeLanes(values, row, i32x4.add(fourDistances<T>(distances, row), leasts));
}

export function distancesToInts(distances: usize, width: i32, rows: i32, least: i32, values: Ints): void {
  if (width === 1) toInts<u8>(distances, rows, least, values);
  else if (width === 2) toInts<u16>(distances, rows, least, values);
  else toInts<u32>(distances, rows, least, values);
}

function toLongs<T>(distances: usize, rows: i32, least: i64, unit: i32, values: Longs): void {
  const leasts = i64x2.splat(least);
  const units = i32x4.splat(unit);
  for (let row = 0; row < rows; row += 4) {
    const lanes = fourDistances<T>(distances, row);
    storeLanes(values, row, i64x2.add(i64x2.extmul_low_i32x4_u(lanes, units), leasts));
    storeLanes(values, row + 2, i64x2.add(i64x2.extmul_high_i32x4_u(lanes, units), leasts));
  }
}

export function distancesToLongs(distances: usize, width: i32, rows: i32, least: i64, unit: i32, values: Longs): void {
  if (width === 1) toLongs<u8>(distances, rows, least, unit, values);
  else if (width === 2) toLongs<u16>(distances, rows, least, unit, values);
  else toLongs<u32>(distances, rows, least, unit, values);
}

function toDoubles<T>(distances: usize, rows: i32, least: f64, unit: f64, values: Doubles): void {
  const leasts = f64x2.splat(least);
  const units = f64x2.splat(unit);
  for (let row = 0; row < rows; row += 4) {
    const lanes = fourDistances<T>(distances, row);
    const first = f64x2.add(f64x2.convert_low_i32x4_s(lanes), leasts);
    const second = f64x2.add(f64x2.convert_low_i32x4_s(v128.shuffle<i32>(lanes, lanes, 2, 3, 2, 3)), leasts);
    storeLanes(values, row, unit === 1 ? first : f64x2.div(first, units));
    storeLanes(values, row + 2, unit === 1 ? second : f64x2.div(second, units));
  }
}

export function distancesToDoubles(distances: usize, width: i32, rows: i32, least: f64, unit: f64, values: Doubles): void {
  if (width === 1) toDoubles<u8>(distances, rows, least, unit, values);
  else if (width === 2) toDoubles<u16>(distances, rows, least, unit, values);
  else toDoubles<u32>(distances, rows, least, unit, values);
}

function within<T>(distances: usize, rows: i32, nulls: Bytes | null, low: T, span: T, listed: Ints): i32 {
  const lows = v128.splat<T>(low);
  const spans = v128.splat<T>(span);
  let count = 0;
  for (let row = 0; row < rows; row += 16) {
    let bits: u32 = 0;
    for (let part: u32 = 0; part < <u32>sizeof<T>(); part++) {
      const above = v128.sub<T>(v128.load(distances + row * sizeof<T>() + part * 16), lows);
      bits |= v128.bitmask<T>(v128.eq<T>(v128.min<T>(above, spans), above)) << (part * (16 / <u32>sizeof<T>()));
    }
    count = listSixteen(bits, nulls, row, rows, listed, count);
  }
  return count;
}

/** Lists the rows that are not missing and whose distance is from `low` to `low + span`, and counts them. */
export function listWithin(distances: usize, width: i32, rows: i32, nulls: Bytes | null, low: u32, span: u32, listed: Ints): i32 {
  if (width === 1) return within<u8>(distances, rows, nulls, <u8>low, <u8>span, listed);
  if (width === 2) return within<u16>(distances, rows, nulls, <u16>low, <u16>span, listed);
  return within<u32>(distances, rows, nulls, low, span, listed);
}

/** As `listWithin`, for integers that could not be packed. They are rows `first` up to `end`, and `count` are listed already. */
export function listLongsWithin(values: Longs, first: i32, end: i32, nulls: Bytes | null, low: i64, span: i64, listed: Ints, count: i32): i32 {
  // Flipping the signs makes a signed comparison an unsigned one.
  const lows = i64x2.splat(low ^ i64.MIN_VALUE);
  const spans = i64x2.splat(span ^ i64.MIN_VALUE);
  for (let row = first; row < end; row += 8, values = values.from(8)) {
    const a = i16x8.narrow_i32x4_s(isPast(values, 0, lows, spans), isPast(values, 2, lows, spans));
    const b = i16x8.narrow_i32x4_s(isPast(values, 4, lows, spans), isPast(values, 6, lows, spans));
    const bits = i16x8.bitmask(i16x8.narrow_i32x4_s(a, b)) ^ 0xff;
    if (bits !== 0) count = listSixteen(bits, nulls, row, end, listed, count);
  }
  return count;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function isPast(values: Longs, row: i32, lows: v128, spans: v128): v128 {
  return i64x2.gt_s(i64x2.sub(v128.load(changetype<usize>(values.from(row))), lows), spans);
}

function summarize<T>(distances: usize, rows: i32, summary: Longs): void {
  let least = i32x4.splat(i32.MAX_VALUE);
  let most = i32x4.splat(0);
  let sums = most;
  let row = 0;
  for (; row + 8 <= rows; row += 8) {
    const a = fourDistances<T>(distances, row);
    const b = fourDistances<T>(distances, row + 4);
    least = i32x4.min_s(least, i32x4.min_s(a, b));
    most = i32x4.max_s(most, i32x4.max_s(a, b));
    // Two distances fit in 32 bits without a sign.
    const both = i32x4.add(a, b);
    sums = i64x2.add(sums, i64x2.add(i64x2.extend_low_i32x4_u(both), i64x2.extend_high_i32x4_u(both)));
  }
  let sum = i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1);
  for (; row < rows; row++) {
    const distance = <i32>load<T>(distances + row * sizeof<T>());
    least = i32x4.min_s(least, i32x4.splat(distance));
    most = i32x4.max_s(most, i32x4.splat(distance));
    sum += distance;
  }
  summary[0] = min(min(i32x4.extract_lane(least, 0), i32x4.extract_lane(least, 1)), min(i32x4.extract_lane(least, 2), i32x4.extract_lane(least, 3)));
  summary[1] = max(max(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1)), max(i32x4.extract_lane(most, 2), i32x4.extract_lane(most, 3)));
  summary[2] = sum;
}

/** Writes the least distance, the greatest, and the sum of all. */
export function summarizeDistances(distances: usize, width: i32, rows: i32, summary: Longs): void {
  if (width === 1) summarize<u8>(distances, rows, summary);
  else if (width === 2) summarize<u16>(distances, rows, summary);
  else summarize<u32>(distances, rows, summary);
}
