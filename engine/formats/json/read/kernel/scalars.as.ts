// Strings and numbers. Each function gives where its value ends, or 0 if it cannot take it.
import { checked } from '../../../../kernels/span.as';
import { scale } from '../../../csv/kernel/spelled-numbers.as';
import { Seen } from './shared.as';

export const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const MINUS = 0x2d;
const ZERO = 0x30;
const MOST_DIGITS: u32 = 19;
const SPLATS = memory.data<u8>([<u8>QUOTE, <u8>BACKSLASH, 0x1f]);

/** Of the latest string. */
export let hasEscapes = false;
/** Of the latest number: its kind, and its value as either type, where a double that is NaN is unknown. */
export let numberKind: u32 = 0;
export let asLong: i64 = 0;
export let asDouble: f64 = 0;

/** Four hexadecimal digits, or -1. */
function hexAt(at: usize): i32 {
  let value = 0;
  for (let i: usize = 0; i < 4; i++) {
    const byte = <u32>load<u8>(at + i);
    if (byte - ZERO <= 9) value = value * 16 + byte - ZERO;
    else if ((byte | 32) - 0x61 <= 5) value = value * 16 + (byte | 32) - 0x57;
    else return -1;
  }
  return value;
}

/** The byte that a backslash and this mark stand for, or 0. */
function escaped(mark: u32): u32 {
  if (mark === QUOTE || mark === BACKSLASH || mark === 0x2f) return mark;
  return mark === 0x6e ? 10 : mark === 0x74 ? 9 : mark === 0x72 ? 13 : mark === 0x62 ? 8 : mark === 0x66 ? 12 : 0;
}

/** `at` is past the opening quote. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function skipString(at: usize): usize {
  hasEscapes = false;
  while (true) {
    const text = v128.load(checked(at));
    const isMark = v128.or(i8x16.eq(text, v128.load8_splat(SPLATS)), i8x16.eq(text, v128.load8_splat(SPLATS, 1)));
    const found = i8x16.bitmask(v128.or(isMark, i8x16.eq(i8x16.min_u(text, v128.load8_splat(SPLATS, 2)), text)));
    if (found === 0) {
      at += 16;
      continue;
    }
    at += ctz(found);
    if (load<u8>(at) === QUOTE) return at + 1;
    if (load<u8>(at) !== BACKSLASH) return 0;
    hasEscapes = true;
    const mark = <u32>load<u8>(at, 1);
    if (mark === 0x75 ? hexAt(at + 2) < 0 : escaped(mark) === 0) return 0;
    at += 2;
  }
}

/** Rewrites a valid string's contents as UTF-8, in place. Half of a surrogate pair becomes U+FFFD. */
export function unescape(at: usize, end: usize): usize {
  let to = at;
  while (at < end) {
    const byte = load<u8>(at++);
    if (byte !== BACKSLASH) store<u8>(to++, byte);
    else if (load<u8>(at) !== 0x75) store<u8>(to++, escaped(load<u8>(at++)));
    else {
      let point = hexAt(at + 1);
      at += 5;
      if ((point & 0xf800) === 0xd800) {
        const low = point < 0xdc00 && at < end && load<u16>(at) === 0x755c ? hexAt(at + 2) : 0;
        const isPair = (low & 0xfc00) === 0xdc00;
        point = isPair ? 0x10000 + ((point & 0x3ff) << 10) + (low & 0x3ff) : 0xfffd;
        if (isPair) at += 6;
      }
      const more = <i32>(point >= 0x80) + <i32>(point >= 0x800) + <i32>(point >= 0x10000);
      store<u8>(to++, more ? (0xff80 >> more) | (point >> (more * 6)) : point);
      for (let i = more - 1; i >= 0; i--) store<u8>(to++, 0x80 | ((point >> (i * 6)) & 0x3f));
    }
  }
  return to;
}

/** The double is worked out only if it `isWanted`. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function takeNumber(at: usize, isWanted: bool): usize {
  const isNegative = load<u8>(at) === MINUS;
  at += <usize>isNegative;
  const first = at;
  let digits: u64 = 0;
  for (let digit: u32; (digit = <u32>load<u8>(at) - ZERO) <= 9; at++) digits = digits * 10 + digit;
  let count = <u32>(at - first);
  if (count === 0 || (count > 1 && load<u8>(first) === ZERO)) return 0;
  if (load<u8>(at) !== 0x2e && (load<u8>(at) | 32) !== 0x65) {
    if (count > MOST_DIGITS || digits >= <u64>i64.MAX_VALUE) return 0;
    asLong = isNegative ? -(<i64>digits) : <i64>digits;
    asDouble = <f64>asLong;
    numberKind = count <= 15 || 64 - clz(digits) - ctz(digits) <= 53 ? Seen.Integer : Seen.Long;
    return at;
  }
  let exponent = 0;
  if (load<u8>(at) === 0x2e) {
    const start = ++at;
    if (digits === 0 && count === 1) for (count = 0; load<u8>(at) === ZERO; ) at++;
    for (let digit: u32; (digit = <u32>load<u8>(at) - ZERO) <= 9; at++, count++) digits = digits * 10 + digit;
    if (at === start) return 0;
    exponent = -(<i32>(at - start));
  }
  if ((load<u8>(at) | 32) === 0x65) {
    const sign = load<u8>(++at);
    at += <usize>(sign === MINUS || sign === 0x2b);
    const start = at;
    let power = 0;
    for (let digit: u32; (digit = <u32>load<u8>(at) - ZERO) <= 9; at++) power = power * 10 + digit;
    if (at - start - 1 > 3) return 0;
    exponent += sign === MINUS ? -power : power;
  }
  numberKind = Seen.Fraction;
  const size = isWanted && count <= MOST_DIGITS ? scale(digits, exponent) : NaN;
  asDouble = isNegative ? -size : size;
  return at;
}
