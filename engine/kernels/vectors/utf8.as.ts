import { Ints } from '../span.as';

/**
 * Turns offsets into UTF-8 text from UTF-16 units into bytes, in place. False if one lies inside
 * a character, which two units make.
 */
export function unitsToBytes(text: usize, offsets: Ints, count: i32): bool {
  let at = 0;
  let units = 0;
  for (let i = 1; i <= count; i++) {
    const end = offsets[i];
    while (units < end) {
      const ascii = min(ctz(i8x16.bitmask(v128.load(text + at)) | 0x10000), end - units);
      const width = ascii > 0 ? ascii : clz(~(<i32>load<u8>(text + at) << 24));
      at += width;
      units += ascii > 0 ? ascii : width === 4 ? 2 : 1;
    }
    if (units > end) return false;
    offsets[i] = at;
  }
  return true;
}
