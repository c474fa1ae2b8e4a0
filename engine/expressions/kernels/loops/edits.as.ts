// Loops that make other text of entries, which lie as in text.as.ts. They write it end to end at `to`, and where each ends.
import { copyText, Ints, Longs, Shorts } from '../../../kernels/span.as';
import { characterStarts, search } from './text.as';

const SPACE: u8 = 32;

function skipCharacters(from: usize, end: usize, count: i32): usize {
  for (; from < end; from += 16) {
    let starts = characterStarts(from);
    if (<i32>popcnt(starts) <= count) {
      count -= popcnt(starts);
      continue;
    }
    if (starts === 0xffff) return min(from + count, end);
    for (; count > 0; count--) starts &= starts - 1;
    return min(from + ctz(starts), end);
  }
  return end;
}

/** Writes so many characters of each entry, after skipping some, and where each ends. */
export function cutCharacters(text: usize, offsets: Ints, entries: i32, skipped: i32, taken: i32, to: usize, ends: Ints): void {
  for (let i = 0, size = 0; i < entries; i++) {
    const end = text + offsets[i + 1];
    const from = skipCharacters(text + offsets[i], end, skipped);
    const length = <i32>(skipCharacters(from, end, taken) - from);
    copyText(to + size, from, length);
    ends[i] = size += length;
  }
}

/** A bit for each of 64 bytes that is the one at `wanted`. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function bytesEqual(at: usize, wanted: usize): u64 {
  const bytes = v128.load8_splat(wanted);
  const low = i8x16.bitmask(i8x16.eq(v128.load(at), bytes)) | (i8x16.bitmask(i8x16.eq(v128.load(at, 16), bytes)) << 16);
  const high = i8x16.bitmask(i8x16.eq(v128.load(at, 32), bytes)) | (i8x16.bitmask(i8x16.eq(v128.load(at, 48), bytes)) << 16);
  return <u64><u32>low | (<u64>high << 32);
}

/** Likewise the part of each entry that follows so many delimiters, up to the next. */
export function cutParts(text: usize, offsets: Ints, entries: i32, delimiter: usize, width: i32, skipped: i32, to: usize, ends: Ints): void {
  for (let i = 0, size = 0; i < entries; i++) {
    const end = text + offsets[i + 1];
    let from = text + offsets[i];
    if (width === 1 && skipped < 8) {
      // The entry's end counts as a delimiter, if it lies in the 64 bytes that are looked at.
      const size64 = min<u64>(end - from, 64);
      let marks = (bytesEqual(from, delimiter) & (size64 === 64 ? -1 : (<u64>1 << size64) - 1)) | (size64 === 64 ? 0 : <u64>1 << size64);
      let first: u64 = 0;
      for (let left = skipped; left > 0; left--, marks &= marks - 1) first = ctz(marks) + 1;
      if (marks !== 0 || size64 < 64) {
        const found = select(<i32>(ctz(marks) - first), 0, marks !== 0);
        copyText(to + size, from + <usize>min(first, size64), found);
        ends[i] = size += found;
        continue;
      }
    }
    let next = search(from, end, delimiter, width);
    let left = skipped;
    for (; left > 0 && next !== 0; left--) next = search((from = next + width), end, delimiter, width);
    const length = left > 0 ? 0 : <i32>((next === 0 ? end : next) - from);
    copyText(to + size, from, length);
    ends[i] = size += length;
  }
}

/** The characters from so many before each entry's end. As in `substring`, those that lie before its start count as taken. */
export function cutFromEnd(text: usize, offsets: Ints, entries: i32, back: i32, taken: i32, to: usize, ends: Ints): void {
  for (let i = 0, size = 0; i < entries; i++) {
    const start = text + offsets[i];
    const end = text + offsets[i + 1];
    let from = end;
    let lacking = back;
    while (lacking > 0 && from > start) lacking -= <i32>(load<i8>(--from) > -65);
    const length = <i32>((taken >= back ? end : skipCharacters(from, end, max(taken - lacking, 0))) - from);
    copyText(to + size, from, length);
    ends[i] = size += length;
  }
}

export function cutSpaces(text: usize, offsets: Ints, entries: i32, leading: bool, trailing: bool, to: usize, ends: Ints): void {
  for (let i = 0, size = 0; i < entries; i++) {
    let from = text + offsets[i];
    let end = text + offsets[i + 1];
    if (leading) while (from < end && load<u8>(from) === SPACE) from++;
    if (trailing) while (from < end && load<u8>(end - 1) === SPACE) end--;
    copyText(to + size, from, <i32>(end - from));
    ends[i] = size += <i32>(end - from);
  }
}

