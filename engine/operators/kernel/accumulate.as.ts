// Each aggregate keeps a cell per group, and its cells are `stride` bytes apart. Rows that an aggregate
// skips have the group -1, whose cell lies before the first and is never read, so these loops need no
// branch for them.
import { byteLanes, loadLanes, storeLanes } from './lanes.as';
import { Bytes, cellAt, Doubles, fromOrderedBits, Ints, Longs } from './span.as';
import { doublesToBits } from './words.as';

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

export function sumMagnitudes(values: Doubles, rows: i32): f64 {
  let first = f64x2.splat(0);
  let second = first;
  let row = 0;
  for (; row + 4 <= rows; row += 4) {
    first = f64x2.add(first, f64x2.abs(loadLanes(values, row)));
    second = f64x2.add(second, f64x2.abs(loadLanes(values, row + 2)));
  }
  const both = f64x2.add(first, second);
  let total = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  for (; row < rows; row++) total += abs(values[row]);
  return total;
}

/** As `sumIntegers`, where no sum can reach 2^53. */
export function sumSmallIntegers(cells: usize, stride: i32, groups: Ints, values: Doubles, weight: f64, rows: i32): void {
  const weights = f64x2.splat(weight);
  for (let row = 0; row < rows; row++) {
    const cell = cellAt<usize>(cells, stride, groups[row]);
    // One vector operation for: cell.count += weight; cell.sum += values[row]
    v128.store(cell, f64x2.add(v128.load(cell), f64x2.replace_lane(weights, 1, values[row])));
  }
}

@unmanaged
class IntegerSum {
  count: f64;
  sum: f64;
}

/** Stops at the first row that would take a sum past 2^53, counted but not added, and gives it. */
export function sumIntegers(
  cells: usize,
  stride: i32,
  groups: Ints,
  values: Doubles,
  weight: f64,
  start: i32,
  rows: i32,
): i32 {
  for (let row = start; row < rows; row++) {
    const cell = cellAt<IntegerSum>(cells, stride, groups[row]);
    const sum = cell.sum + values[row];
    cell.count += weight;
    if (abs(sum) <= f64.MAX_SAFE_INTEGER) cell.sum = sum;
    else if (groups[row] >= 0) return row;
  }
  return rows;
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

/** A cell holds the greatest of its values' bits, in an order that makes 0 mean no value yet. */
function extremeMask(isLeast: bool): i64 {
  return isLeast ? i64.MAX_VALUE : i64.MIN_VALUE;
}

export function keepExtremes(
  cells: usize,
  stride: i32,
  groups: Ints,
  values: Doubles,
  isLeast: bool,
  rows: i32,
  spare: Longs,
): void {
  doublesToBits(values, rows, extremeMask(isLeast), spare);
  for (let row = 0; row < rows; row++) {
    const cell = cellAt<Longs>(cells, stride, groups[row]);
    cell[0] = max<u64>(cell[0], spare[row]);
  }
}

/** False if every group has a value. */
export function readExtremes(cells: usize, stride: i32, isLeast: bool, count: i32, values: Doubles, nulls: Bytes): bool {
  let hasNulls = false;
  for (let group = 0; group < count; group++) {
    const bits = cellAt<Longs>(cells, stride, group)[0];
    nulls[group] = <u8>(bits === 0);
    if (bits === 0) hasNulls = true;
    values[group] = bits === 0 ? 0 : fromOrderedBits(bits ^ extremeMask(isLeast));
  }
  return hasNulls;
}
