// The end of every loop that makes a selection vector: sixteen rows' outcomes, as bits, become rows.
import { loadLanes, storeLanes } from '../lanes.as';
import { Bytes, Ints } from '../span.as';

/** Entry `m` lists the bits, of eight, that are set in `m`. */
const SET_BITS = memory.data(256 * 8, 8);
for (let bits: u32 = 1; bits < 256; bits++) {
  store<u64>(bits * 8, (load<u64>((bits & (bits - 1)) * 8, SET_BITS) << 8) | ctz(bits), SET_BITS);
}

/** Writes eight rows, of which only those with a bit count. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function listEight(bits: u32, first: i32, listed: Ints, count: i32): i32 {
  const lanes = v128.load8x8_u(bits * 8, SET_BITS);
  storeLanes(listed, count, i32x4.add(i32x4.extend_low_i16x8_u(lanes), i32x4.splat(first)));
  storeLanes(listed, count + 4, i32x4.add(i32x4.extend_high_i16x8_u(lanes), i32x4.splat(first)));
  return count + popcnt(bits);
}

/** Adds the rows from `row` on that have a bit, exist and are not missing. Gives the new count. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function listSixteen(bits: u32, nulls: Bytes | null, row: i32, rows: i32, listed: Ints, count: i32): i32 {
  if (changetype<usize>(nulls)) bits &= ~i8x16.bitmask(i8x16.neg(loadLanes(changetype<Bytes>(nulls), row)));
  if (rows - row < 16) bits &= (1 << (rows - row)) - 1;
  return listEight(bits >> 8, row + 8, listed, listEight(bits & 0xff, row, listed, count));
}
