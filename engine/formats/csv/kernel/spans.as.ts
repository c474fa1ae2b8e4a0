// A span is two addresses: where a value starts and where it ends, without quotes or line end.
// Decoders read around a span, so even an empty one lies within the block.

import { Bytes, Ints } from '../../../kernels/span.as';

const CR: u8 = 13;
const SPACE: u8 = 32;

/** The spans of one field of each record. `quote` is -1 if the block has no quotes. True if any is quoted. */
export function cutSpans(
  separators: usize,
  rows: u32,
  width: u32,
  field: u32,
  quote: i32,
  endsInReturn: bool,
  spans: usize,
): bool {
  const stride = width * 4;
  const stop = spans + rows * 8;
  let slot = separators + field * 4 - 4;
  if (quote < 0 && !endsInReturn) {
    for (; spans < stop; spans += 8, slot += stride) store<u64>(spans, load<u64>(slot) + 1);
    return false;
  }
  let anyQuoted: u32 = 0;
  for (; spans < stop; spans += 8, slot += stride) {
    const start = load<u32>(slot) + 1;
    let end = load<u32>(slot, 4);
    if (endsInReturn) end -= <u32>(load<u8>(end - 1) === CR);
    const quoted = <u32>(<i32>load<u8>(start) === quote);
    store<u32>(spans, start + quoted);
    store<u32>(spans, end - quoted, 4);
    anyQuoted |= quoted;
  }
  return anyQuoted !== 0;
}

/** Takes the spaces off both ends of the spans that were not quoted. */
export function trimSpans(spans: usize, rows: u32, quote: i32): void {
  for (const stop = spans + rows * 8; spans < stop; spans += 8) {
    let start = load<u32>(spans);
    let end = load<u32>(spans, 4);
    if (<i32>load<u8>(start - 1) === quote) continue;
    while (start < end && load<u8>(start) === SPACE) start++;
    while (start < end && load<u8>(end - 1) === SPACE) end--;
    store<u32>(spans, start);
    store<u32>(spans, end, 4);
  }
}

/** Entry `m` lists the lanes, of eight, whose bits are clear in `m`. */
const KEPT_LANES = memory.data(256 * 8, 8);
for (let dropped = 0; dropped < 256; dropped++) {
  for (let lane = 0, to = KEPT_LANES + dropped * 8; lane < 8; lane++) {
    if (!(dropped & (1 << lane))) store<u8>(to++, <u8>lane);
  }
}

/** Drops every other quote, 16 bytes at a time, and returns the new end. */
function dropQuotes(from: u32, end: u32, quotes: v128): u32 {
  const following = v128.load(end);
  let to = from;
  let wasOdd = 0;
  let droppedInAll: u32 = 0;
  for (; from < end; from += 16) {
    const text = v128.load(from);
    const upper = v128.load64_zero(from, 8);
    const found = i8x16.bitmask(i8x16.eq(text, quotes)) & ((1 << min(end - from, 16)) - 1);
    let isOdd = found ^ (found << 1);
    isOdd ^= isOdd << 2;
    isOdd ^= isOdd << 4;
    isOdd ^= (isOdd << 8) ^ wasOdd;
    wasOdd = (isOdd << 16) >> 31;
    const low = found & isOdd & 0xff;
    const high = (found & isOdd) >> 8;
    v128.store64_lane(to, i8x16.swizzle(text, v128.load64_zero(low * 8, KEPT_LANES)), 0);
    to += 8 - popcnt(low);
    v128.store64_lane(to, i8x16.swizzle(upper, v128.load64_zero(high * 8, KEPT_LANES)), 0);
    to += 8 - popcnt(high);
    droppedInAll += popcnt(found & isOdd);
  }
  v128.store(end, following);
  return end - droppedInAll;
}

/** Makes each doubled quote in a quoted field a single one, in place. */
export function unescapeSpans(spans: usize, rows: u32, quote: u8): void {
  const quotes = i8x16.splat(quote);
  for (const stop = spans + rows * 8; spans < stop; spans += 8) {
    let from = load<u32>(spans);
    const end = load<u32>(spans, 4);
    if (load<u8>(from - 1) !== quote) continue;
    // The closing quote ends this search, if no other does.
    let found: i32;
    while (!(found = i8x16.bitmask(i8x16.eq(v128.load(from), quotes)))) from += 16;
    from += ctz(found);
    if (from < end) store<u32>(spans, dropQuotes(from, end, quotes), 4);
  }
}

/**
 * For a dialect in which a doubled quote is no escape, but a stray one: such a field is taken with all
 * its quotes. False if a separator follows a stray quote, as the field would then have ended there.
 */
export function keepStrayQuotes(spans: usize, rows: u32, quote: u8, separator: u8): bool {
  for (const stop = spans + rows * 8; spans < stop; spans += 8) {
    const start = load<u32>(spans);
    const end = load<u32>(spans, 4);
    if (load<u8>(start - 1) !== quote) continue;
    let at = start;
    while (at < end && load<u8>(at) !== quote) at++;
    if (at === end) continue;
    for (; at < end; at++) if (load<u8>(at) === separator) return false;
    store<u32>(spans, start - 1);
    store<u32>(spans, end + 1, 4);
  }
  return true;
}

/** Whether one of a dictionary's entries starts or ends with a space. */
export function hasPaddedEntry(text: Bytes, offsets: Ints, entries: i32): bool {
  for (let code = 0; code < entries; code++) {
    const start = offsets[code];
    const end = offsets[code + 1];
    if (start < end && (text[start] === SPACE || text[end - 1] === SPACE)) return true;
  }
  return false;
}
