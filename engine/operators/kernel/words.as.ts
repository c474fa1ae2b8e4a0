// Key columns as lanes of words.
import { byteLanes, highHalves, loadLanes, lowHalves, storeLanes } from '../../kernels/lanes.as';
import { Bytes, Doubles, Ints, Longs } from '../../kernels/span.as';
import { fillFlagged } from '../../kernels/vectors/flags.as';

export const NULL_WORD = i32.MIN_VALUE;
const UNKNOWN_WORD = NULL_WORD + 1;
/** Words from here up are integers themselves. Those below count down through a table. */
const LEAST_INLINE = -0x40000000;

export function markNulls(nulls: Bytes, rows: i32, lane: Ints): void {
  fillFlagged(nulls, rows, NULL_WORD, lane);
}

/** False if no row is missing. */
export function decodeNulls(lane: Ints, rows: i32, nulls: Bytes): bool {
  let any = 0;
  for (let row = 0; row < rows; row++) {
    const isNull = <i32>(lane[row] === NULL_WORD);
    nulls[row] = <u8>isNull;
    any |= isNull;
  }
  return any !== 0;
}

export function decodeCodes(lane: Ints, rows: i32, codes: Ints): void {
  const ones = i32x4.splat(1);
  for (let row = 0; row < rows; row += 4) {
    storeLanes(codes, row, i32x4.sub(i32x4.max_s(loadLanes(lane, row), ones), ones));
  }
}

/** Writes integers as their own words. False if some value is not one. */
export function inlineWords(values: Longs, rows: i32, lane: Ints): bool {
  const leasts = i32x4.splat(LEAST_INLINE);
  let misfits = i32x4.splat(0);
  let row = 0;
  for (; row + 4 <= rows; row += 4) {
    const a = loadLanes(values, row);
    const b = loadLanes(values, row + 2);
    const words = lowHalves(a, b);
    // A value fits in its lower half if the upper half only repeats that half's sign.
    misfits = v128.or(misfits, v128.or(v128.xor(highHalves(a, b), i32x4.shr_s(words, 31)), i32x4.lt_s(words, leasts)));
    storeLanes(lane, row, words);
  }
  for (; row < rows; row++) {
    if (values[row] < LEAST_INLINE || values[row] > i32.MAX_VALUE) return false;
    lane[row] = <i32>values[row];
  }
  return !v128.any_true(misfits);
}

/** `orderedBits` of each value. `bits` may be `values`. */
export function doublesToBits(values: Doubles, rows: i32, bits: Longs): void {
  const zeros = f64x2.splat(0);
  const nans = i64x2.splat(0x7ff8000000000000);
  
  for (let row = 0; row < rows; row += 2) {
    const pair = f64x2.add(loadLanes(values, row), zeros);
    const flips = i64x2.shr_u(f64x2.lt(pair, zeros), 1);
    const plain = v128.bitselect(pair, nans, f64x2.eq(pair, pair));
    storeLanes(bits, row, v128.xor(plain, flips));
  }
}

/**
 * Lists the rows whose values need a table, with the values' halves as two lanes, and counts them.
 * Missing rows need none; nor do small values if `inlines`, as they are written as their own words.
 */
export function pickWide(
  values: Longs,
  nulls: Bytes | null,
  rows: i32,
  inlines: bool,
  lane: Ints,
  halves: Ints,
  pitch: i32,
  wideRows: Ints,
): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const value = values[row];
    const isInline = <i32>inlines & <i32>(value >= LEAST_INLINE) & <i32>(value <= i32.MAX_VALUE);
    lane[row] = <i32>value;
    halves[count] = <i32>value;
    halves[pitch + count] = <i32>(value >> 32);
    wideRows[count] = row;
    count += <i32>((isInline | (changetype<usize>(nulls) ? changetype<Bytes>(nulls)[row] : 0)) === 0);
  }
  return count;
}

/** Writes the words for places in the table of wide values; -1 is a value that is not there. */
export function wideWords(ids: Ints, rows: Ints, count: i32, lane: Ints): void {
  for (let i = 0; i < count; i++) lane[rows[i]] = select(UNKNOWN_WORD, LEAST_INLINE - 1 - ids[i], ids[i] < 0);
}

export function decodeWide(lane: Ints, rows: i32, table: Ints, values: Longs): void {
  for (let row = 0; row < rows; row++) {
    const word = lane[row];
    if (word >= LEAST_INLINE) values[row] = word;
    else values[row] = word === NULL_WORD ? 0 : changetype<Longs>(table)[LEAST_INLINE - 1 - word];
  }
}

/** Undoes `doublesToBits`, in place. */
export function bitsToDoubles(bits: Longs, rows: i32): void {
  for (let row = 0; row < rows; row++) bits[row] ^= (bits[row] >> 63) & i64.MAX_VALUE;
}

/** In place of an upper half that is `NULL_WORD`, or is this. */
const MARK = NULL_WORD + 1;

/** Writes each key's halves, or zeros for a missing one. True if some key was given the mark. */
export function splitKeys(keys: Longs, nulls: Bytes | null, rows: i32, highs: Ints, lows: Ints): bool {
  const marks = i32x4.splat(MARK);
  let least = i32x4.splat(0);
  for (let row = 0; row < rows; row += 4) {
    const a = loadLanes(keys, row);
    const b = loadLanes(keys, row + 2);
    let isKept = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(rows - row));
    if (changetype<usize>(nulls)) isKept = v128.andnot(isKept, i32x4.neg(byteLanes(changetype<Bytes>(nulls), row)));
    const upper = v128.and(i32x4.max_s(highHalves(a, b), marks), isKept);
    least = i32x4.min_s(least, upper);
    storeLanes(highs, row, upper);
    storeLanes(lows, row, v128.and(lowHalves(a, b), isKept));
  }
  return v128.any_true(i32x4.eq(least, marks));
}

export function listMarked(highs: Ints, rows: i32, listed: Ints): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    listed[count] = row;
    count += <i32>(highs[row] === MARK);
  }
  return count;
}

export function joinKeys(highs: Ints, lows: Ints, rows: i32, keys: Longs): void {
  for (let row = 0; row < rows; row += 4) {
    const upper = loadLanes(highs, row);
    const lower = loadLanes(lows, row);
    storeLanes(keys, row, v128.shuffle<i32>(lower, upper, 0, 4, 1, 5));
    storeLanes(keys, row + 2, v128.shuffle<i32>(lower, upper, 2, 6, 3, 7));
  }
}

/** Both halves of each key, as they are. */
export function keyHalves(keys: Longs, rows: i32, lows: Ints, highs: Ints): void {
  for (let row = 0; row < rows; row += 4) {
    const a = loadLanes(keys, row);
    const b = loadLanes(keys, row + 2);
    storeLanes(lows, row, lowHalves(a, b));
    storeLanes(highs, row, highHalves(a, b));
  }
}
