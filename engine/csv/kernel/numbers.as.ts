// Decodes plain numbers of up to 16 characters with one vector each and no branch on their shape.
import { decodeSpelled, SpelledAs } from './spelled-numbers.as';
import { addTraits, markMissing, result, values } from './outputs.as';
import { Result, Trait } from './shared.as';

const MINUS = 0x2d;
const ZERO: u8 = 0x30;
const SIGN_BIT: u32 = 1 << 31;

/** The 16 bytes at `KEEP_LAST + n` keep the last `n` lanes of a vector. */
const KEEP_LAST = memory.data(32, 16);
/** Row `i` removes lane `i`, moving those before it up by one; row 16 removes nothing. */
const REMOVE_LANE = memory.data(17 * 16, 16);
/** Entry `i` is what to divide by if the decimal mark was in lane `i`. */
const DIVISORS = memory.data(17 * 8, 8);
// Loaded once per call, because the compiler would rebuild literal vectors in every iteration.
const WEIGHTS = memory.data<i16>([100, 1, 100, 1, 100, 1, 100, 1, 10000, 1, 10000, 1, 0, 0, 0, 0], 16);
const SPLATS = memory.data<u8>([1, 10, ZERO, 9, 0]);
const SIGNS = memory.data<f64>([1, -1]);

memory.fill(KEEP_LAST + 16, 0xff, 16);
store<f64>(DIVISORS + 16 * 8, 1);
for (let mark = 15, divisor: f64 = 1; mark >= 0; mark--, divisor *= 10) {
  store<f64>(DIVISORS + mark * 8, divisor);
}
for (let mark = 0; mark <= 16; mark++) {
  for (let lane = 0; lane < 16; lane++) {
    store<i8>(REMOVE_LANE + mark * 16 + lane, <i8>(mark < 16 && lane <= mark ? lane - 1 : lane));
  }
}

/**
 * Decodes rows from `row` on, and returns the first that is not plain. In plain form:
 * `value = Number(digits without the mark) / 10 ** digitsAfterMark`, which is correctly rounded
 * because both operands are exact.
 */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function decodePlain(spans: usize, row: u32, rows: u32, mark: u8, hasMark: bool): u32 {
  const tensAndOnes = v128.load16_splat(SPLATS);
  const zeros = v128.load8_splat(SPLATS, 2);
  const nines = v128.load8_splat(SPLATS, 3);
  const hundreds = v128.load(WEIGHTS);
  const myriads = v128.load(WEIGHTS, 16);
  store<u8>(SPLATS, mark - ZERO, 4);
  const marks = v128.load8_splat(SPLATS, 4);
  const out = values;
  for (; row < rows; row++) {
    let start = load<u32>(spans + row * 8);
    const end = load<u32>(spans + row * 8, 4);
    const negative = <u32>(load<u8>(start) === MINUS);
    start += negative;
    const length = end - start;
    if (length - 1 >= (hasMark ? 16 : 15)) {
      if (length | negative) break;
      store<u64>(out + row * 8, 0);
      markMissing(row);
      continue;
    }

    let digits = v128.and(i8x16.sub(v128.load(end - 16), zeros), v128.load(length, KEEP_LAST));
    let markLane: u32 = 16;
    if (hasMark) {
      markLane = ctz(i8x16.bitmask(i8x16.eq(digits, marks)) | 0x10000);
      digits = i8x16.swizzle(digits, v128.load(markLane * 16, REMOVE_LANE));
    }
    const wholeDigits = length + markLane - 16;
    // A zero before another digit, a mark at the end, or more digits than a double holds.
    if (((<u32>load<u8>(start) ^ ZERO) - 1) & (1 - wholeDigits) & SIGN_BIT) break;
    if (hasMark && markLane === 15) break;
    if (hasMark && wholeDigits === 16) break;
    if (v128.any_true(i8x16.sub_sat_u(digits, nines))) break;

    const pairs = i16x8.shr_u(i16x8.mul(digits, tensAndOnes), 8);
    const fours = i32x4.dot_i16x8_s(pairs, hundreds);
    const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_u(fours, fours), myriads);
    const halves = <u64>i64x2.extract_lane(eights, 0);
    const whole = <i64>(<u64>(<u32>halves) * 100_000_000 + (halves >> 32));
    if (hasMark) {
      const size = <f64>whole / load<f64>(markLane * 8, DIVISORS);
      store<f64>(out + row * 8, size * load<f64>(negative * 8, SIGNS));
    } else {
      store<f64>(out + row * 8, <f64>((whole ^ -(<i64>negative)) + negative));
    }
  }
  return row;
}

function decodePlainIntegers(spans: usize, row: u32, rows: u32): u32 {
  return decodePlain(spans, row, rows, 0, false);
}

function decodePlainDecimals(spans: usize, row: u32, rows: u32, mark: u8): u32 {
  return decodePlain(spans, row, rows, mark, true);
}

/**
 * Decodes numbers to doubles. The vector loop gathers no traits, so decimals take it only once
 * `isMarkProved`, when they have nothing left to show.
 * `currency` holds the bytes of a sign that the column is known to use, or 0.
 */
export function decodeNumbers(
  spans: usize,
  rows: u32,
  isInteger: bool,
  mark: u8,
  isMarkProved: bool,
  currency: u32,
): void {
  const kind = isInteger ? SpelledAs.Integer : SpelledAs.Number;
  for (let row: u32 = 0; row < rows; row++) {
    if (isInteger) row = decodePlainIntegers(spans, row, rows);
    else if (isMarkProved) row = decodePlainDecimals(spans, row, rows, mark);
    if (row < rows) decodeSpelled(spans, row, kind, mark, currency);
  }
  if (result(Result.Missing) + result(Result.Rejected) < rows) addTraits(Trait.Number);
}

/** Decodes integers to 64 bits. */
export function decodeLongs(spans: usize, rows: u32, mark: u8, currency: u32): void {
  for (let row: u32 = 0; row < rows; row++) {
    decodeSpelled(spans, row, SpelledAs.Long, mark, currency);
  }
}
