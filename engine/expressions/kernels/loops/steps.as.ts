// Loops over integers and flags, for dates, IN, CASE, AND and OR.
import { loadLanes, storeLanes } from '../../../kernels/lanes.as';
import { Bytes, Longs } from '../../../kernels/span.as';

/** `floor(value / unit)`, within its `cycle` unless that is 0, times `factor`. Values must be below 2^53. */
export function countSteps(values: Longs, rows: i32, unit: f64, cycle: f64, factor: f64, out: Longs): void {
  const units = f64x2.splat(unit);
  const cycles = f64x2.splat(cycle);
  for (let row = 0; row < rows; row += 2) {
    const pair = f64x2(<f64>values[row], <f64>values[min(row + 1, rows - 1)]);
    let steps = f64x2.floor(f64x2.div(pair, units));
    // A quotient just under a whole number may have been rounded up to it.
    steps = f64x2.sub(steps, v128.and(f64x2.gt(f64x2.mul(steps, units), pair), f64x2.splat(1)));
    if (cycle > 0) steps = f64x2.sub(steps, f64x2.mul(f64x2.floor(f64x2.div(steps, cycles)), cycles));
    out[row] = <i64>(f64x2.extract_lane(steps, 0) * factor);
    if (row + 1 < rows) out[row + 1] = <i64>(f64x2.extract_lane(steps, 1) * factor);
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
  for (let row = 0; row < rows; row += 2, chosen += step) {
    const pair = i64x2.neg(i64x2(flags[row], flags[min(row + 1, rows - 1)]));
    storeLanes(out, row, v128.bitselect(v128.load(chosen), loadLanes(out, row), pair));
  }
}

/** 1 where a condition is `wanted` and not missing. */
export function flagOutcome(values: Bytes, nulls: Bytes | null, wanted: u8, rows: i32, out: Bytes): void {
  for (let row = 0; row < rows; row += 16) {
    const flags = v128.xor(loadLanes(values, row), i8x16.splat(wanted ^ 1));
    storeLanes(out, row, changetype<usize>(nulls) ? v128.andnot(flags, loadLanes(changetype<Bytes>(nulls), row)) : flags);
  }
}
