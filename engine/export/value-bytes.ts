// Numbers and dates as ASCII. Each writer takes a position in `out`, and gives the next one.
import {
  civilFromDays,
  formatDate,
  formatTimestamp,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
} from '../columns/calendar.ts';

/** No number, date or timestamp takes more, with quotes around it. */
export const LONGEST_VALUE = 40;

const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;
const COLON = 0x3a;
const SPACE = 0x20;

export function writeAscii(out: Uint8Array, at: number, text: string): number {
  for (let i = 0; i < text.length; i++) out[at + i] = text.charCodeAt(i);
  return at + text.length;
}

/** Exactly `width` digits of a value below 2^31. */
function writeDigits(out: Uint8Array, at: number, value: number, width: number): number {
  let rest = value | 0;
  for (let i = at + width - 1; i >= at; i--) {
    const tens = (rest / 10) | 0;
    out[i] = ZERO + rest - tens * 10;
    rest = tens;
  }
  return at + width;
}

function digitCount(value: number): number {
  if (value < 1e4) return value < 100 ? 1 + +(value >= 10) : 3 + +(value >= 1000);
  return value < 1e6 ? 5 + +(value >= 1e5) : 7 + +(value >= 1e7) + +(value >= 1e8);
}

function writeSmallWhole(out: Uint8Array, at: number, value: number): number {
  return writeDigits(out, at, value, digitCount(value));
}

/** A point and up to six digits, or nothing for 0. */
function writeMillionths(out: Uint8Array, at: number, millionths: number): number {
  if (millionths === 0) return at;
  out[at] = POINT;
  let end =
    millionths % 10_000 === 0
      ? writeDigits(out, at + 1, millionths / 10_000, 2)
      : writeDigits(out, at + 1, millionths, 6);
  while (out[end - 1] === ZERO) end--;
  return end;
}

/** The same text as `String(value)`, which is only called for what has more than six decimals. */
export function writeNumber(out: Uint8Array, start: number, value: number): number {
  const size = Math.abs(value);
  const whole = Math.floor(size);
  out[start] = MINUS;
  const at = start + +(value < 0);
  if (size < 1e9) {
    if (whole === size) return writeSmallWhole(out, at, whole);
    // Decimals of up to 15 digits are all different doubles, so one that reads back is the shortest.
    const scaled = Math.floor(size * 1e6 + 0.5);
    if (scaled / 1e6 === size) {
      return writeMillionths(out, writeSmallWhole(out, at, whole), (scaled - whole * 1e6) | 0);
    }
  } else if (whole === size && size <= Number.MAX_SAFE_INTEGER) {
    const billions = Math.floor(size / 1e9);
    return writeDigits(out, writeSmallWhole(out, at, billions), size - billions * 1e9, 9);
  }
  return writeAscii(out, start, String(value));
}

/** Year, month and day as the digits of one number, for the days from 1970 on; 0 until needed. */
const knownDays = new Int32Array(32_768);

function packedDate(days: number): number {
  const { year, month, day } = civilFromDays(days);
  return year * 10_000 + month * 100 + day;
}

export function writeDate(out: Uint8Array, at: number, days: number): number {
  const isKept = days >= 0 && days < knownDays.length;
  const packed = isKept ? (knownDays[days] ||= packedDate(days)) : packedDate(days);
  if (packed < 0 || packed >= 1e8) return writeAscii(out, at, formatDate(days));
  out[writeDigits(out, at, packed / 10_000, 4)] = MINUS;
  out[writeDigits(out, at + 5, (packed % 10_000) / 100, 2)] = MINUS;
  return writeDigits(out, at + 8, packed % 100, 2);
}

export function writeTimestamp(out: Uint8Array, start: number, micros: number): number {
  const days = Math.floor(micros / MICROS_PER_DAY);
  const time = micros - days * MICROS_PER_DAY;
  if (time < 0 || !Number.isSafeInteger(micros)) {
    return writeAscii(out, start, formatTimestamp(micros));
  }
  const seconds = Math.floor(time / MICROS_PER_SECOND);
  const at = writeDate(out, start, days);
  out[at] = SPACE;
  out[writeDigits(out, at + 1, seconds / 3600, 2)] = COLON;
  out[writeDigits(out, at + 4, (seconds % 3600) / 60, 2)] = COLON;
  const end = writeDigits(out, at + 7, seconds % 60, 2);
  return writeMillionths(out, end, time - seconds * MICROS_PER_SECOND);
}
