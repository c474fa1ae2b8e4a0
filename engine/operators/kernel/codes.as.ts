// Finds the entries of a dictionary that a key table has yet to look up.
import { Ints } from '../../kernels/span.as';

/**
 * For codes that come in the order of their entries, none skipped: how many entries have been used,
 * if `used` had been before. -1 if they come in any other order.
 */
export function countCodesInOrder(codes: Ints, rows: i32, used: i32): i32 {
  for (let row = 0; row < rows; row++) {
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

/** Gives each of `codes` its entry's place in a text table, from 1; -1 if it has none. */
export function numberCodes(codes: Ints, places: Ints, count: i32, numbers: Ints): void {
  for (let i = 0; i < count; i++) numbers[codes[i]] = (places[i] + 1) | (places[i] >> 31);
}
