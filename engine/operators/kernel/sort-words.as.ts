// Gives the items of each tie a word of their row's value. Words sort as the values do, most
// significant first. `flip` is 0 for ascending order and -1 for descending: it inverts every bit.
import { loadLanes } from '../../kernels/lanes.as';
import { itemOf } from './radix.as';
import { Bytes, Doubles, Ints, Longs, orderedBits } from '../../kernels/span.as';
import { doublesToBits } from './words.as';

export function byteWords(ties: Ints, items: Longs, values: Bytes, flip: i32): void {
  for (let tie = 0; tie < ties[0]; tie++) {
    for (let i = ties[tie * 2 + 1], end = ties[tie * 2 + 2]; i < end; i++) {
      const row = <i32>items[i];
      items[i] = itemOf(<i32>values[row] ^ flip, row);
    }
  }
}

export function intWords(ties: Ints, items: Longs, values: Ints, flip: i32): void {
  for (let tie = 0; tie < ties[0]; tie++) {
    for (let i = ties[tie * 2 + 1], end = ties[tie * 2 + 2]; i < end; i++) {
      const row = <i32>items[i];
      items[i] = itemOf(values[row] ^ flip, row);
    }
  }
}

/** The 32 bits from `shift` up of each key's distance from `least`. */
export function longWords(ties: Ints, items: Longs, keys: Longs, least: i64, shift: i32, flip: i32): void {
  for (let tie = 0; tie < ties[0]; tie++) {
    for (let i = ties[tie * 2 + 1], end = ties[tie * 2 + 2]; i < end; i++) {
      const row = <i32>items[i];
      items[i] = itemOf(<i32>((keys[row] - least) >>> shift) ^ i32.MIN_VALUE ^ flip, row);
    }
  }
}

/** The upper half of each value's ordered bits if `shift` is 32, and the lower if it is 0. */
export function doubleWords(ties: Ints, items: Longs, values: Doubles, shift: i32, flip: i32): void {
  for (let tie = 0; tie < ties[0]; tie++) {
    for (let i = ties[tie * 2 + 1], end = ties[tie * 2 + 2]; i < end; i++) {
      const row = <i32>items[i];
      items[i] = itemOf(<i32>((orderedBits(values[row]) ^ i64.MIN_VALUE) >>> shift) ^ i32.MIN_VALUE ^ flip, row);
    }
  }
}

/** Three bytes from `depth` on, then how many remain: 0 to 3, or 4 for more than these three. */
export function textWords(
  ties: Ints,
  items: Longs,
  codes: Ints,
  text: usize,
  offsets: Ints,
  depth: i32,
  flip: i32,
): void {
  for (let tie = 0; tie < ties[0]; tie++) {
    for (let i = ties[tie * 2 + 1], end = ties[tie * 2 + 2]; i < end; i++) {
      const row = <i32>items[i];
      const start = offsets[codes[row]] + depth;
      const left = min(offsets[codes[row] + 1] - start, 4);
      const bytes = load<u32>(text + start) & ((1 << (min(left, 3) << 3)) - 1);
      items[i] = itemOf((<i32>(bswap<u32>(bytes) >> 5) | left) ^ flip, row);
    }
  }
}

/** Turns doubles into 64-bit keys: themselves if all are whole, as those vary in few bits. */
export function doublesToKeys(values: Doubles, rows: i32, keys: Longs): void {
  let row = 0;
  while (row < rows && trunc(values[row]) === values[row] && abs(values[row]) < 9e18) row++;
  if (row === rows) for (row = 0; row < rows; row++) keys[row] = <i64>values[row];
  else doublesToBits(values, rows, keys);
}

function lesser(a: v128, b: v128): v128 {
  return v128.bitselect(b, a, i64x2.gt_s(a, b));
}

function greater(a: v128, b: v128): v128 {
  return v128.bitselect(a, b, i64x2.gt_s(a, b));
}

/** Leaves the least and the greatest key in `bounds`. */
export function boundKeys(keys: Longs, rows: i32, bounds: Longs): void {
  let least = i64x2.splat(keys[rows - 1]);
  let most = least;
  let row = 0;
  // Eight keys meet each other first, so that few steps wait for the one before.
  for (; row + 8 <= rows; row += 8) {
    const some = keys.from(row);
    const a = loadLanes(some, 0);
    const b = loadLanes(some, 2);
    const c = loadLanes(some, 4);
    const d = loadLanes(some, 6);
    least = lesser(least, lesser(lesser(a, b), lesser(c, d)));
    most = greater(most, greater(greater(a, b), greater(c, d)));
  }
  for (; row < rows; row++) {
    least = lesser(least, i64x2.splat(keys[row]));
    most = greater(most, i64x2.splat(keys[row]));
  }
  bounds[0] = min(i64x2.extract_lane(least, 0), i64x2.extract_lane(least, 1));
  bounds[1] = max(i64x2.extract_lane(most, 0), i64x2.extract_lane(most, 1));
}

export function countTied(ties: Ints): i32 {
  let rows = 0;
  for (let tie = 0; tie < ties[0]; tie++) rows += ties[tie * 2 + 2] - ties[tie * 2 + 1];
  return rows;
}

/** Sets to 1 the flag of each position whose row ties with the one before it. */
export function flagRepeats(ties: Ints, flags: Bytes): void {
  for (let tie = 0; tie < ties[0]; tie++) {
    for (let i = ties[tie * 2 + 1] + 1, end = ties[tie * 2 + 2]; i < end; i++) flags[i] = 1;
  }
}

/** Each sorted row's place among the distinct values. */
export function rankRows(rows: Ints, repeats: Bytes, count: i32, ranks: Ints): void {
  for (let i = 0, rank = 0; i < count; i++) {
    rank += 1 - repeats[i];
    ranks[rows[i]] = rank;
  }
}
