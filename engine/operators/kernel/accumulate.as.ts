// Each aggregate keeps one record, its cell, per group. Rows that an aggregate skips have the group
// -1, whose cell lies before the first and is never read, so these loops need no branch for them.
import { Bytes, Doubles, fromOrderedBits, Ints, Longs, orderedBits, recordAt } from './span.as';

/** Gives the group -1 to the rows whose flag is `skipped`. */
export function skipRows(groups: Ints, flags: Bytes, skipped: i32, rows: i32, kept: Ints): void {
  for (let row = 0; row < rows; row++) kept[row] = groups[row] | -(<i32>(flags[row] === skipped));
}

export function countRows(cells: Doubles, groups: Ints, rows: i32): void {
  for (let row = 0; row < rows; row++) cells[groups[row]] += 1;
}

/** Adds to one field of cells that are `stride` fields apart. */
export function addToField(field: Doubles, stride: i32, groups: Ints, values: Doubles, rows: i32): void {
  for (let row = 0; row < rows; row++) field[groups[row] * stride] += values[row];
}

@unmanaged
class IntegerSum {
  count: f64;
  sum: f64;
}

/** Stops at the first row that would take a sum past 2^53, counted but not added, and gives it. */
export function sumIntegers(
  cells: usize,
  groups: Ints,
  values: Doubles,
  weight: f64,
  start: i32,
  rows: i32,
): i32 {
  for (let row = start; row < rows; row++) {
    const cell = recordAt<IntegerSum>(cells, groups[row]);
    // One vector operation for: cell.count += weight; cell.sum += values[row]
    const next = f64x2.add(v128.load(changetype<usize>(cell)), f64x2(weight, values[row]));
    if (abs(f64x2.extract_lane(next, 1)) <= f64.MAX_SAFE_INTEGER) {
      v128.store(changetype<usize>(cell), next);
    } else if (groups[row] >= 0) {
      cell.count += weight;
      return row;
    }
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
  groups: Ints,
  values: Doubles,
  weight: f64,
  start: i32,
  rows: i32,
): i32 {
  for (let row = start; row < rows; row++) {
    const cell = recordAt<NumberSum>(cells, groups[row]);
    const value = values[row];
    const high = cell.high + value;
    const added = high - cell.high;
    const error = cell.high - (high - added) + (value - added);
    const low = cell.low + error;
    cell.count += weight;
    if (low - cell.low === error && low - error === cell.low) {
      cell.high = high;
      cell.low = low;
    } else if (!isFinite(cell.high) || !isFinite(value)) cell.high = high;
    else if (groups[row] >= 0) return row;
  }
  return rows;
}

/** A cell holds the greatest of its values' bits, in an order that makes 0 mean no value yet. */
function extremeMask(isLeast: bool): i64 {
  return isLeast ? i64.MAX_VALUE : i64.MIN_VALUE;
}

export function keepExtremes(cells: Longs, groups: Ints, values: Doubles, isLeast: bool, rows: i32): void {
  const mask = extremeMask(isLeast);
  for (let row = 0; row < rows; row++) {
    const group = groups[row];
    cells[group] = max<u64>(cells[group], orderedBits(values[row]) ^ mask);
  }
}

/** Turns the cells into their values. False if every group has one. */
export function readExtremes(cells: Longs, isLeast: bool, count: i32, nulls: Bytes): bool {
  let hasNulls = false;
  for (let group = 0; group < count; group++) {
    nulls[group] = <u8>(cells[group] === 0);
    if (cells[group] === 0) hasNulls = true;
    else changetype<Doubles>(cells)[group] = fromOrderedBits(cells[group] ^ extremeMask(isLeast));
  }
  return hasNulls;
}
