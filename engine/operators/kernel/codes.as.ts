// Finds the entries of a dictionary that a key table has yet to look up.
import { loadLanes } from '../../kernels/lanes.as';
import { Ints } from '../../kernels/span.as';

/**
 * For codes that come in the order of their entries, none skipped: how many entries have been used,
 * if `used` had been before. -1 if they come in any other order.
 */
export function countCodesInOrder(codes: Ints, rows: i32, used: i32): i32 {
  const lowest = i32x4.splat(-1);
  let greatest = i32x4.splat(used - 1);
  let row = 0;
  for (; row + 4 <= rows; row += 4) {
    const four = loadLanes(codes, row);
    // For each row, the greatest code among the rows before it.
    let before = v128.shuffle<i32>(lowest, four, 0, 4, 5, 6);
    before = i32x4.max_s(before, v128.shuffle<i32>(lowest, before, 0, 4, 5, 6));
    before = i32x4.max_s(before, v128.shuffle<i32>(lowest, before, 0, 1, 4, 5));
    if (v128.any_true(i32x4.gt_s(i32x4.add(four, lowest), i32x4.max_s(before, greatest)))) return -1;
    const all = i32x4.max_s(before, four);
    greatest = i32x4.max_s(greatest, v128.shuffle<i32>(all, all, 3, 3, 3, 3));
  }
  for (used = i32x4.extract_lane(greatest, 0) + 1; row < rows; row++) {
    if (codes[row] > used) return -1;
    used += <i32>(codes[row] === used);
  }
  return used;
}

/** Lists, once each, the codes whose number is 0, and counts them. Leaves those numbers at 1. */
export function listNewCodes(codes: Ints, rows: i32, numbers: Ints, listed: Ints): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const code = codes[row];
    const number = numbers[code];
    listed[count] = code;
    numbers[code] = number | <i32>(number === 0);
    count += <i32>(number === 0);
  }
  return count;
}

/** Gives each of `codes` its entry's place in a text table, from 1; -1 if it has none. True if each place is its code. */
export function numberCodes(codes: Ints, places: Ints, count: i32, numbers: Ints): bool {
  let differences = 0;
  for (let i = 0; i < count; i++) {
    numbers[codes[i]] = (places[i] + 1) | (places[i] >> 31);
    differences |= codes[i] ^ places[i];
  }
  return differences === 0;
}
