// Totals of one batch, where it has few groups. Rows of a group follow each other closely then, and each
// addition would wait for the one before; so a group has four lanes, and a row adds to the next in turn.
//
//   lanes = for each group, from the skipped rows' -1 on: four lanes of 16 bytes
//
// Where `groups` is null, every row is of group 0.
import { highHalves, loadLanes } from '../../kernels/lanes.as';
import { Doubles, Ints, Longs } from '../../kernels/span.as';

// @ts-expect-error: a decorator of AssemblyScript
@inline
function laneOf(lanes: usize, group: i32, lane: i32): usize {
  return lanes + <usize>(group << 6) + <usize>(64 + lane * 16);
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function addLong(at: usize, amount: i64): void {
  store<i64>(at, load<i64>(at) + amount);
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function addPair(at: usize, pair: v128): void {
  v128.store(at, f64x2.add(v128.load(at), pair));
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function addLongs(at: usize, pair: v128): void {
  v128.store(at, i64x2.add(v128.load(at), pair));
}

/** For each group, one half of its lanes added up. */
function readLanes(lanes: usize, half: usize, count: i32, totals: Longs): void {
  for (let group = 0; group < count; group++) {
    const at = laneOf(lanes, group, 0) + half * 8;
    totals[group] = load<i64>(at) + load<i64>(at, 16) + load<i64>(at, 32) + load<i64>(at, 48);
  }
}

export function tallyRows(groups: Ints, rows: i32, lanes: usize, count: i32, counts: Longs): void {
  memory.fill(lanes, 0, (count + 1) * 64);
  for (; rows >= 4; rows -= 4, groups = groups.from(4)) {
    addLong(laneOf(lanes, groups[0], 0), 1);
    addLong(laneOf(lanes, groups[1], 1), 1);
    addLong(laneOf(lanes, groups[2], 2), 1);
    addLong(laneOf(lanes, groups[3], 3), 1);
  }
  for (let row = 0; row < rows; row++) addLong(laneOf(lanes, groups[row], 0), 1);
  readLanes(lanes, 0, count, counts);
}

/** Each group's sum and count, of at most 2^15 rows. False if a value is so large that a sum could wrap. */
export function tallyLongs(groups: Ints, values: Longs, rows: i32, lanes: usize, count: i32, sums: Longs, counts: Longs): bool {
  memory.fill(lanes, 0, (count + 1) * 64);
  const ones = i64x2.splat(1);
  const bias = i64x2.splat(<i64>1 << 46);
  let biased = bias;
  for (; rows >= 4; rows -= 4, groups = groups.from(4), values = values.from(4)) {
    const a = loadLanes(values, 0);
    const b = loadLanes(values, 2);
    biased = v128.or(biased, v128.or(i64x2.add(a, bias), i64x2.add(b, bias)));
    addLongs(laneOf(lanes, groups[0], 0), v128.shuffle<i64>(a, ones, 0, 2));
    addLongs(laneOf(lanes, groups[1], 1), v128.shuffle<i64>(a, ones, 1, 3));
    addLongs(laneOf(lanes, groups[2], 2), v128.shuffle<i64>(b, ones, 0, 2));
    addLongs(laneOf(lanes, groups[3], 3), v128.shuffle<i64>(b, ones, 1, 3));
  }
  for (let row = 0; row < rows; row++) {
    biased = v128.or(biased, i64x2.add(i64x2.splat(values[row]), bias));
    addLongs(laneOf(lanes, groups[row], 0), i64x2(values[row], 1));
  }
  readLanes(lanes, 0, count, sums);
  readLanes(lanes, 1, count, counts);
  return !v128.any_true(i64x2.shr_u(biased, 47));
}

/** The exact sum of all values, as `total[1] * 2^64 + total[0]`. Their upper halves show how often it wrapped. */
export function totalLongs(values: Longs, rows: i32, total: Longs): void {
  const signs = i64x2.splat(i64.MIN_VALUE);
  let sums = i64x2.splat(0);
  let uppers = sums;
  const whole = rows & ~3;
  for (let row = 0; row < whole; row += 4) {
    const a = loadLanes(values, row);
    const b = loadLanes(values, row + 2);
    sums = i64x2.add(sums, i64x2.add(a, b));
    uppers = i64x2.add(uppers, i64x2.add(i64x2.shr_u(v128.xor(a, signs), 32), i64x2.shr_u(v128.xor(b, signs), 32)));
  }
  let sum = i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1);
  let upper = i64x2.extract_lane(uppers, 0) + i64x2.extract_lane(uppers, 1) - (<i64>whole << 31);
  for (let row = whole; row < rows; row++) {
    sum += values[row];
    upper += values[row] >> 32;
  }
  const carried = (sum - (upper << 32)) >>> 32;
  total[0] = sum;
  total[1] = (upper + carried + (<i64>1 << 31)) >> 32;
}

/** No value's size is more than 2 to this. */
function exponentAbove(values: Doubles, rows: i32): i32 {
  const sizeBits = i32x4.splat(i32.MAX_VALUE);
  let most = i32x4.splat(0);
  let row = 0;
  for (; row + 8 <= rows; row += 8) {
    const some = values.from(row);
    // The upper halves have the exponents.
    const a = v128.and(highHalves(loadLanes(some, 0), loadLanes(some, 2)), sizeBits);
    most = i32x4.max_u(most, i32x4.max_u(a, v128.and(highHalves(loadLanes(some, 4), loadLanes(some, 6)), sizeBits)));
  }
  for (; row < rows; row++) most = i32x4.max_u(most, v128.and(i32x4.splat(<i32>(reinterpret<i64>(values[row]) >> 32)), sizeBits));
  most = i32x4.max_u(most, v128.shuffle<i32>(most, most, 1, 0, 3, 2));
  return (max(i32x4.extract_lane(most, 1), i32x4.extract_lane(most, 3)) >> 20) - 1022;
}

/** Adding it, and taking it off again, rounds a number of less than 2^(exponent - 1) to 52 bits below that. */
function rounderAt(exponent: i32): v128 {
  return i64x2.splat((<i64>(exponent + 1023) << 52) | (<i64>1 << 51));
}

function rounded(pair: v128, rounder: v128): v128 {
  return f64x2.sub(f64x2.add(pair, rounder), rounder);
}

function lostBits(low: v128, fine: v128): v128 {
  return f64x2.ne(rounded(low, fine), low);
}

/** These two take a multiple of four rows, and give `lostBits` of them all. */
function splitByGroup(groups: Ints, values: Doubles, rows: i32, lanes: usize, coarse: v128, fine: v128): v128 {
  let lost = i64x2.splat(0);
  for (; rows > 0; rows -= 4, groups = groups.from(4), values = values.from(4)) {
    const a = loadLanes(values, 0);
    const b = loadLanes(values, 2);
    const aHigh = rounded(a, coarse);
    const bHigh = rounded(b, coarse);
    const aLow = f64x2.sub(a, aHigh);
    const bLow = f64x2.sub(b, bHigh);
    lost = v128.or(lost, v128.or(lostBits(aLow, fine), lostBits(bLow, fine)));
    addPair(laneOf(lanes, groups[0], 0), v128.shuffle<f64>(aHigh, aLow, 0, 2));
    addPair(laneOf(lanes, groups[1], 1), v128.shuffle<f64>(aHigh, aLow, 1, 3));
    addPair(laneOf(lanes, groups[2], 2), v128.shuffle<f64>(bHigh, bLow, 0, 2));
    addPair(laneOf(lanes, groups[3], 3), v128.shuffle<f64>(bHigh, bLow, 1, 3));
  }
  return lost;
}

function splitAll(values: Doubles, rows: i32, lanes: usize, coarse: v128, fine: v128): v128 {
  let lost = i64x2.splat(0);
  let highs = lost;
  let lows = lost;
  for (; rows > 0; rows -= 4, values = values.from(4)) {
    const a = loadLanes(values, 0);
    const b = loadLanes(values, 2);
    const aHigh = rounded(a, coarse);
    const bHigh = rounded(b, coarse);
    const aLow = f64x2.sub(a, aHigh);
    const bLow = f64x2.sub(b, bHigh);
    lost = v128.or(lost, v128.or(lostBits(aLow, fine), lostBits(bLow, fine)));
    highs = f64x2.add(highs, f64x2.add(aHigh, bHigh));
    lows = f64x2.add(lows, f64x2.add(aLow, bLow));
  }
  addPair(laneOf(lanes, 0, 0), f64x2.add(v128.shuffle<f64>(highs, lows, 0, 2), v128.shuffle<f64>(highs, lows, 1, 3)));
  return lost;
}

/**
 * Each group's exact sum, of at most 2^15 rows, as two doubles. A value is split into a high and a low part, each
 * on a grid so coarse that plain additions lose nothing. False if some value has bits below the lower grid.
 */
export function tallyDoubles(groups: Ints | null, values: Doubles, rows: i32, lanes: usize, count: i32, highs: Doubles, lows: Doubles): bool {
  const exponent = exponentAbove(values, rows);
  if (exponent > 900) return false;
  const coarse = rounderAt(max(exponent, -900) + 16);
  const fine = rounderAt(max(exponent, -900) - 21);
  memory.fill(lanes, 0, (count + 1) * 64);
  const whole = rows & ~3;
  let lost = changetype<usize>(groups) ? splitByGroup(changetype<Ints>(groups), values, whole, lanes, coarse, fine) : splitAll(values, whole, lanes, coarse, fine);
  for (let row = whole; row < rows; row++) {
    const pair = f64x2.splat(values[row]);
    const high = rounded(pair, coarse);
    const low = f64x2.sub(pair, high);
    lost = v128.or(lost, lostBits(low, fine));
    addPair(laneOf(lanes, changetype<usize>(groups) ? changetype<Ints>(groups)[row] : 0, 0), v128.shuffle<f64>(high, low, 0, 2));
  }
  for (let group = 0; group < count; group++) {
    const at = laneOf(lanes, group, 0);
    const total = f64x2.add(f64x2.add(v128.load(at), v128.load(at, 16)), f64x2.add(v128.load(at, 32), v128.load(at, 48)));
    highs[group] = f64x2.extract_lane(total, 0);
    lows[group] = f64x2.extract_lane(total, 1);
  }
  return !v128.any_true(lost);
}
