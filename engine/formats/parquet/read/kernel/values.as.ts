// Stored values as the engine keeps them.
import { Bytes, checked, copyText, Ints, Longs } from '../../../../kernels/span.as';

const JULIAN_DAY_OF_1970 = 2_440_588;

/** Values that each follow their length, laid end to end. False if the page ends too soon. */
export function joinPlainBytes(from: usize, length: u32, count: i32, bytes: usize, offsets: Ints): bool {
  let left = length - <u32>count * 4;
  let size: u32 = 0;
  offsets[0] = 0;
  for (let i = 0; i < count; i++) {
    const own = load<u32>(checked(from));
    if (own > left) return false;
    copyText(checked(bytes + size), from + 4, own);
    from += 4 + own;
    left -= own;
    size += own;
    offsets[i + 1] = size;
  }
  return true;
}

/** Flags the entries whose level is below `defined`, and counts the others. */
export function flagUndefined(levels: Ints, count: i32, defined: i32, nulls: Bytes): i32 {
  let present = count;
  for (let i = 0; i < count; i++) {
    const isMissing = <i32>(levels[i] < defined);
    nulls[i] = <u8>isMissing;
    present -= isMissing;
  }
  return present;
}

/** Each row's place among the values that are present, of which there is at least one. A missing row gets a neighbour's. */
export function placePresent(nulls: Bytes, count: i32, places: Ints): void {
  for (let i = 0, seen = 0; i < count; i++) {
    seen += nulls[i] ^ 1;
    places[i] = max(seen - 1, 0);
  }
}

/** Big-endian integers of 1 to 8 bytes, in two's complement. */
export function readBigEndian(from: usize, width: i32, count: i32, values: Longs): void {
  const shift = <i64>(64 - width * 8);
  for (let i = 0; i < count; i++, from += width) values[i] = bswap<i64>(load<i64>(checked(from))) >> shift;
}

/** From milliseconds, or else from nanoseconds, rounding down. */
export function toMicroseconds(from: Longs, count: i32, isMilliseconds: bool, to: Longs): void {
  for (let i = 0; i < count; i++) {
    const time = from[i];
    to[i] = isMilliseconds ? time * 1000 : time / 1000 - <i64>(time % 1000 < 0);
  }
}

/** Nanoseconds of the day, then the Julian day. */
export function readInt96(from: usize, count: i32, micros: Longs): void {
  for (let i = 0; i < count; i++, from += 12) {
    micros[i] = (<i64>load<i32>(from, 8) - JULIAN_DAY_OF_1970) * 86_400_000_000 + load<i64>(checked(from)) / 1000;
  }
}
