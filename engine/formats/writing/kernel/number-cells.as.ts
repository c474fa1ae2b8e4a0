// Spells integers of up to eight digits, and decimals of up to seven and eight, as `writeNumber`
// does. The digits of a strip are found first, two numbers to a vector, and then laid out.
import { ZEROS } from './numbers.as';
import { CELL_LENGTH, STRIP_CELLS } from './shared.as';

const MINUS: u8 = 0x2d;
const POINT: u8 = 0x2e;

/** For each number, eight digits with the first lowest; and all ones if they spell it. */
const WHOLES = memory.data(STRIP_CELLS * 8, 16);
const FRACTIONS = memory.data(STRIP_CELLS * 8, 16);
const FITS = memory.data(STRIP_CELLS * 8, 16);

// In memory, because the compiler would rebuild literal vectors in every iteration.
const DOUBLES = memory.data<f64>([0.5, 1e-4, 1e4, 4294967296, 4503599627370496, 1e8, 1e7, 1e-6]);
const WORDS = memory.data<u32>([5243, 100, 103 * 0x10001, 10 * 0x10001]);

// @ts-expect-error: a decorator of AssemblyScript
@inline
function doubles(index: usize): v128 {
  return v128.load64_splat(DOUBLES + index * 8);
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function words(index: usize): v128 {
  return v128.load32_splat(WORDS + index * 4);
}

/** Two whole doubles, each as its first and its last four digits. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function inFours(values: v128): v128 {
  const high = f64x2.floor(f64x2.mul(f64x2.add(values, doubles(0)), doubles(1))); // values / 10,000
  const low = f64x2.sub(values, f64x2.mul(high, doubles(2)));
  // Adding 2^52 leaves a whole number in a double's low bits.
  return f64x2.add(f64x2.add(high, f64x2.mul(low, doubles(3))), doubles(4));
}

/** The rest of `digitsOf`, in place. As a loop of its own, more of its iterations overlap. */
function spellFours(at: usize, bytes: usize): void {
  const perHundred = words(0);
  const hundred = words(1);
  const perTen = words(2);
  const ten = words(3);
  for (const stop = at + bytes; at < stop; at += 16) {
    const fours = v128.load(at);
    const hundreds = i32x4.shr_u(i32x4.dot_i16x8_s(fours, perHundred), 19);
    const twos = v128.or(hundreds, i32x4.shl(i16x8.sub(fours, i16x8.mul(hundreds, hundred)), 16));
    const tens = i16x8.shr_u(i16x8.mul(twos, perTen), 10);
    v128.store(at, v128.or(tens, i16x8.shl(i16x8.sub(twos, i16x8.mul(tens, ten)), 8)));
  }
}

/** True if any has a fraction. */
function findWholes(values: usize, bytes: usize): bool {
  let fractions = i64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const size = f64x2.abs(v128.load(values + at));
    const whole = f64x2.floor(size);
    v128.store(at, inFours(whole), WHOLES);
    v128.store(at, v128.and(f64x2.eq(whole, size), f64x2.lt(size, doubles(5))), FITS);
    fractions = v128.or(fractions, f64x2.ne(whole, size));
  }
  return v128.any_true(fractions);
}

function findFractions(values: usize, bytes: usize): void {
  const scale = doubles(5);
  for (let at: usize = 0; at < bytes; at += 16) {
    const size = f64x2.abs(v128.load(values + at));
    const scaled = f64x2.nearest(f64x2.mul(size, scale));
    const isInRange = v128.and(f64x2.lt(size, doubles(6)), f64x2.ge(size, doubles(7)));
    const readsBack = v128.and(isInRange, f64x2.eq(f64x2.div(scaled, scale), size));
    v128.store(at, v128.or(readsBack, v128.load(at, FITS)), FITS);
    const fraction = f64x2.sub(scaled, f64x2.mul(f64x2.floor(size), scale));
    v128.store(at, inFours(fraction), FRACTIONS);
  }
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function layOut(values: usize, bytes: usize, cell: usize, stride: usize, hasFractions: bool): void {
  for (let at: usize = 0; at < bytes; at += 8, cell += stride) {
    const whole = load<u64>(at, WHOLES);
    const zeroBits = ctz(whole | (<u64>1 << 56)) & 56;
    let length = <u32>(load<f64>(values + at) < 0);
    store<u8>(cell, MINUS);
    store<u64>(cell + length, (whole >> zeroBits) | ZEROS);
    length += 8 - (<u32>zeroBits >> 3);
    if (hasFractions) {
      const fraction = load<u64>(at, FRACTIONS);
      store<u8>(cell + length, POINT);
      store<u64>(cell + length, fraction | ZEROS, 1);
      length += 8 - (<u32>clz(fraction) >> 3) + <u32>(fraction !== 0);
    }
    store<u8>(cell, length & load<u32>(at, FITS), CELL_LENGTH);
  }
}

export function fillNumbers(values: usize, rows: usize, cells: usize, stride: usize): void {
  const hasFractions = findWholes(values, rows * 8);
  spellFours(WHOLES, rows * 8);
  if (hasFractions) {
    findFractions(values, rows * 8);
    spellFours(FRACTIONS, rows * 8);
    layOut(values, rows * 8, cells, stride, true);
  } else layOut(values, rows * 8, cells, stride, false);
}
