// Decodes plain numbers several at a time, with no branch on their shape. Each function starts at
// `row`, and returns the first row of the first group that holds anything else.
import { ROUNDER } from '../../../kernels/lanes.as';
import { markMissing, values } from './outputs.as';

const MINUS = 0x2d;
const ZERO: u8 = 0x30;
const NO_LANE: u8 = 0x80;

// Loaded once per call, because the compiler would rebuild literal vectors in every iteration.
const SPLATS = memory.data<u8>([1, 10, ZERO, 9, 100, 0, 1, 0, 0x10, 0x27, 1, 0, 0]);
const DOUBLES = memory.data<f64>([1e8, ROUNDER]);
/** For each byte of two numbers of eight, how long a number is if it starts there. */
const PLACES = memory.data<u8>([8, 7, 6, 5, 4, 3, 2, 1, 8, 7, 6, 5, 4, 3, 2, 1], 16);
/** The same, but a lone digit may be a zero. */
const LEADING_PLACES = memory.data<u8>([8, 7, 6, 5, 4, 3, 2, 0, 8, 7, 6, 5, 4, 3, 2, 0], 16);
const SPREAD_LENGTHS = memory.data<u8>([0, 0, 0, 0, 0, 0, 0, 0, 8, 8, 8, 8, 8, 8, 8, 8], 16);

/**
 * How to read the 16 bytes that end with a number. There is a shape for each length, sign, and
 * count of bytes after the last decimal mark among the 16.
 */
@unmanaged
class Shape {
  /** The lanes that hold its digits, with the last digit last. */
  lanes: v128;
  /** The least that each digit may be: 1 at the head of several. No digits meet an unusable shape's. */
  least: v128;
  /** A power of ten, with the number's sign. */
  divisor: f64;
}

const SHAPE_BYTES = 64;
const NO_MARK: u32 = 16;
const TOO_LONG: u32 = 18;
const MOST_DIGITS: u32 = 15;
const SHAPES = memory.data((TOO_LONG + 1) * (NO_MARK + 1) * 2 * SHAPE_BYTES, SHAPE_BYTES);

// @ts-expect-error: a decorator of AssemblyScript
@inline
function shapeAt(length: u32, decimals: u32, negative: u32): Shape {
  return changetype<Shape>(SHAPES + ((length * (NO_MARK + 1) + decimals) * 2 + negative) * SHAPE_BYTES);
}

function describeShape(length: u32, afterMark: u32, negative: u32): void {
  const shape = shapeAt(length, afterMark, negative);
  const hasMark = afterMark < min(length, NO_MARK);
  const decimals = hasMark ? afterMark : 0;
  const digits = length - negative - <u32>hasMark;
  shape.lanes = i8x16.splat(NO_LANE);
  shape.divisor = 1;
  if (length === 0) return;
  if (digits - 1 >= MOST_DIGITS || decimals > digits || (hasMark && decimals === 0)) {
    shape.least = i8x16.splat(1);
    return;
  }
  const lanes = changetype<usize>(shape);
  for (let i: u32 = 0; i < digits; i++) store<u8>(lanes + 15 - i, 15 - i - <u32>(hasMark && i >= decimals));
  // As an integer, -0 is 0, which dividing would not give.
  if (digits - decimals > 1 || (negative && !hasMark)) store<u8>(lanes + 16 - digits, 1, offsetof<Shape>('least'));
  if (negative) shape.divisor = -1;
  for (let i: u32 = 0; i < decimals; i++) shape.divisor *= 10;
}

