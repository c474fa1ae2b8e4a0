// Key columns as words. `words` points at the first row's word, and rows are `width` words apart.
import { Bytes, Doubles, Ints, Longs, orderedBits } from './span.as';

export const NULL_WORD = i32.MIN_VALUE;
const UNKNOWN_WORD = NULL_WORD + 1;
/** Words from here up are integers themselves. Those below count down through a table. */
const LEAST_INLINE = -0x40000000;

export function markNulls(nulls: Bytes, rows: i32, words: Ints, width: i32): void {
  for (let row = 0; row < rows; row++) {
    words[row * width] = select(NULL_WORD, words[row * width], nulls[row]);
  }
}

/** False if no row is missing. */
export function decodeNulls(words: Ints, width: i32, rows: i32, nulls: Bytes): bool {
  let any = 0;
  for (let row = 0; row < rows; row++) {
    const isNull = <i32>(words[row * width] === NULL_WORD);
    nulls[row] = <u8>isNull;
    any |= isNull;
  }
  return any !== 0;
}

export function codeWords(codes: Ints, rows: i32, numbers: Ints, words: Ints, width: i32): void {
  for (let row = 0; row < rows; row++) words[row * width] = numbers[codes[row]];
}

export function decodeCodes(words: Ints, width: i32, rows: i32, codes: Ints): void {
  for (let row = 0; row < rows; row++) codes[row] = max(words[row * width], 1) - 1;
}

/** Writes integers as their own words. False if some value is not one. */
export function inlineWords(values: Doubles, rows: i32, words: Ints, width: i32): bool {
  const least = f64x2.splat(LEAST_INLINE);
  const most = f64x2.splat(i32.MAX_VALUE);
  // Adding 1.5 * 2^52 leaves an integer in the low bits.
  const shifter = f64x2.splat(6755399441055744);
  let fits = i32x4.splat(-1);
  let row = 0;
  for (; row + 1 < rows; row += 2) {
    const pair = v128.load(changetype<usize>(values) + ((<usize>row) << 3));
    fits = v128.and(fits, v128.and(f64x2.ge(pair, least), f64x2.le(pair, most)));
    const shifted = f64x2.add(pair, shifter);
    words[row * width] = i32x4.extract_lane(shifted, 0);
    words[(row + 1) * width] = i32x4.extract_lane(shifted, 2);
  }
  if (row < rows) {
    words[row * width] = <i32>values[row];
    if (!(values[row] >= LEAST_INLINE && values[row] <= i32.MAX_VALUE)) return false;
  }
  return i32x4.all_true(fits);
}

export function doublesToLongs(values: Doubles, rows: i32, longs: Longs): void {
  for (let row = 0; row < rows; row++) longs[row] = <i64>values[row];
}

export function doublesToBits(values: Doubles, rows: i32, bits: Longs): void {
  for (let row = 0; row < rows; row++) bits[row] = orderedBits(values[row]);
}

/**
 * Moves the values that need a table to the front, lists their rows, and counts them. Missing rows
 * need none; nor do small values if `inlines`, as they are written as their own words.
 */
export function pickWide(
  values: Longs,
  nulls: Bytes,
  rows: i32,
  inlines: bool,
  words: Ints,
  width: i32,
  wideRows: Ints,
): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const value = values[row];
    const isInline = <i32>inlines & <i32>(value >= LEAST_INLINE) & <i32>(value <= i32.MAX_VALUE);
    words[row * width] = <i32>value;
    values[count] = value;
    wideRows[count] = row;
    count += <i32>((isInline | (changetype<usize>(nulls) ? nulls[row] : 0)) === 0);
  }
  return count;
}

/** Writes the words for places in the table of wide values; -1 is a value that is not there. */
export function wideWords(ids: Ints, rows: Ints, count: i32, words: Ints, width: i32): void {
  for (let i = 0; i < count; i++) {
    words[rows[i] * width] = select(UNKNOWN_WORD, LEAST_INLINE - 1 - ids[i], ids[i] < 0);
  }
}

export function decodeWide(words: Ints, width: i32, rows: i32, table: Ints, values: Longs): void {
  for (let row = 0; row < rows; row++) {
    const word = words[row * width];
    if (word >= LEAST_INLINE) values[row] = word;
    else values[row] = word === NULL_WORD ? 0 : changetype<Longs>(table)[LEAST_INLINE - 1 - word];
  }
}

/** Undoes `doublesToBits`, in place. */
export function bitsToDoubles(bits: Longs, rows: i32): void {
  for (let row = 0; row < rows; row++) bits[row] ^= (bits[row] >> 63) & i64.MAX_VALUE;
}

/** False if some value is past 2^53. */
export function longsToDoubles(longs: Longs, rows: i32, values: Doubles): bool {
  for (let row = 0; row < rows; row++) {
    values[row] = <f64>longs[row];
    if (abs(values[row]) > f64.MAX_SAFE_INTEGER) return false;
  }
  return true;
}
