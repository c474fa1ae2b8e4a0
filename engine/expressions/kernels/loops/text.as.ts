// Loops over entries of text that lie end to end: entry `i` is at `text + offsets[i]` up to `text + offsets[i + 1]`.
import { loadLanes } from '../../../kernels/lanes.as';
import { Bytes, Ints, Longs } from '../../../kernels/span.as';

// @ts-expect-error: a decorator of AssemblyScript
@inline
function sameBytes(a: usize, b: usize, length: i32): bool {
  for (let at = 0; at < length; at += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(a + at), v128.load(b + at)));
    if (differing !== 0) return at + ctz(differing) >= length;
  }
  return true;
}

/** Where a part of at least one byte first lies between two addresses, or 0. It looks for three of its bytes at sixteen places at once. */
export function search(from: usize, end: usize, part: usize, length: i32): usize {
  const middle = <usize>(length >> 1);
  const last = <usize>(length - 1);
  const firsts = v128.load8_splat(part);
  const middles = v128.load8_splat(part + middle);
  const lasts = v128.load8_splat(part + last);
  for (let at = from; at + length <= end; at += 16) {
    const ends = v128.and(i8x16.eq(v128.load(at), firsts), i8x16.eq(v128.load(at + last), lasts));
    for (let hits = i8x16.bitmask(v128.and(ends, i8x16.eq(v128.load(at + middle), middles))); hits !== 0; hits &= hits - 1) {
      const start = at + ctz(hits);
      if (start + length > end) return 0;
      if (sameBytes(start, part, length)) return start;
    }
  }
  return 0;
}

/** Whether the parts from `first` on follow each other between two addresses, the last one at the end. */
function followOn(from: usize, end: usize, parts: usize, bounds: Ints, first: i32, count: i32): bool {
  const tail = bounds[count] - bounds[count - 1];
  if (from + tail > end || !sameBytes(end - tail, parts + bounds[count - 1], tail)) return false;
  for (let part = first; part < count - 1; part++) {
    const length = bounds[part + 1] - bounds[part];
    const found = search(from, end - tail, parts + bounds[part], length);
    if (found === 0) return false;
    from = found + length;
  }
  return true;
}

/**
 * Flags the entries that are `count` parts with anything between them. Only the first and the last part may be
 * empty. If the first is, the second is sought in all entries as one run of bytes, and most are never looked at.
 */
export function matchParts(text: usize, offsets: Ints, entries: i32, parts: usize, bounds: Ints, count: i32, out: Bytes): void {
  const head = bounds[1];
  if (head > 0 || count < 3) {
    for (let i = 0; i < entries; i++) {
      const start = text + offsets[i];
      const end = text + offsets[i + 1];
      const starts = (count === 1 ? start + head === end : start + head <= end) && sameBytes(start, parts, head);
      out[i] = <u8>(starts && (count === 1 || followOn(start + head, end, parts, bounds, 1, count)));
    }
    return;
  }
  memory.fill(changetype<usize>(out), 0, entries);
  const length = bounds[2];
  const end = text + offsets[entries];
  for (let i = 0, from = text + offsets[0]; i < entries; from = text + offsets[++i]) {
    const found = search(from, end, parts, length);
    if (found === 0) return;
    while (text + offsets[i + 1] <= found) i++;
    out[i] = <u8>followOn(found + length, text + offsets[i + 1], parts, bounds, 2, count);
  }
}

/** Among sixteen bytes; 16 if there is none. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function firstDifference(a: usize, b: usize): i32 {
  return ctz(i8x16.bitmask(i8x16.ne(v128.load(a), v128.load(b))) | 0x10000);
}

/** Flags the entries that sort before some text, or with it if `orEqual`. */
export function flagBefore(text: usize, offsets: Ints, entries: i32, other: usize, length: i32, orEqual: bool, out: Bytes): void {
  for (let i = 0; i < entries; i++) {
    const start = text + offsets[i];
    const size = offsets[i + 1] - offsets[i];
    const shared = min(size, length);
    let at = firstDifference(start, other);
    for (let block = 16; at === block && at < shared; block += 16) at += firstDifference(start + block, other + block);
    const order = select(<i32>load<u8>(start + at) - <i32>load<u8>(other + at), size - length, at < shared);
    out[i] = <u8>(order < <i32>orEqual);
  }
}

/** A bit for each of sixteen bytes that starts a character. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function characterStarts(at: usize): u32 {
  return i8x16.bitmask(i8x16.gt_s(v128.load(at), i8x16.splat(-65)));
}

/** `blocks` has room for two words for every 32 bytes of the text, and two more. */
export function countCharacters(text: usize, offsets: Ints, entries: i32, blocks: Ints, out: Longs): void {
  const first = offsets[0];
  // Each block's characters, and how many lie before it, so that no entry needs a loop of its own.
  for (let at = first, counted = 0, block = blocks; at <= offsets[entries]; at += 32, block = block.from(2)) {
    const starts = characterStarts(text + at) | (characterStarts(text + at + 16) << 16);
    block[0] = starts;
    block[1] = counted;
    counted += popcnt(starts);
  }
  for (let i = 0, before = 0; i < entries; i++) {
    const stop = offsets[i + 1] - first;
    const block = blocks.from((stop >> 5) * 2);
    const total = block[1] + popcnt(block[0] & ((1 << stop) - 1));
    out[i] = total - before;
    before = total;
  }
}

const HEADS = 512;
const MEMBERS_BY_HEAD = memory.data(HEADS * 8, 8);

/** Below `HEADS`, from a text's length and its first eight bytes. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function headOf(start: usize, length: i32): u32 {
  const bytes = load<u64>(start) & select<u64>(-1, (<u64>1 << (length * 8)) - 1, length >= 8);
  return <u32>(((bytes + length) * 0x9e3779b97f4a7c15) >> 55);
}

/** Flags the entries that are one of at most 64 members, which lie end to end as entries do. */
export function flagTexts(text: usize, offsets: Ints, entries: i32, members: usize, bounds: Ints, count: i32, out: Bytes): void {
  // One bit for each member's length and first bytes turns most entries away, and names the member of the rest.
  memory.fill(MEMBERS_BY_HEAD, 0, HEADS * 8);
  for (let member = 0; member < count; member++) {
    const at = headOf(members + bounds[member], bounds[member + 1] - bounds[member]) * 8;
    store<u64>(at, load<u64>(at, MEMBERS_BY_HEAD) | (<u64>1 << member), MEMBERS_BY_HEAD);
  }
  for (let entry = 0; entry < entries; entry++) {
    const start = text + offsets[entry];
    const length = offsets[entry + 1] - offsets[entry];
    let isMember = 0;
    for (let left = load<u64>(headOf(start, length) * 8, MEMBERS_BY_HEAD); left !== 0; left &= left - 1) {
      const member = <i32>ctz(left);
      isMember |= <i32>(bounds[member + 1] - bounds[member] === length && sameBytes(start, members + bounds[member], length));
    }
    out[entry] = <u8>isMember;
  }
}

export function flagEmptyEntries(starts: Ints, ends: Ints, entries: i32, out: Bytes): void {
  for (let entry = 0; entry < entries; entry += 8) {
    const halves = i16x8.narrow_i32x4_s(i32x4.eq(loadLanes(starts, entry), loadLanes(ends, entry)), i32x4.eq(loadLanes(starts, entry + 4), loadLanes(ends, entry + 4)));
    v128.store64_lane(changetype<usize>(out.from(entry)), i8x16.neg(i8x16.narrow_i16x8_s(halves, halves)), 0);
  }
}
