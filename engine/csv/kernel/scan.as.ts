// Finds every separator in a block, 64 bytes at a time, and proves the block regular: each record
// has the same number of fields, and each quote that closes a field ends it.
import { setResult } from './outputs.as';
import { Result } from './shared.as';

const CR: u8 = 13;
const IRREGULAR = -1;

let lineEnds: u32 = 0;
let quotedLineEnds: u32 = 0;
/** Separators per 64 bytes in the last block, which says how many to store without asking. */
let density: f64 = 0;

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

/** Stores the positions of the lowest four bits, whether or not that many are set. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function storeFour(out: usize, base: u32, bits: u64, offset: usize): u64 {
  store<u32>(out + offset, base + <u32>ctz(bits), 0);
  bits &= bits - 1;
  store<u32>(out + offset, base + <u32>ctz(bits), 4);
  bits &= bits - 1;
  store<u32>(out + offset, base + <u32>ctz(bits), 8);
  bits &= bits - 1;
  store<u32>(out + offset, base + <u32>ctz(bits), 12);
  return bits & (bits - 1);
}

/**
 * Stores the address of each delimiter and line end outside quotes, and returns how many there
 * are. Storing more than needed and advancing by the true count spares a branch per separator.
 */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function findSeparators(
  start: usize,
  end: usize,
  separators: usize,
  delimiter: u8,
  quote: u8,
  newline: u8,
  hasQuotes: bool,
  hasReturns: bool,
): i32 {
  const delimiters = i8x16.splat(delimiter);
  const quotes = i8x16.splat(quote);
  const newlines = i8x16.splat(newline);
  const returns = v128.load8_splat(memory.data<u8>([CR]));
  const isDense = <u64>(density > 6.5);
  const isDenser = <u64>(density > 10.5);
  let out = separators;
  let unquotedEnds: u64 = 0;
  let allEnds: u64 = 0;
  let faults: u64 = 0;
  let escapes: u64 = 0;
  // What the last byte of the previous 64 was.
  let wasInside: u64 = 0;
  let wasBoundary: u64 = 1;
  let wasClosing: u64 = 0;
  let wasReturn: u64 = 0;

  for (let at = start; at < end; at += 64) {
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
    const next = out + <usize>popcnt(bits) * 4;
    bits = storeFour(out, <u32>at, bits, 0);
    bits = storeFour(out, <u32>at, bits, 16);
    if (bits | isDense) {
      bits = storeFour(out, <u32>at, bits, 32);
      if (bits | isDenser) {
        bits = storeFour(out, <u32>at, bits, 48);
        for (out += 64; bits; out += 16) bits = storeFour(out, <u32>at, bits, 0);
      }
    }
    out = next;
  }
  density = (<f64>(out - separators) * 16) / <f64>(end - start);
  lineEnds = <u32>unquotedEnds;
  quotedLineEnds = hasQuotes ? <u32>(allEnds - unquotedEnds) : 0;
  setResult(Result.HasEscapes, <u32>(escapes !== 0));
  return faults ? IRREGULAR : <i32>((out - separators) / 4);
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
  let count: i32;
  // Each call is inlined with constant flags, which leaves four loops without a test of them.
  if (hasQuotes && hasReturns) {
    count = findSeparators(start, end, separators, delimiter, quote, newline, true, true);
  } else if (hasQuotes) {
    count = findSeparators(start, end, separators, delimiter, quote, newline, true, false);
  } else if (hasReturns) {
    count = findSeparators(start, end, separators, delimiter, quote, newline, false, true);
  } else {
    count = findSeparators(start, end, separators, delimiter, quote, newline, false, false);
  }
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
