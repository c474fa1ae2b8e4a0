// Finds every separator in a block, 64 bytes at a time, and proves the block regular: each record
// has the same number of fields, and each quote that closes a field ends it.
import { setResult, values } from './outputs.as';
import { listSeparators } from './separators.as';
import { Result } from './shared.as';

const CR: u8 = 13;
const IRREGULAR = -1;

let lineEnds: u32 = 0;
let quotedLineEnds: u32 = 0;

// @ts-expect-error: a decorator of AssemblyScript
@inline
function matches(a: v128, b: v128, c: v128, d: v128, wanted: v128): u64 {
  const low = i8x16.bitmask(i8x16.eq(a, wanted)) | (i8x16.bitmask(i8x16.eq(b, wanted)) << 16);
  const high = i8x16.bitmask(i8x16.eq(c, wanted)) | (i8x16.bitmask(i8x16.eq(d, wanted)) << 16);
  return <u64>(<u32>low) | (<u64>(<u32>high) << 32);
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

/** Sets the bits of the separators among 16 bytes, and gives their line ends as lanes of -1. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function markSixteen(text: v128, mask: usize, offset: usize, delimiters: v128, newlines: v128): v128 {
  const ends = i8x16.eq(text, newlines);
  store<u16>(mask + offset, i8x16.bitmask(v128.or(i8x16.eq(text, delimiters), ends)));
  return ends;
}

/** `markSeparators` for a block without quotes and carriage returns, which cannot be at fault. */
function markPlainSeparators(start: usize, end: usize, masks: usize, delimiter: u8, newline: u8): bool {
  const delimiters = i8x16.splat(delimiter);
  const newlines = i8x16.splat(newline);
  let totals = i32x4.splat(0);
  for (let at = start; at < end; ) {
    // Each lane counts line ends, and must not pass 255.
    let counts = i8x16.splat(0);
    for (const stop = min(end, at + 63 * 64); at < stop; at += 64, masks += 8) {
      counts = i8x16.sub(counts, markSixteen(v128.load(at), masks, 0, delimiters, newlines));
      counts = i8x16.sub(counts, markSixteen(v128.load(at, 16), masks, 2, delimiters, newlines));
      counts = i8x16.sub(counts, markSixteen(v128.load(at, 32), masks, 4, delimiters, newlines));
      counts = i8x16.sub(counts, markSixteen(v128.load(at, 48), masks, 6, delimiters, newlines));
    }
    totals = i32x4.add(totals, i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts)));
  }
  const halves = i64x2.extract_lane(totals, 0) + i64x2.extract_lane(totals, 1);
  lineEnds = <u32>(halves + (halves >> 32));
  quotedLineEnds = 0;
  setResult(Result.HasEscapes, 0);
  return true;
}

