// Each aggregate keeps a cell per group, and its cells are `stride` bytes apart. Rows that an aggregate
// skips have the group -1, whose cell lies before the first and is never read, so these loops need no
// branch for them.
import { byteLanes, loadLanes, storeLanes } from '../../kernels/lanes.as';
import { Bytes, cellAt, Doubles,  Ints, Longs } from '../../kernels/span.as';

/** Gives the group -1 to the rows whose flag is `skipped`. */
export function skipRows(groups: Ints, flags: Bytes, skipped: i32, rows: i32, kept: Ints): void {
  const wanted = i32x4.splat(skipped);
  for (let row = 0; row < rows; row += 4) {
    storeLanes(kept, row, v128.or(loadLanes(groups, row), i32x4.eq(byteLanes(flags, row), wanted)));
  }
}

export function countRows(cells: usize, stride: i32, groups: Ints, rows: i32): void {
  for (let row = 0; row < rows; row++) cellAt<Doubles>(cells, stride, groups[row])[0] += 1;
}

export function addToCounts(cells: usize, stride: i32, groups: Ints, counts: Doubles, rows: i32): void {
  for (let row = 0; row < rows; row++) cellAt<Doubles>(cells, stride, groups[row])[0] += counts[row];
}

export function addToLongs(cells: usize, stride: i32, groups: Ints, amounts: Longs, rows: i32): void {
  for (let row = 0; row < rows; row++) cellAt<Longs>(cells, stride, groups[row])[0] += amounts[row];
}

@unmanaged
class IntegerSum {
  count: i64;
  sum: i64;
}

/** As `sumIntegers`, where no sum can wrap. */
export function sumSmallIntegers(cells: usize, stride: i32, groups: Ints, values: Longs, weight: i32, rows: i32): void {
  const weights = i64x2.splat(weight);
  for (let row = 0; row < rows; row++) {
    const cell = cellAt<usize>(cells, stride, groups[row]);
    // One vector operation for: cell.count += weight; cell.sum += values[row]
    v128.store(cell, i64x2.add(v128.load(cell), i64x2.replace_lane(weights, 1, values[row])));
  }
}

/** `wraps` has a long for each group: how often its sum has passed 2^63 upwards, less downwards. */
export function sumIntegers(cells: usize, stride: i32, groups: Ints, values: Longs, weight: i32, rows: i32, wraps: usize): void {
  for (let row = 0; row < rows; row++) {
    const cell = cellAt<IntegerSum>(cells, stride, groups[row]);
    const value = values[row];
    const sum = cell.sum + value;
    const hasWrapped = ((cell.sum ^ sum) & (value ^ sum)) >> 63;
    changetype<Longs>(wraps)[groups[row]] += hasWrapped & ((value >> 63) | 1);
    cell.count += weight;
    cell.sum = sum;
  }
}

@unmanaged
class NumberSum {
  count: f64;
  high: f64;
  /** The rounding errors of `high`. */
  low: f64;
}

/** Stops at the first row that two doubles cannot add exactly, counted but not added, and gives it. */
export function sumNumbers(
  cells: usize,
  stride: i32,
  groups: Ints,
  values: Doubles,
  weight: f64,
  start: i32,
  rows: i32,
): i32 {
  for (let row = start; row < rows; row++) {
    row = sumWhileExact(cells, stride, groups, values, weight, row, rows);
    if (row === rows) break;
    const cell = cellAt<NumberSum>(cells, stride, groups[row]);
    cell.count += weight;
    if (!isFinite(cell.high) || !isFinite(values[row])) cell.high += values[row];
    else if (groups[row] >= 0) return row;
  }
  return rows;
}

/** Gives the first row that it leaves out. */
function sumWhileExact(cells: usize, stride: i32, groups: Ints, values: Doubles, weight: f64, start: i32, rows: i32): i32 {
  for (let row = start; row < rows; row++) {
    const cell = cellAt<NumberSum>(cells, stride, groups[row]);
    const value = values[row];
    const oldHigh = cell.high;
    const oldLow = cell.low;
    const high = oldHigh + value;
    const added = high - oldHigh;
    const error = oldHigh - (high - added) + (value - added);
    const low = oldLow + error;
    // One vector operation for: low - oldLow === error && low - error === oldLow
    const undone = f64x2.sub(f64x2.splat(low), f64x2(oldLow, error));
    if (i64x2.bitmask(f64x2.ne(undone, f64x2(error, oldLow))) !== 0) return row;
    cell.count += weight;
    cell.high = high;
    cell.low = low;
  }
  return rows;
}

