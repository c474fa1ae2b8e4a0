import { Bytes, Ints, Longs } from '../../../kernels/span.as';

const MINUS: u8 = 0x2d;
const ZERO: u8 = 0x30;
const MOST_DIGITS: u32 = 18;

/** Reads entries, which lie as in text.as.ts, as integers. Flags those that are not just digits after a minus or none. */
export function parseIntegers(text: usize, offsets: Ints, entries: i32, out: Longs, misfits: Bytes): void {
  for (let i = 0; i < entries; i++) {
    const isNegative = load<u8>(text + offsets[i]) === MINUS;
    const first = offsets[i] + <i32>isNegative;
    const end = offsets[i + 1];
    let isPlain = <u32>(end - first - 1) < MOST_DIGITS;
    let value: i64 = 0;
    for (let at = first; isPlain && at < end; at++) {
      const digit = <u32>load<u8>(text + at) - ZERO;
      isPlain = digit < 10;
      value = value * 10 + digit;
    }
    out[i] = isPlain ? (isNegative ? -value : value) : 0;
    misfits[i] = <u8>!isPlain;
  }
}
