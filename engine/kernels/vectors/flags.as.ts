// Flags are a byte for each row, 0 or 1. These loops take sixteen at a time.
import { byteLanes, loadLanes, storeLanes } from '../lanes.as';
import { Bytes, Ints, Words } from '../span.as';
import { listSixteen } from './listing.as';

export function eitherFlags(a: Bytes, b: Bytes, rows: i32, to: Bytes): void {
  for (let row = 0; row < rows; row += 16) storeLanes(to, row, v128.or(loadLanes(a, row), loadLanes(b, row)));
}

export function flipFlags(from: Bytes, rows: i32, to: Bytes): void {
  for (let row = 0; row < rows; row += 16) storeLanes(to, row, v128.xor(loadLanes(from, row), i8x16.splat(1)));
}

/**
 * Makes a selection vector, and gives its length. In plain form:
 * `if (flags[row] === wanted && !nulls?.[row]) listed[count++] = row`.
 */
export function listFlagged(flags: Bytes, wanted: i32, nulls: Bytes | null, rows: i32, listed: Ints): i32 {
  const wanteds = i8x16.splat(<i8>wanted);
  let count = 0;
  for (let row = 0; row < rows; row += 16) {
    count = listSixteen(i8x16.bitmask(i8x16.eq(loadLanes(flags, row), wanteds)), nulls, row, rows, listed, count);
  }
  return count;
}

/** Writes `word` in each flagged row. */
export function fillFlagged(flags: Bytes, rows: i32, word: i32, lane: Ints): void {
  const words = i32x4.splat(word);
  for (let row = 0; row < rows; row += 4) {
    storeLanes(lane, row, v128.bitselect(words, loadLanes(lane, row), i32x4.neg(byteLanes(flags, row))));
  }
}

/** For the listed rows of an AND or an OR: missing if the right side is, or if the left is and `values` are not `decisive`. */
export function connectNulls(rows: Ints, count: i32, left: Bytes | null, right: Bytes | null, values: Bytes, decisive: i32, nulls: Bytes): void {
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    const isOpen = changetype<usize>(left) ? changetype<Bytes>(left)[row] & (values[row] ^ <u8>decisive) : 0;
    nulls[row] = (changetype<usize>(right) ? changetype<Bytes>(right)[i] : 0) | isOpen;
  }
}

export function hasFlag(flags: Bytes, rows: i32): bool {
  for (let row = 0; row < rows; row += 16) {
    const bits = i8x16.bitmask(i8x16.neg(loadLanes(flags, row)));
    if (bits !== 0) return row + ctz(bits) < rows;
  }
  return false;
}

/** The rows that are flagged and not missing, as a bitmap of zeros that has room for them. */
export function flagsToBits(flags: Bytes, nulls: Bytes | null, rows: i32, words: Words): void {
  for (let row = 0; row < rows; row += 16) {
    let lanes = loadLanes(flags, row);
    if (changetype<usize>(nulls)) lanes = v128.andnot(lanes, loadLanes(changetype<Bytes>(nulls), row));
    words[row >> 5] |= (i8x16.bitmask(i8x16.neg(lanes)) & ((1 << min(rows - row, 16)) - 1)) << row;
  }
}

/** An AND, which 0 decides, or an OR, which 1 does, of two sides without missing values. */
export function connectFlags(a: Bytes, b: Bytes, decisive: bool, rows: i32, to: Bytes): void {
  if (decisive) eitherFlags(a, b, rows, to);
  else for (let row = 0; row < rows; row += 16) storeLanes(to, row, v128.and(loadLanes(a, row), loadLanes(b, row)));
}

export function flagRows(rows: Ints, count: i32, flags: Bytes): void {
  for (let i = 0; i < count; i++) flags[rows[i]] = 1;
}