for (let length: u32 = 0; length <= TOO_LONG; length++) {
  for (let afterMark: u32 = 0; afterMark <= NO_MARK; afterMark++) {
    describeShape(length, afterMark, 0);
    describeShape(length, afterMark, 1);
  }
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function shapeOf(start: u32, end: u32, text: v128, marks: v128, hasMark: bool): Shape {
  const decimals = hasMark ? clz(i8x16.bitmask(i8x16.eq(text, marks))) - 16 : NO_MARK;
  return shapeAt(min(end - start, TOO_LONG), decimals, <u32>(load<u8>(start) === MINUS));
}

/** Two vectors of 16 digits, as four numbers of eight. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function inEights(a: v128, b: v128, tens: v128, hundreds: v128, myriads: v128): v128 {
  const aFours = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(a, tens), 8), hundreds);
  const bFours = i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(b, tens), 8), hundreds);
  return i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(aFours, bFours), myriads);
}

/**
 * Two at a time. In plain form: `value = Number(digits without the mark) / 10 ** digitsAfterMark`,
 * which is correctly rounded because both operands are exact.
 */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function decodePairs(spans: usize, row: u32, rows: u32, mark: u8, hasMark: bool): u32 {
  store<u8>(SPLATS, mark, 12);
  const tens = v128.load16_splat(SPLATS);
  const zeros = v128.load8_splat(SPLATS, 2);
  const nines = v128.load8_splat(SPLATS, 3);
  const hundreds = v128.load32_splat(SPLATS, 4);
  const myriads = v128.load32_splat(SPLATS, 8);
  const marks = v128.load8_splat(SPLATS, 12);
  const hundredMillions = v128.load64_splat(DOUBLES);
  const rounders = v128.load64_splat(DOUBLES, 8);
  const toOut = values - spans;
  let at = spans + row * 8;
  for (const last = spans + rows * 8 - 16; at <= last; at += 16) {
    const aStart = load<u32>(at);
    const aEnd = load<u32>(at, 4);
    const aText = v128.load(aEnd - 16);
    const aShape = shapeOf(aStart, aEnd, aText, marks, hasMark);
    const a = i8x16.swizzle(i8x16.sub(aText, zeros), aShape.lanes);
    const bStart = load<u32>(at, 8);
    const bEnd = load<u32>(at, 12);
    const bText = v128.load(bEnd - 16);
    const bShape = shapeOf(bStart, bEnd, bText, marks, hasMark);
    const b = i8x16.swizzle(i8x16.sub(bText, zeros), bShape.lanes);
    const tooLow = v128.or(i8x16.sub_sat_u(aShape.least, a), i8x16.sub_sat_u(bShape.least, b));
    if (v128.any_true(v128.or(tooLow, i8x16.sub_sat_u(i8x16.max_u(a, b), nines)))) break;

    const eights = inEights(a, b, tens, hundreds, myriads);
    const divisors = f64x2.replace_lane(f64x2.splat(aShape.divisor), 1, bShape.divisor);
    const highs = v128.shuffle<i32>(eights, eights, 0, 2, 0, 2);
    const lows = v128.shuffle<i32>(eights, eights, 1, 3, 1, 3);
    const whole = f64x2.add(f64x2.mul(f64x2.convert_low_i32x4_s(highs), hundredMillions), f64x2.convert_low_i32x4_s(lows));
    // An integer's divisor is only its sign, and 15 digits are few enough for `ROUNDER`.
    v128.store(at + toOut, hasMark ? f64x2.div(whole, divisors) : i64x2.sub(f64x2.add(f64x2.mul(whole, divisors), rounders), rounders));
    if (aStart === aEnd) markMissing(<u32>(at - spans) / 8);
    if (bStart === bEnd) markMissing(<u32>(at - spans) / 8 + 1);
  }
  return <u32>(at - spans) / 8;
}

export function decodePlainIntegers(spans: usize, row: u32, rows: u32): u32 {
  return decodePairs(spans, row, rows, 0, false);
}

export function decodePlainDecimals(spans: usize, row: u32, rows: u32, mark: u8): u32 {
  return decodePairs(spans, row, rows, mark, true);
}

/** The last eight bytes of two spans. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function tails(spans: usize, offset: usize): v128 {
  return v128.load64_lane(load<u32>(spans + offset, 12) - 8, v128.load64_zero(load<u32>(spans + offset, 4) - 8), 1);
}

/** Four at a time, for integers of one to eight digits without a sign. */
export function decodeShortIntegers(spans: usize, row: u32, rows: u32): u32 {
  const tens = v128.load16_splat(SPLATS);
  const zeros = v128.load8_splat(SPLATS, 2);
  const nines = v128.load8_splat(SPLATS, 3);
  const hundreds = v128.load32_splat(SPLATS, 4);
  const myriads = v128.load32_splat(SPLATS, 8);
  const places = v128.load(PLACES);
  const leadingPlaces = v128.load(LEADING_PLACES);
  const spread = v128.load(SPREAD_LENGTHS);
  const toOut = values - spans;
  let at = spans + row * 8;
  for (const last = spans + rows * 8 - 32; at <= last; at += 32) {
    const aLengths = i32x4.sub(i64x2.shr_u(v128.load(at), 32), v128.load(at));
    const bLengths = i32x4.sub(i64x2.shr_u(v128.load(at, 16), 32), v128.load(at, 16));
    const aSpread = i8x16.swizzle(aLengths, spread);
    const bSpread = i8x16.swizzle(bLengths, spread);
    const a = v128.andnot(i8x16.sub(tails(at, 0), zeros), i8x16.gt_s(places, aSpread));
    const b = v128.andnot(i8x16.sub(tails(at, 16), zeros), i8x16.gt_s(places, bSpread));
    // Taking one from a leading zero makes it 255.
    const aLessOne = i8x16.add(a, i8x16.eq(aSpread, leadingPlaces));
    const bLessOne = i8x16.add(b, i8x16.eq(bSpread, leadingPlaces));
    const most = i8x16.max_u(i8x16.max_u(a, b), i8x16.max_u(aLessOne, bLessOne));
    const lengths = v128.shuffle<i32>(aLengths, bLengths, 0, 2, 4, 6);
    // An empty span has failed as a leading zero would.
    const tooLong = i32x4.gt_s(lengths, i32x4.splat(8));
    if (v128.any_true(v128.or(tooLong, i8x16.sub_sat_u(most, nines)))) break;

    const numbers = inEights(a, b, tens, hundreds, myriads);
    v128.store(at + toOut, i64x2.extend_low_i32x4_u(numbers));
    v128.store(at + toOut, i64x2.extend_high_i32x4_u(numbers), 16);
  }
  return <u32>(at - spans) / 8;
}
