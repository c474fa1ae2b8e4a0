// Decodes dates written in digits, with or without a time. It agrees with `parseDate`, traits
// included.
import { addTraits, giveUp, values } from './outputs.as';
import { Order, Trait } from './shared.as';

const SPACE: u8 = 0x20;
const PLUS: u8 = 0x2b;
const HYPHEN: u8 = 0x2d;
const POINT: u8 = 0x2e;
const SLASH: u8 = 0x2f;
const ZERO: u8 = 0x30;
const COLON: u8 = 0x3a;
const LETTER_T: u8 = 0x54;
const LETTER_Z: u8 = 0x5a;
const AM: u32 = 0x6d6120;
const PM: u32 = 0x6d7020;

const CENTURY_PIVOT: u32 = 50;
const NO_DAY = i32.MIN_VALUE;
const MONTH_DAYS = memory.data<u8>([0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]);
const DAYS_SINCE_MARCH = memory.data<u16>([0, 306, 337, 0, 31, 61, 92, 122, 153, 184, 214, 245, 275]);

let cursor: u32 = 0;
let traits: u32 = 0;

// @ts-expect-error: a decorator of AssemblyScript
@inline
function exists(year: u32, month: u32, day: u32): bool {
  if (month > 12 || year === 0) return false;
  if (day - 1 < <u32>load<u8>(month, MONTH_DAYS)) return true;
  return month === 2 && day === 29 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function daysOf(year: u32, month: u32, day: u32): i32 {
  if (!exists(year, month, day)) return NO_DAY;
  const years = year - <u32>(month <= 2);
  const centuries = (years * 5243) >> 19; // years / 100
  const sinceMarch = <u32>load<u16>(month * 2, DAYS_SINCE_MARCH) + day;
  return years * 365 + years / 4 - centuries + centuries / 4 + sinceMarch - 719_469;
}

/** The ten bytes of `2024-03-27`, checked and converted eight at a time. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function isoDay(at: u32): i32 {
  const head = load<u64>(at) ^ 0x2d30302d30303030;
  const tail = <u32>load<u16>(at, 8) ^ 0x3030;
  const faults = (head | (head + 0x7f76767f76767676)) & 0x8080808080808080;
  if (faults | ((tail | (tail + 0x7676)) & 0x8080)) return NO_DAY;
  const pairs = head * 10 + (head >> 8);
  const year = <u32>(pairs & 0xff) * 100 + <u32>((pairs >> 16) & 0xff);
  return daysOf(year, <u32>((pairs >> 40) & 0xff), (tail & 0xff) * 10 + (tail >> 8));
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function takeNumber(end: u32): u32 {
  let value: u32 = 0;
  let at = cursor;
  for (; at < end; at++) {
    const digit = <u32>load<u8>(at) - ZERO;
    if (digit > 9) break;
    value = value * 10 + digit;
  }
  cursor = at;
  return value;
}

function fullYear(year: u32): u32 {
  return year + (year < CENTURY_PIVOT ? 2000 : 1900);
}

/** Three numbers between slashes, points or hyphens. */
function takeDay(end: u32, order: Order): i32 {
  const start = cursor;
  const a = takeNumber(end);
  const aDigits = cursor - start;
  const separator = load<u8>(cursor++);
  const b = takeNumber(end);
  const bDigits = cursor - start - aDigits - 1;
  if (cursor >= end || load<u8>(cursor++) !== separator || bDigits - 1 > 1) return NO_DAY;
  if (separator !== SLASH && separator !== POINT && separator !== HYPHEN) return NO_DAY;
  const c = takeNumber(end);
  const cDigits = cursor - start - aDigits - bDigits - 2;
  if (aDigits === 4) return cDigits - 1 > 1 ? NO_DAY : daysOf(a, b, c);

  const isShort = cDigits === 2;
  if (aDigits - 1 > 1 || (!isShort && cDigits !== 4)) return NO_DAY;
  if (isShort && separator === POINT && aDigits + bDigits < 4) return NO_DAY;
  const year = isShort ? fullYear(c) : c;
  const isDmy = exists(year, b, a);
  const isMdy = exists(year, a, b);
  const isYmd = isShort && aDigits === 2 && exists(fullYear(a), b, c);
  traits |=
    (isDmy ? 0 : Trait.NotDmy) |
    (isMdy ? 0 : Trait.NotMdy) |
    (isYmd ? 0 : Trait.NotYmd) |
    (isDmy && isMdy && a !== b ? Trait.EitherOrder : 0) |
    (separator === SLASH ? 0 : Trait.NoSlashes) |
    (isShort ? Trait.ShortYear : 0);
  if (order === Order.Ymd) return isYmd ? daysOf(fullYear(a), b, c) : NO_DAY;
  return order === Order.Dmy ? daysOf(year, b, a) : daysOf(year, a, b);
}

/** Two digits, or 100 or more if they are not. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function twoDigits(at: u32): u32 {
  const pair = <u32>load<u16>(at) ^ 0x3030;
  return (pair | (pair + 0x7676)) & 0x8080 ? 100 : (pair & 0xff) * 10 + (pair >> 8);
}

/** The microseconds of the time that fills the rest of the value, or NaN. */
function takeTime(end: u32): f64 {
  const separator = load<u8>(cursor++);
  const start = cursor;
  let hour = takeNumber(end);
  let at = cursor;
  if ((separator !== SPACE && separator !== LETTER_T) || at - start - 1 > 1) return NaN;
  if (at + 3 > end || load<u8>(at) !== COLON) return NaN;
  const minute = twoDigits(at + 1);
  let second: u32 = 0;
  let micros: u32 = 0;
  at += 3;
  if (at + 3 <= end && load<u8>(at) === COLON) {
    second = twoDigits(at + 1);
    at += 3;
    if (at < end && load<u8>(at) === POINT) {
      cursor = ++at;
      micros = takeNumber(end);
      let digits = cursor - at;
      if (digits - 1 > 8) return NaN;
      for (; digits < 6; digits++) micros *= 10;
      for (; digits > 6; digits--) micros /= 10;
      at = cursor;
    }
  }
  let offset: i32 = 0;
  const next = load<u8>(at);
  if (end - at === 3) {
    const half = (load<u32>(at) & 0xffffff) | 0x202000;
    if ((half !== AM && half !== PM) || hour > 12) return NaN;
    hour = (hour % 12) + (half === PM ? 12 : 0);
  } else if (end - at === 6 && (next === PLUS || next === HYPHEN) && load<u8>(at, 3) === COLON) {
    const zoneHour = twoDigits(at + 1);
    const zoneMinute = twoDigits(at + 4);
    if (zoneHour > 17 || zoneMinute > 59) return NaN;
    offset = (zoneHour * 3600 + zoneMinute * 60) * (next === PLUS ? 1 : -1);
  } else if (at + <u32>(at < end && next === LETTER_Z) !== end) return NaN;
  if (hour > 23 || minute > 59 || second > 59) return NaN;
  traits |= Trait.Time | (offset ? Trait.Offset : 0);
  return <f64>(<i32>(hour * 3600 + minute * 60 + second) - offset) * 1e6 + <f64>(<i32>micros);
}

/** Decodes to longs: days since 1970 or, if `hasTime`, to microseconds. */
export function decodeDates(spans: usize, rows: u32, hasTime: bool, order: Order): void {
  const unit: i64 = hasTime ? 86_400_000_000 : 1;
  const out = values;
  let found: u32 = 0;
  for (let row: u32 = 0; row < rows; row++, spans += 8) {
    const start = load<u32>(spans);
    const end = load<u32>(spans, 4);
    let days = end - start >= 10 ? isoDay(start) : NO_DAY;
    if (days !== NO_DAY && end - start === 10) {
      store<i64>(out + row * 8, days * unit);
      found |= Trait.Date;
      continue;
    }
    traits = Trait.Date;
    cursor = days === NO_DAY ? start : start + 10;
    if (days === NO_DAY && start < end) days = takeDay(end, order);
    const time = days === NO_DAY ? NaN : cursor === end ? 0 : hasTime ? takeTime(end) : NaN;
    if (isNaN(time)) giveUp(row, start, end);
    else {
      store<i64>(out + row * 8, days * unit + <i64>time);
      found |= traits;
    }
  }
  addTraits(found);
}
