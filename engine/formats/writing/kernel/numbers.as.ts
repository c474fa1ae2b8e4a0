// Each writer takes a position, and gives the next one. It may overwrite a few bytes past that.
import { spell } from './host.as';
import { Kind } from './shared.as';

/** Eight ASCII zeros. */
export const ZEROS: u64 = (<u64>0x30303030 << 32) | 0x30303030;

const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
const EIGHT_DIGITS: u64 = 100_000_000;

/**
 * The eight decimal digits of a value, one in each byte with the first lowest. The value is halved
 * three times, by 10,000, 100 and 10, with all its parts divided in one multiplication.
 */
export function digitsOf(value: u32): u64 {
  const fours = <u64>(value / 10_000) | (<u64>(value % 10_000) << 32);
  const hundreds = ((fours * 10_486) >> 20) & 0x0000007f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8);
}

function writeUpToEight(at: usize, value: u32): usize {
  const digits = digitsOf(value);
  const leadingZeros = ctz(digits | (<u64>1 << 56)) >> 3;
  store<u64>(at, (digits >> (leadingZeros << 3)) | ZEROS);
  return at + 8 - <usize>leadingZeros;
}

function writeMany(start: usize, value: u64): usize {
  const at = writeWhole(start, value / EIGHT_DIGITS);
  store<u64>(at, digitsOf(<u32>(value % EIGHT_DIGITS)) | ZEROS);
  return at + 8;
}

function writeWhole(at: usize, value: u64): usize {
  return value < EIGHT_DIGITS ? writeUpToEight(at, <u32>value) : writeMany(at, value);
}

/** A point and up to eight digits, or nothing for 0. */
export function writeFraction(at: usize, hundredMillionths: u32): usize {
  if (hundredMillionths === 0) return at;
  const digits = digitsOf(hundredMillionths);
  store<u8>(at, POINT);
  store<u64>(at, digits | ZEROS, 1);
  return at + 9 - <usize>(clz(digits) >> 3);
}

export function writeLong(at: usize, value: i64): usize {
  store<u8>(at, MINUS);
  return writeWhole(at + usize(value < 0), <u64>(value < 0 ? -value : value));
}

/** The same text as JavaScript's, which is only called for numbers with many digits. */
export function writeNumber(start: usize, value: f64): usize {
  const size = abs(value);
  const whole = floor(size);
  if (whole === size && size < 9007199254740992.0) return writeLong(start, <i64>value);

  // Decimals of up to 15 digits are all different doubles, so one that reads back is the shortest.
  const scale: f64 = size < 1e7 ? 1e8 : size < 1e11 ? 1e4 : 1e2;
  const scaled = nearest(size * scale);
  if (!(size >= 1e-6 && size < 1e13 && scaled / scale === size)) return spell(start, Kind.Number, value);
  store<u8>(start, MINUS);
  const at = writeWhole(start + usize(value < 0), <u64>(<i64>whole));
  return writeFraction(at, <u32>((scaled - whole * scale) * (1e8 / scale)));
}
