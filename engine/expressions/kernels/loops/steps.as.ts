// Loops over integers and flags, for dates, IN, CASE, AND and OR.
import { byteLanes, highHalves, loadLanes, ROUNDER, storeLanes } from '../../../kernels/lanes.as';
import { Bytes, Longs } from '../../../kernels/span.as';

/** `floor(value / unit)`, within its `cycle` unless that is 0, times `factor`. Values must be below 2^53, and `unit` at least 4. */
export function countSteps(values: Longs, rows: i32, unit: f64, cycle: f64, factor: i64, out: Longs): void {
  const units = f64x2.splat(unit);
  const cycles = f64x2.splat(cycle);
  const factors = i64x2.splat(factor);
  const rounder = f64x2.splat(ROUNDER);
  const ones = f64x2.splat(1);
  const wordSize = f64x2.splat(4294967296);
  const lowBits = i64x2.splat(0xffffffff);
  for (let row = 0; row < rows; row += 2) {
    const given = loadLanes(values, row);
    const lower = f64x2.sub(i64x2.add(v128.and(given, lowBits), rounder), rounder);
    const pair = f64x2.add(f64x2.mul(f64x2.convert_low_i32x4_s(highHalves(given, given)), wordSize), lower);
    let steps = f64x2.floor(f64x2.div(pair, units));
    // A quotient just under a whole number may have been rounded up to it.
    steps = f64x2.sub(steps, v128.and(f64x2.gt(f64x2.mul(steps, units), pair), ones));
    if (cycle > 0) steps = f64x2.sub(steps, f64x2.mul(f64x2.floor(f64x2.div(steps, cycles)), cycles));
    storeLanes(out, row, i64x2.mul(i64x2.sub(f64x2.add(steps, rounder), rounder), factors));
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

/** 1 where a condition is `wanted` and not missing. */
export function flagOutcome(values: Bytes, nulls: Bytes | null, wanted: u8, rows: i32, out: Bytes): void {
  for (let row = 0; row < rows; row += 16) {
    const flags = v128.xor(loadLanes(values, row), i8x16.splat(wanted ^ 1));
    storeLanes(out, row, changetype<usize>(nulls) ? v128.andnot(flags, loadLanes(changetype<Bytes>(nulls), row)) : flags);
  }
}
