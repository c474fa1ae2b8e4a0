// Flags are a byte for each row, 0 or 1. These loops take sixteen at a time.
import { loadLanes, storeLanes } from '../lanes.as';
import { Bytes, Ints } from '../span.as';

export function eitherFlags(a: Bytes, b: Bytes, rows: i32, to: Bytes): void {
  for (let row = 0; row < rows; row += 16) storeLanes(to, row, v128.or(loadLanes(a, row), loadLanes(b, row)));
}

export function flipFlags(from: Bytes, rows: i32, to: Bytes): void {
  for (let row = 0; row < rows; row += 16) storeLanes(to, row, v128.xor(loadLanes(from, row), i8x16.splat(1)));
}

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

/**
 * Makes a selection vector, and gives its length. In plain form:
 * `if (flags[row] === wanted && !nulls?.[row]) listed[count++] = row`.
 */
export function listFlagged(flags: Bytes, wanted: i32, nulls: Bytes | null, rows: i32, listed: Ints): i32 {
  const wanteds = i8x16.splat(<i8>wanted);
  let count = 0;
  for (let row = 0; row < rows; row += 16) {
    let bits = i8x16.bitmask(i8x16.eq(loadLanes(flags, row), wanteds));
    if (changetype<usize>(nulls)) bits &= ~i8x16.bitmask(i8x16.neg(loadLanes(changetype<Bytes>(nulls), row)));
    if (rows - row < 16) bits &= (1 << (rows - row)) - 1;
    count = listEight(bits >> 8, row + 8, listed, listEight(bits & 0xff, row, listed, count));
  }
  return count;
}
