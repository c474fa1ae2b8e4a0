// Sets a bit for each byte of a block that is a separator: a delimiter or line end outside quotes.
import { setResult } from './outputs.as';
import { BLOCK_BYTES, Result } from './shared.as';

const CR: u8 = 13;

// Three more masks follow that of the separators.
const MASK_BYTES: usize = BLOCK_BYTES / 8 + 320;
const LINE_ENDS = MASK_BYTES;
const QUOTES = MASK_BYTES * 2;
const RETURNS = MASK_BYTES * 3;

export let lineEnds: u32 = 0;
export let quotedLineEnds: u32 = 0;

// @ts-expect-error: a decorator of AssemblyScript
@inline
function markPlainSixteen(text: v128, masks: usize, offset: usize, delimiters: v128, newlines: v128): v128 {
  const ends = i8x16.eq(text, newlines);
  store<u16>(masks + offset, i8x16.bitmask(v128.or(i8x16.eq(text, delimiters), ends)));
  return ends;
}

/** For a block without quotes and carriage returns. */
export function markPlainSeparators(start: usize, end: usize, masks: usize, delimiter: u8, newline: u8): void {
  const delimiters = i8x16.splat(delimiter);
  const newlines = i8x16.splat(newline);
  let totals = i32x4.splat(0);
  for (let at = start; at < end; ) {
    // Each lane counts line ends, and must not pass 255.
    let counts = i8x16.splat(0);
    for (const stop = min(end, at + 63 * 64); at < stop; at += 64, masks += 8) {
      counts = i8x16.sub(counts, markPlainSixteen(v128.load(at), masks, 0, delimiters, newlines));
      counts = i8x16.sub(counts, markPlainSixteen(v128.load(at, 16), masks, 2, delimiters, newlines));
      counts = i8x16.sub(counts, markPlainSixteen(v128.load(at, 32), masks, 4, delimiters, newlines));
      counts = i8x16.sub(counts, markPlainSixteen(v128.load(at, 48), masks, 6, delimiters, newlines));
    }
    totals = i32x4.add(totals, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts)));
  }
  const halves = i64x2.extract_lane(totals, 0) + i64x2.extract_lane(totals, 1);
  lineEnds = <u32>(halves + (halves >> 32));
  quotedLineEnds = 0;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function markSixteen(text: v128, mask: usize, delimiters: v128, quotes: v128, newlines: v128): void {
  const ends = i8x16.eq(text, newlines);
  store<u16>(mask, i8x16.bitmask(v128.or(i8x16.eq(text, delimiters), ends)));
  store<u16>(mask, i8x16.bitmask(ends), LINE_ENDS);
  store<u16>(mask, i8x16.bitmask(i8x16.eq(text, quotes)), QUOTES);
}

/** Marks separators inside quotes too, for `hideQuoted` to clear. */
export function markAll(start: usize, end: usize, masks: usize, delimiter: u8, quote: u8, newline: u8): void {
  const delimiters = i8x16.splat(delimiter);
  const quotes = i8x16.splat(quote);
  const newlines = i8x16.splat(newline);
  let mask = masks;
  for (let at = start; at < end; at += 64, mask += 8) {
    markSixteen(v128.load(at), mask, delimiters, quotes, newlines);
    markSixteen(v128.load(at, 16), mask + 2, delimiters, quotes, newlines);
    markSixteen(v128.load(at, 32), mask + 4, delimiters, quotes, newlines);
    markSixteen(v128.load(at, 48), mask + 6, delimiters, quotes, newlines);
  }
  let count: u64 = 0;
  for (; masks < mask; masks += 8) count += popcnt(load<u64>(masks, LINE_ENDS));
  lineEnds = <u32>count;
  quotedLineEnds = 0;
}

/** False unless a line end follows each carriage return. */
export function markReturns(start: usize, end: usize, masks: usize): bool {
  const returns = v128.load8_splat(memory.data<u8>([CR]));
  let faults: u64 = 0;
  let wasReturn: u64 = 0;
  for (let at = start; at < end; at += 64, masks += 8) {
    const low = i8x16.bitmask(i8x16.eq(v128.load(at), returns)) | (i8x16.bitmask(i8x16.eq(v128.load(at, 16), returns)) << 16);
    const high = i8x16.bitmask(i8x16.eq(v128.load(at, 32), returns)) | (i8x16.bitmask(i8x16.eq(v128.load(at, 48), returns)) << 16);
    const bits = <u64>(<u32>low) | (<u64>(<u32>high) << 32);
    store<u64>(masks, bits, RETURNS);
    faults |= ((bits << 1) | wasReturn) & ~load<u64>(masks, LINE_ENDS);
    wasReturn = bits >> 63;
  }
  return faults === 0;
}

/** Bit `i` of the result is the parity of bits 0 to `i`: set from an opening quote to its close. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function prefixXor(bits: u64): u64 {
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

/** Clears the separators inside quotes. False unless each quote that closes a field ends it. */
export function hideQuoted(masks: usize, bytes: usize, hasReturns: bool): bool {
  let hiddenEnds: u64 = 0;
  let escapes: u64 = 0;
  // What the last byte of the previous 64 was.
  let wasInside: u64 = 0;
  let wasBoundary: u64 = 1;
  let wasClosing: u64 = 0;
  for (const stop = masks + ((bytes + 63) / 64) * 8; masks < stop; masks += 8) {
    const bits = load<u64>(masks);
    let quotes = load<u64>(masks, QUOTES);
    if (!(quotes | wasInside | wasClosing)) {
      wasBoundary = bits >> 63;
      continue;
    }
    let inside = prefixXor(quotes) ^ wasInside;
    let marks = quotes & inside & ~(((bits | quotes) << 1) | wasBoundary);
    while (marks) {
      // A quote in mid-field opens nothing: it is text, such as an inch mark.
      setResult(Result.HasInchMarks, 1);
      quotes ^= marks & -marks;
      inside = prefixXor(quotes) ^ wasInside;
      marks = quotes & inside & ~(((bits | quotes) << 1) | wasBoundary);
    }
    const closing = quotes & ~inside;
    const boundary = bits | quotes;
    const afterClosing = (closing << 1) | wasClosing;
    const strays = afterClosing & ~boundary;
    if (strays && (!hasReturns || strays & ~load<u64>(masks, RETURNS))) return false;
    escapes |= afterClosing & quotes;
    wasInside = <u64>(<i64>inside >> 63);
    wasBoundary = boundary >> 63;
    wasClosing = closing >> 63;
    hiddenEnds += popcnt(load<u64>(masks, LINE_ENDS) & inside);
    store<u64>(masks, bits & ~inside);
  }
  quotedLineEnds = <u32>hiddenEnds;
  lineEnds -= quotedLineEnds;
  setResult(Result.HasEscapes, <u32>(escapes !== 0));
  return true;
}
