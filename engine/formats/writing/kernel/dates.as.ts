import { spell } from './host.as';
import { digitsOf, writeFraction, ZEROS } from './numbers.as';
import { Kind } from './shared.as';

// The days, counted from 1970, of 1 March of the year 0 and of 1 January 10000.
const FIRST_DAY = -719_468;
const END_DAY = 2_932_897;

const MICROS_PER_DAY: i64 = 86_400_000_000;

/** Year, month and day as the digits of one number. Years start in March, so the leap day is last. */
function civil(days: i32): u32 {
  const quarters = 4 * <u32>(days - FIRST_DAY) + 3;
  const inCentury = (quarters % 146_097) | 3;
  const year = (quarters / 146_097) * 100 + inCentury / 1461;
  const fifths = 5 * ((inCentury % 1461) >> 2) + 2;
  const month = fifths / 153 + 3;
  const day = (fifths % 153) / 5 + 1;
  return month > 12 ? (year + 1) * 10_000 + (month - 12) * 100 + day : year * 10_000 + month * 100 + day;
}

/** The last two pairs of the digits, each after the separator. */
function writePairs(at: usize, digits: u64, separator: u8): usize {
  store<u8>(at, separator);
  store<u16>(at, <u16>(digits >> 32), 1);
  store<u8>(at, separator, 3);
  store<u16>(at, <u16>(digits >> 48), 4);
  return at + 6;
}

export function writeDate(at: usize, days: i32): usize {
  if (!(days >= FIRST_DAY && days < END_DAY)) return spell(at, Kind.Date, <f64>days);
  const digits = digitsOf(civil(days)) | ZEROS;
  store<u32>(at, <u32>digits);
  return writePairs(at + 4, digits, 0x2d);
}

export function writeTimestamp(start: usize, micros: i64): usize {
  const rest = micros % MICROS_PER_DAY;
  const time = rest < 0 ? rest + MICROS_PER_DAY : rest;
  const seconds = <u32>(time / 1_000_000);
  const clock = (seconds / 3600) * 10_000 + ((seconds / 60) % 60) * 100 + (seconds % 60);
  const digits = digitsOf(clock) | ZEROS;
  const at = writeDate(start, <i32>(micros / MICROS_PER_DAY) - <i32>(rest < 0));
  store<u8>(at, 0x20);
  store<u16>(at, <u16>(digits >> 16), 1);
  return writeFraction(writePairs(at + 3, digits, 0x3a), <u32>(time % 1_000_000) * 100);
}
