// Finds the records of a regular block that may not be plain rows. Each function gives the first
// such record from `row` on, or `rows` if there is none. `separators` is what `findRecords` left.

export const BYTE_ORDER_MARK: u32 = 0xbfbbef;
export const HASH: u8 = 35;

export function prefixMask(length: u32): u64 {
  return length < 8 ? ((<u64>1) << (<u64>length * 8)) - 1 : <u64>-1;
}

/** No record starts with an empty prefix, which has a bit that its mask clears. */
export function prefixOf(low: u32, high: u32, length: u32): u64 {
  return length ? <u64>low | (<u64>high << 32) : 1;
}

/** A record that starts with `#`, if `orHash`, or with the `length` bytes of `low` and `high`. */
export function rowStartingWith(separators: usize, row: u32, rows: u32, width: u32, low: u32, high: u32, length: u32, orHash: bool): u32 {
  const mask = prefixMask(length);
  const wanted = prefixOf(low, high, length);
  const hash: i32 = orHash ? HASH : -1;
  for (let slot = separators + row * width * 4 - 4; row < rows; row++, slot += width * 4) {
    const first = load<u64>(load<u32>(slot), 1);
    const isMarked = (<u32>first & 0xffffff) === BYTE_ORDER_MARK;
    if (<i32>((first & mask) === wanted) | <i32>(<i32>(<u8>first) === hash) | <i32>isMarked) break;
  }
  return row;
}

/**
 * A record of several lines whose second line has as many delimiters as a row, or is blank.
 * In plain form: `record.split(newline)[1].split(delimiter).length === width`.
 */
export function rowWithRowInside(separators: usize, row: u32, rows: u32, width: u32, delimiter: u8, newline: u8): u32 {
  const newlines = i8x16.splat(newline);
  const delimiters = i8x16.splat(delimiter);
  for (let slot = separators + row * width * 4 - 4; row < rows; row++, slot += width * 4) {
    let at = load<u32>(slot) + 1;
    let found: i32;
    while (!(found = i8x16.bitmask(i8x16.eq(v128.load(at), newlines)))) at += 16;
    at += ctz(found);
    if (at === load<u32>(slot + width * 4)) continue;

    const second = ++at;
    let count: u32 = 0;
    for (found = 0; !found; at += 16) {
      const text = v128.load(at);
      found = i8x16.bitmask(i8x16.eq(text, newlines));
      count += popcnt(i8x16.bitmask(i8x16.eq(text, delimiters)) & ((found & -found) - 1));
    }
    if (count + 1 === width || at - 16 + ctz(found) - second < 2) break;
  }
  return row;
}