/**
 * The text before so many delimiters of one byte, or after so many from the end if `count` is negative.
 * With `onlyPart`, it ends at the delimiter that follows, and is empty if there are too few.
 */
export function cutAtByte(text: usize, offsets: Ints, entries: i32, delimiter: u8, count: i32, onlyPart: bool, to: usize, ends: Ints): void {
  for (let i = 0, size = 0; i < entries; i++) {
    let from = text + offsets[i];
    let end = text + offsets[i + 1];
    let left = abs(count);
    if (count > 0) {
      let at = from;
      while (at < end && (left -= <i32>(load<u8>(at) === delimiter)) > 0) at++;
      end = at;
    } else {
      let at = end;
      for (; at > from; at--) {
        if (load<u8>(at - 1) !== delimiter) continue;
        if (--left === 0) break;
        if (onlyPart) end = at - 1;
      }
      from = onlyPart && left > 1 ? end : at;
    }
    copyText(to + size, from, <i32>(end - from));
    ends[i] = size += <i32>(end - from);
  }
}

/** `part` has at least one byte. */
export function replaceParts(text: usize, offsets: Ints, entries: i32, part: usize, width: i32, other: usize, otherWidth: i32, to: usize, ends: Ints): void {
  const last = text + offsets[entries];
  // All entries are searched as one run of bytes, so one without the part costs only its copy.
  let next = search(text + offsets[0], last, part, width);
  for (let i = 0, size = 0; i < entries; i++) {
    const end = text + offsets[i + 1];
    let from = text + offsets[i];
    for (; next !== 0 && next + width <= end; next = search(from, last, part, width)) {
      copyText(to + size, from, <i32>(next - from));
      size += <i32>(next - from);
      copyText(to + size, other, otherWidth);
      size += otherWidth;
      from = next + width;
    }
    if (next !== 0 && next < end) next = search(end, last, part, width);
    copyText(to + size, from, <i32>(end - from));
    ends[i] = size += <i32>(end - from);
  }
}

/** Which character of each entry a part of at least one byte first starts at, from 1; else 0. */
export function locateParts(text: usize, offsets: Ints, entries: i32, part: usize, width: i32, out: Longs): void {
  memory.fill(changetype<usize>(out), 0, entries * 8);
  const last = text + offsets[entries];
  for (let i = 0, from = text + offsets[0]; i < entries; from = text + offsets[++i]) {
    const found = search(from, last, part, width);
    if (found === 0) return;
    while (text + offsets[i + 1] <= found) i++;
    if (found + width > text + offsets[i + 1]) continue;
    let position = 1;
    for (let at = text + offsets[i]; at < found; at += 16) position += popcnt(characterStarts(at) & ((1 << min(u32(found - at), 16)) - 1));
    out[i] = position;
  }
}

/** Changes the case of the 26 letters from `first` on, in place. */
export function flipCase(text: usize, bytes: i32, first: u8): void {
  for (let at = text; at < text + bytes; at += 16) {
    const lanes = v128.load(at);
    const isLetter = i8x16.lt_u(i8x16.sub(lanes, i8x16.splat(first)), i8x16.splat(26));
    v128.store(at, v128.xor(lanes, v128.and(isLetter, i8x16.splat(0x20))));
  }
}

/**
 * Replaces each character of two or three bytes by what `others` has for it, which is as long. Stops at one for
 * which that is 0, or at one of four bytes that may have a case, and gives its address; or else `end`.
 */
export function mapWideCharacters(from: usize, end: usize, others: Shorts): usize {
  while (from < end) {
    const wide = i8x16.bitmask(v128.load(from));
    from += ctz(wide | 0x10000);
    if (wide === 0 || from >= end) continue;
    const word = load<u32>(from);
    if ((word & 0x20) === 0) {
      const other = <u32>others[((word & 0x1f) << 6) | ((word >> 8) & 0x3f)];
      if (other === 0) return from;
      store<u16>(from, 0x80c0 | (other >> 6) | ((other & 0x3f) << 8));
      from += 2;
    } else if ((word & 0x10) === 0) {
      const other = <u32>others[((word & 0xf) << 12) | ((word >> 2) & 0xfc0) | ((word >> 16) & 0x3f)];
      if (other === 0) return from;
      store<u16>(from, 0x80e0 | (other >> 12) | ((other & 0xfc0) << 2));
      store<u8>(from, 0x80 | (other & 0x3f), 2);
      from += 3;
    } else if (<u16>word === 0x9ff0) from += 4; // Emoji, and other symbols.
    else return from;
  }
  return end;
}