/** Sets a bit in `masks` for each delimiter and line end outside quotes. False if irregular. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function markSeparators(
  start: usize,
  end: usize,
  masks: usize,
  delimiter: u8,
  quote: u8,
  newline: u8,
  hasQuotes: bool,
  hasReturns: bool,
): bool {
  const delimiters = i8x16.splat(delimiter);
  const quotes = i8x16.splat(quote);
  const newlines = i8x16.splat(newline);
  const returns = v128.load8_splat(memory.data<u8>([CR]));
  let unquotedEnds: u64 = 0;
  let allEnds: u64 = 0;
  let faults: u64 = 0;
  let escapes: u64 = 0;
  // What the last byte of the previous 64 was.
  let wasInside: u64 = 0;
  let wasBoundary: u64 = 1;
  let wasClosing: u64 = 0;
  let wasReturn: u64 = 0;

  for (let at = start; at < end; at += 64, masks += 8) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    let ends = matches(a, b, c, d, newlines);
    let bits = matches(a, b, c, d, delimiters) | ends;
    let returnBits: u64 = 0;
    if (hasReturns) {
      returnBits = matches(a, b, c, d, returns);
      faults |= ((returnBits << 1) | wasReturn) & ~ends;
      wasReturn = returnBits >> 63;
    }
    if (hasQuotes) {
      let quoteBits = matches(a, b, c, d, quotes);
      let inside = prefixXor(quoteBits) ^ wasInside;
      let marks = quoteBits & inside & ~(((bits | quoteBits) << 1) | wasBoundary);
      if (marks) {
        // A quote in mid-field opens nothing: it is text, such as an inch mark.
        setResult(Result.HasInchMarks, 1);
        do {
          quoteBits ^= marks & -marks;
          inside = prefixXor(quoteBits) ^ wasInside;
          marks = quoteBits & inside & ~(((bits | quoteBits) << 1) | wasBoundary);
        } while (marks);
      }
      const closing = quoteBits & ~inside;
      const boundary = bits | quoteBits;
      const afterClosing = (closing << 1) | wasClosing;
      faults |= afterClosing & ~(boundary | returnBits);
      escapes |= afterClosing & quoteBits;
      wasInside = <u64>(<i64>inside >> 63);
      wasBoundary = boundary >> 63;
      wasClosing = closing >> 63;
      allEnds += popcnt(ends);
      bits &= ~inside;
      ends &= ~inside;
    }
    unquotedEnds += popcnt(ends);
    store<u64>(masks, bits);
  }
  lineEnds = <u32>unquotedEnds;
  quotedLineEnds = hasQuotes ? <u32>(allEnds - unquotedEnds) : 0;
  setResult(Result.HasEscapes, <u32>(escapes !== 0));
  return faults === 0;
}

function countBytes(start: usize, end: usize, byte: u8): u32 {
  let count: u32 = 0;
  for (let at = start; at < end; at++) count += <u32>(load<u8>(at) === byte);
  return count;
}

/**
 * Finds the whole records between `start`, where one starts, and `end`, which follows a line end
 * and is followed by 64 bytes of padding. Returns their number, or -1 if the block is irregular.
 * The last `spare` of the `width` fields must be empty. The slot before `separators` is written.
 */
export function findRecords(
  start: usize,
  end: usize,
  separators: usize,
  delimiter: u8,
  quote: u8,
  newline: u8,
  hasQuotes: bool,
  hasReturns: bool,
  width: u32,
  spare: u32,
): i32 {
  setResult(Result.HasInchMarks, 0);
  // No decoder is using its outputs now.
  const masks = values;
  let isRegular: bool;
  // Each call is inlined with constant flags, which leaves loops without a test of them.
  if (hasQuotes && hasReturns) {
    isRegular = markSeparators(start, end, masks, delimiter, quote, newline, true, true);
  } else if (hasQuotes) {
    isRegular = markSeparators(start, end, masks, delimiter, quote, newline, true, false);
  } else if (hasReturns) {
    isRegular = markSeparators(start, end, masks, delimiter, quote, newline, false, true);
  } else {
    isRegular = markPlainSeparators(start, end, masks, delimiter, newline);
  }
  if (!isRegular) return IRREGULAR;
  const count = listSeparators(masks, <u32>start, <u32>end, separators);
  const rows = lineEnds;
  if (<i64>count < <i64>rows * width) return IRREGULAR;

  // There are `rows` line ends in all, so if every `width`th separator is one, no other is.
  let previous = <u32>start - 1;
  store<u32>(separators - 4, previous);
  const stride = width * 4;
  const stop = separators + rows * stride;
  const emptyLength = width > 1 ? width : 0;
  for (let slot = separators + stride - 4; slot < stop; slot += stride) {
    const lineEnd = load<u32>(slot);
    const contentEnd = lineEnd - <u32>(hasReturns && load<u8>(lineEnd - 1) === CR);
    if (load<u8>(lineEnd) !== newline || contentEnd - previous <= emptyLength) return IRREGULAR;
    if (spare && contentEnd - load<u32>(slot - spare * 4) !== spare) return IRREGULAR;
    previous = lineEnd;
  }
  setResult(Result.Consumed, previous + 1);
  setResult(Result.Lines, rows + quotedLineEnds - countBytes(previous + 1, end, newline));
  return rows;
}
