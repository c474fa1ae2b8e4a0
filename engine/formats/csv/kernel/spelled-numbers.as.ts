// Decodes, a byte at a time, numbers with padding, a currency sign, thousands separators, an
// exponent or more digits than a vector holds. It agrees with `parseNumber`, traits included.
import { addTraits, giveUp, values } from './outputs.as';
import { Trait } from './shared.as';

export enum SpelledAs {
  Integer,
  Number,
}

const SPACE: u8 = 0x20;
const PLUS: u8 = 0x2b;
const COMMA: u8 = 0x2c;
const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;
const ZERO: u8 = 0x30;
const LETTER_E: u8 = 0x65;
const MAX_SAFE: u64 = (1 << 53) - 1;
const MAX_DIGITS: u32 = 19;

/** Powers of ten that a double holds exactly. */
const MAX_POWER = 22;
const POWERS = memory.data((MAX_POWER + 1) * 8, 8);
for (let i = 0, power: f64 = 1; i <= MAX_POWER; i++, power *= 10) store<f64>(POWERS + i * 8, power);

let mantissa: u64 = 0;

/** Appends a run of digits to the mantissa, and returns where it stops. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function takeDigits(at: u32, end: u32): u32 {
  let sum = mantissa;
  for (; at + 8 <= end; at += 8) {
    let eight = load<u64>(at) ^ 0x3030303030303030;
    if ((eight | (eight + 0x7676767676767676)) & 0x8080808080808080) break;
    eight = ((eight * 2561) >> 8) & 0x00ff00ff00ff00ff;
    eight = ((eight * 6553601) >> 16) & 0x0000ffff0000ffff;
    sum = sum * 100_000_000 + ((eight * 42949672960001) >> 32);
  }
  for (; at < end; at++) {
    const digit = <u32>load<u8>(at) - ZERO;
    if (digit > 9) break;
    sum = sum * 10 + digit;
  }
  mantissa = sum;
  return at;
}

/** The upper half of a double's bits, so that products of halves are exact (Dekker). */
function upperHalf(x: f64): f64 {
  const spread = x * 134217729;
  return spread - (spread - x);
}

/**
 * Divides a mantissa past 2^53: a first quotient, corrected by its exact remainder.
 * Gives NaN if the result lies too close to halfway between two doubles to be sure.
 */
function divideLong(dividend: u64, divisor: f64): f64 {
  const high = <f64>(dividend & ~2047);
  const quotient = high / divisor;
  const product = quotient * divisor;
  const q = upperHalf(quotient);
  const d = upperHalf(divisor);
  const lost =
    q * d - product + q * (divisor - d) + (quotient - q) * d + (quotient - q) * (divisor - d);
  const correction = (high - product - lost + <f64>(<i32>dividend & 2047)) / divisor;
  const result = quotient + correction * (1 + 1e-12);
  return result === quotient + correction * (1 - 1e-12) ? result : NaN;
}

/** `digits * 10^exponent`, correctly rounded; or NaN. */
export function scale(digits: u64, exponent: i32): f64 {
  if (abs(exponent) > MAX_POWER) return NaN;
  const power = load<f64>(POWERS + abs(exponent) * 8);
  if (digits > MAX_SAFE) return exponent > 0 ? NaN : divideLong(digits, power);
  return exponent < 0 ? <f64>(<i64>digits) / power : <f64>(<i64>digits) * power;
}

/** Stores the number and returns its traits, or returns 0. */
function parse(at: u32, end: u32, out: usize, kind: SpelledAs, mark: u8, currency: u32): u32 {
  const negative = load<u8>(at) === MINUS;
  at += <u32>negative;
  const signBytes: u32 = (39 - clz(currency)) / 8;
  if (currency && end - at > signBytes) {
    const mask = <u32>((<u64>1 << (signBytes * 8)) - 1);
    if ((load<u32>(at) & mask) === currency) at += signBytes;
    else if ((load<u32>(end - signBytes) & mask) === currency) {
      end -= signBytes;
      end -= <u32>(load<u8>(end - 1) === SPACE);
    }
  }

  mantissa = 0;
  const first = at;
  const startsWithZero = load<u8>(at) === ZERO;
  at = takeDigits(at, end);
  const leading = at - first;
  if (leading === 0 || (startsWithZero && leading > 1)) return 0;
  const couldBeGroup = leading <= 3 && !startsWithZero;
  const groupMark = mark === POINT ? COMMA : POINT;
  let groups: u32 = 0;
  for (; at < end && load<u8>(at) === groupMark; at += 4, groups++) {
    if (!couldBeGroup || takeDigits(at + 1, end) !== at + 4) return 0;
  }
  let decimals: u32 = 0;
  if (at < end && load<u8>(at) === mark) {
    const stop = takeDigits(++at, end);
    decimals = stop - at;
    if (decimals === 0) return 0;
    at = stop;
  }
  const digits = mantissa;
  if (<u32>(startsWithZero ? 0 : leading) + groups * 3 + decimals > MAX_DIGITS) return 0;

  let exponent: i32 = 0;
  const hasExponent = at < end;
  if (hasExponent) {
    if (groups || (load<u8>(at++) | 0x20) !== LETTER_E) return 0;
    const sign = load<u8>(at);
    at += <u32>(sign === MINUS || sign === PLUS);
    mantissa = 0;
    if (end - at - 1 > 2 || takeDigits(at, end) !== end) return 0;
    exponent = sign === MINUS ? -(<i32>mantissa) : <i32>mantissa;
  }

  if (!decimals && !hasExponent && <i64>digits < 0) return 0;
  if (kind === SpelledAs.Number) {
    const size = scale(digits, exponent - decimals);
    if (isNaN(size)) return 0;
    store<f64>(out, negative ? -size : size);
  } else {
    if (decimals || hasExponent) return 0;
    store<i64>(out, negative ? -(<i64>digits) : <i64>digits);
  }

  const isPoint = mark === POINT;
  let traits: u32 = Trait.Number | (hasExponent ? Trait.Fraction : 0);
  if (decimals) traits |= isPoint ? Trait.FractionIfPoint : Trait.FractionIfComma;
  if (groups === 1 && !decimals) {
    return traits | (isPoint ? Trait.FractionIfComma : Trait.FractionIfPoint);
  }
  const isAmbiguous = !groups && couldBeGroup && decimals === 3 && !hasExponent;
  if ((groups || decimals) && !isAmbiguous) traits |= isPoint ? Trait.NotComma : Trait.NotPoint;
  return traits;
}

export function decodeSpelled(
  spans: usize,
  row: u32,
  kind: SpelledAs,
  mark: u8,
  currency: u32,
): void {
  let start = load<u32>(spans + row * 8);
  let end = load<u32>(spans + row * 8, 4);
  while (start < end && load<u8>(start) === SPACE) start++;
  while (start < end && load<u8>(end - 1) === SPACE) end--;
  const traits = start < end ? parse(start, end, values + row * 8, kind, mark, currency) : 0;
  if (traits) addTraits(traits);
  else giveUp(row, start, end);
}
