// Loops over integers and flags, for dates, IN, CASE, AND and OR.
import { byteLanes, loadLanes, ROUNDER, storeLanes } from '../../../kernels/lanes.as';
import { Bytes, Longs } from '../../../kernels/span.as';

/** `floor(value / unit)`, within its `cycle` unless that is 0, times `factor`. Values must be below 2^53. */
export function countSteps(values: Longs, rows: i32, unit: f64, cycle: f64, factor: f64, out: Longs): void {
  const units = f64x2.splat(unit);
  const cycles = f64x2.splat(cycle);
  const factors = f64x2.splat(factor);
  const rounder = f64x2.splat(ROUNDER);
  let seen = i64x2.splat(0);
  let row = 0;
  // From 1970 to 2041, converting takes one addition, and a quotient is too small to be rounded up.
  for (; row + 2 <= rows; row += 2) {
    const given = loadLanes(values, row);
    seen = v128.or(seen, given);
    let steps = f64x2.floor(f64x2.div(f64x2.sub(i64x2.add(given, rounder), rounder), units));
    if (cycle > 0) steps = f64x2.sub(steps, f64x2.mul(f64x2.floor(f64x2.div(steps, cycles)), cycles));
    storeLanes(out, row, i64x2.sub(f64x2.add(f64x2.mul(steps, factors), rounder), rounder));
  }
  if (v128.any_true(i64x2.shr_u(seen, 51))) row = 0;
  for (; row < rows; row++) {
    const value = <f64>values[row];
    let steps = floor(value / unit);
    // A quotient just under a whole number may have been rounded up to it.
    steps -= <f64>(steps * unit > value);
    if (cycle > 0) steps -= floor(steps / cycle) * cycle;
    out[row] = <i64>(steps * factor);
  }
}

/** Flags the values that are among `count` ascending members, by a search without branches. */
export function flagMembers(values: Longs, rows: i32, members: Longs, count: i32, out: Bytes): void {
  for (let row = 0; row < rows; row++) {
    const value = values[row];
    let at = 0;
    for (let left = count; left > 1; left -= left >> 1) at += (left >> 1) & -<i32>(members[at + (left >> 1)] <= value);
    out[row] = <u8>(members[at] === value);
  }
}

/** Where the condition is true, takes the 64-bit value of `chosen` in place of that in `out`. A step of 0 repeats one. */
export function chooseValues(flags: Bytes, chosen: usize, step: u32, rows: i32, out: Longs): void {
  for (let row = 0; row < rows; row += 4, chosen += step * 2) {
    const four = i32x4.neg(byteLanes(flags, row));
    storeLanes(out, row, v128.bitselect(v128.load(chosen), loadLanes(out, row), i64x2.extend_low_i32x4_s(four)));
    storeLanes(out, row + 2, v128.bitselect(v128.load(chosen + step), loadLanes(out, row + 2), i64x2.extend_high_i32x4_s(four)));
  }
}

/** As `chooseValues`, for the flags of missing values. */
export function chooseNulls(flags: Bytes, chosen: Bytes | null, rows: i32, out: Bytes): void {
  for (let row = 0; row < rows; row += 16) {
    const taken = changetype<usize>(chosen) ? loadLanes(changetype<Bytes>(chosen), row) : i8x16.splat(0);
    storeLanes(out, row, v128.bitselect(taken, loadLanes(out, row), loadLanes(flags, row)));
  }
}

/** 1 where a condition is `wanted` and not missing. */
export function flagOutcome(values: Bytes, nulls: Bytes | null, wanted: u8, rows: i32, out: Bytes): void {
  for (let row = 0; row < rows; row += 16) {
    const flags = v128.xor(loadLanes(values, row), i8x16.splat(wanted ^ 1));
    storeLanes(out, row, changetype<usize>(nulls) ? v128.andnot(flags, loadLanes(changetype<Bytes>(nulls), row)) : flags);
  }
}