/** A cell holds the greatest of its order keys, in an order that makes 0 mean no value yet. */
function extremeMask(isLeast: bool): i64 {
  return isLeast ? i64.MAX_VALUE : i64.MIN_VALUE;
}

/**
 * False if some key is the one that a cell cannot tell from no value: the worst of all. Until the
 * extremes are `isSettled` they change too often to predict, and are kept without a branch.
 */
export function keepExtremes(cells: usize, stride: i32, groups: Ints, keys: Longs, isLeast: bool, isSettled: bool, rows: i32): bool {
  const mask = extremeMask(isLeast);
  if (isSettled) {
    for (let row = 0; row < rows; row++) {
      const cell = cellAt<Longs>(cells, stride, groups[row]);
      if (<u64>(keys[row] ^ mask) > <u64>cell[0]) cell[0] = keys[row] ^ mask;
    }
  } else {
    for (let row = 0; row < rows; row++) {
      const cell = cellAt<Longs>(cells, stride, groups[row]);
      const bits = <u64>(keys[row] ^ mask);
      const best = <u64>cell[0];
      cell[0] = best ^ ((best ^ bits) & -<u64>(bits > best));
    }
  }
  const masks = i64x2.splat(mask);
  let isWorst = i64x2.splat(0);
  for (let row = 0; row + 2 <= rows; row += 2) isWorst = v128.or(isWorst, i64x2.eq(loadLanes(keys, row), masks));
  return !v128.any_true(isWorst) && (rows === 0 || keys[rows - 1] !== mask);
}

/** False if every group has a value. */
export function readExtremes(cells: usize, stride: i32, isLeast: bool, count: i32, keys: Longs, nulls: Bytes): bool {
  let hasNulls = false;
  for (let group = 0; group < count; group++) {
    const bits = cellAt<Longs>(cells, stride, group)[0];
    nulls[group] = <u8>(bits === 0);
    if (bits === 0) hasNulls = true;
    keys[group] = bits === 0 ? 0 : bits ^ extremeMask(isLeast);
  }
  return hasNulls;
}

@unmanaged
class Bits {
  count: f64;
  bits: i64;
}

/** Combines by XOR, or else by OR. `flip` is XORed into each value first: all ones makes an AND's complement. */
export function combineBits(cells: usize, stride: i32, groups: Ints, values: Longs, flip: i64, isXor: bool, rows: i32): void {
  for (let row = 0; row < rows; row++) {
    const cell = cellAt<Bits>(cells, stride, groups[row]);
    const bits = values[row] ^ flip;
    cell.count += 1;
    cell.bits = isXor ? cell.bits ^ bits : cell.bits | bits;
  }
}

export function addDoubles(sums: Doubles, terms: Doubles, groups: i32): void {
  for (let group = 0; group < groups; group += 2) storeLanes(sums, group, f64x2.add(loadLanes(sums, group), loadLanes(terms, group)));
}

export function divideByCounts(sums: Doubles, counts: Doubles, groups: i32): void {
  for (let group = 0; group < groups; group += 2) storeLanes(sums, group, f64x2.div(loadLanes(sums, group), loadLanes(counts, group)));
}

export function hasNonZero(values: Longs, count: i32): bool {
  let bits: i64 = 0;
  for (let i = 0; i < count; i++) bits |= values[i];
  return bits !== 0;
}

/** Flags the counts that are 0. False if there are none. */
export function flagEmpty(counts: Doubles, groups: i32, nulls: Bytes): bool {
  let any = 0;
  for (let group = 0; group < groups; group++) {
    const isEmpty = <i32>(counts[group] === 0);
    nulls[group] = <u8>isEmpty;
    any |= isEmpty;
  }
  return any !== 0;
}
