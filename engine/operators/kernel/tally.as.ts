// Totals of one batch, where it has few groups. Rows of a group follow each other closely then, and each
// addition would wait for the one before; so a group has four lanes, and a row adds to the next in turn.
//
//   lanes = for each group, from the skipped rows' -1 on: four lanes of 16 bytes
//
// Without `groups`, every row is of group 0.
import { loadLanes } from '../../kernels/lanes.as';
import { Doubles, Ints, Longs } from '../../kernels/span.as';

// @ts-expect-error: a decorator of AssemblyScript
@inline
function laneOf(lanes: usize, group: i32, lane: i32): usize {
  return lanes + 64 + <usize>(group * 64 + lane * 16);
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
function addAll(groups: Ints, values: Longs | null, rows: i32, lanes: usize): void {
  const amounts = changetype<Longs>(values);
  const counts = changetype<usize>(values) === 0;
  let row = 0;
  for (; row + 4 <= rows; row += 4) {
    addLong(laneOf(lanes, groups[row], 0), counts ? 1 : amounts[row]);
    addLong(laneOf(lanes, groups[row + 1], 1), counts ? 1 : amounts[row + 1]);
    addLong(laneOf(lanes, groups[row + 2], 2), counts ? 1 : amounts[row + 2]);
    addLong(laneOf(lanes, groups[row + 3], 3), counts ? 1 : amounts[row + 3]);
  }
  for (; row < rows; row++) addLong(laneOf(lanes, groups[row], 0), counts ? 1 : amounts[row]);
}

/** The sum of each group's values, none of which may wrap; without `values`, its rows. */
export function tallyLongs(groups: Ints | null, values: Longs | null, rows: i32, lanes: usize, count: i32, totals: Longs): void {
  memory.fill(lanes, 0, (count + 1) * 64);
  if (changetype<usize>(groups) && changetype<usize>(values)) addAll(changetype<Ints>(groups), values, rows, lanes);
  else if (changetype<usize>(groups)) addAll(changetype<Ints>(groups), null, rows, lanes);
  else if (!changetype<usize>(values)) addLong(laneOf(lanes, 0, 0), rows);
  else {
    let sums = i64x2.splat(0);
    for (let row = 0; row + 2 <= rows; row += 2) sums = i64x2.add(sums, loadLanes(changetype<Longs>(values), row));
    addLong(laneOf(lanes, 0, 0), i64x2.extract_lane(sums, 0) + i64x2.extract_lane(sums, 1) + (rows & 1 ? changetype<Longs>(values)[rows - 1] : 0));
  }
  for (let group = 0; group < count; group++) {
    const at = laneOf(lanes, group, 0);
    totals[group] = load<i64>(at) + load<i64>(at, 16) + load<i64>(at, 32) + load<i64>(at, 48);
  }
}

/** No value's size is more than 2 to this. */
function exponentAbove(values: Doubles, rows: i32): i32 {
  const sizeBits = i64x2.splat(i64.MAX_VALUE);
  let most = v128.and(f64x2.splat(values[rows - 1]), sizeBits);
  for (let row = 0; row + 2 <= rows; row += 2) most = i32x4.max_u(most, v128.and(loadLanes(values, row), sizeBits));
  return (max(i32x4.extract_lane(most, 1), i32x4.extract_lane(most, 3)) >> 20) - 1022;
}

/** Adding it, and taking it off again, rounds a number of less than 2^(exponent - 1) to 52 bits below that. */
function rounderAt(exponent: i32): v128 {
  return i64x2.splat((<i64>(exponent + 1023) << 52) | (<i64>1 << 51));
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
  const owners = changetype<Ints>(groups);
  memory.fill(lanes, 0, (count + 1) * 64);
  let isLost = i64x2.splat(0);
  let highSums = f64x2.splat(0);
  let lowSums = highSums;
  for (let row = 0; row < rows; row += 2) {
    const isPair = row + 1 < rows;
    const pair = isPair ? loadLanes(values, row) : f64x2(values[row], 0);
    const high = f64x2.sub(f64x2.add(pair, coarse), coarse);
    const low = f64x2.sub(pair, high);
    isLost = v128.or(isLost, f64x2.ne(f64x2.sub(f64x2.add(low, fine), fine), low));
    if (changetype<usize>(groups)) {
      addPair(laneOf(lanes, owners[row], row & 2), v128.shuffle<f64>(high, low, 0, 2));
      if (isPair) addPair(laneOf(lanes, owners[row + 1], (row & 2) + 1), v128.shuffle<f64>(high, low, 1, 3));
    } else {
      highSums = f64x2.add(highSums, high);
      lowSums = f64x2.add(lowSums, low);
    }
  }
  addPair(laneOf(lanes, 0, 0), f64x2.add(v128.shuffle<f64>(highSums, lowSums, 0, 2), v128.shuffle<f64>(highSums, lowSums, 1, 3)));
  for (let group = 0; group < count; group++) {
    const at = laneOf(lanes, group, 0);
    const total = f64x2.add(f64x2.add(v128.load(at), v128.load(at, 16)), f64x2.add(v128.load(at, 32), v128.load(at, 48)));
    highs[group] = f64x2.extract_lane(total, 0);
    lows[group] = f64x2.extract_lane(total, 1);
  }
  return !v128.any_true(isLost);
}
