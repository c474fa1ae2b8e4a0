// An open-addressed table of strings, with linear probing. A short string lies in its slot, filled
// up with 0xff (which UTF-8 never has), so finding it costs one cache miss and no loop.
import { hashText, mixLong, PROBE_ROWS } from './hash.as';
import { copyText, Ints, recordAt } from './span.as';

const SHORT_BYTES = 12;
/** Twelve zeros, then what a short string is filled up with. */
const PADDING = memory.data<i32>([0, 0, 0, -1, -1, -1, -1]);
// For the entries that are being looked up:
const KEYS = memory.data(PROBE_ROWS * 16, 16);
const HOMES = memory.data(PROBE_ROWS * 16, 16);
const LENGTHS = memory.data(PROBE_ROWS * 4, 16);
const HASHES = memory.data(PROBE_ROWS * 4, 16);

@unmanaged
class Slot {
  /** A short string's first 8 bytes; a long one's hash, and above that where its text starts. */
  head: u64;
  /** A short string's other 4 bytes; a long one's length. */
  tail: u32;
  /** The string's number, from 1, and negated for a long string. 0 marks a free slot. */
  number: i32;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function hashShort(head: u64, tail: u32): i32 {
  return <i32>mixLong(mixLong(0, head), tail);
}

function sameText(a: usize, b: usize, length: i32): bool {
  for (let at = 0; at + 8 < length; at += 8) if (load<u64>(a + at) !== load<u64>(b + at)) return false;
  return load<u64>(a + length - 8) === load<u64>(b + length - 8);
}

/**
 * For codes that come in the order of their entries, none skipped: how many entries have been used,
 * if `used` had been before. -1 if they come in any other order.
 */
export function countCodesInOrder(codes: Ints, rows: i32, used: i32): i32 {
  for (let row = 0; row < rows; row++) {
    if (codes[row] > used) return -1;
    used += <i32>(codes[row] === used);
  }
  return used;
}

/** Lists, once each, the codes whose number is 0, and counts them. Leaves those numbers at 1. */
export function listNewCodes(codes: Ints, rows: i32, numbers: Ints, listed: Ints): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const code = codes[row];
    const number = numbers[code];
    listed[count] = code;
    numbers[code] = number | <i32>(number === 0);
    count += <i32>(number === 0);
  }
  return count;
}

export function sumLengths(offsets: Ints, codes: Ints, count: i32): i32 {
  let total = 0;
  for (let i = 0; i < count; i++) total += offsets[codes[i] + 1] - offsets[codes[i]];
  return total;
}

// The steps of a look-up are loops of their own. One long loop would have each entry wait on a long
// chain of loads and products, and the processor overlaps few of those.

/** Writes each entry to `KEYS` as if it were short, and its length to `LENGTHS`. Gives the greatest. */
function readKeys(text: usize, offsets: Ints, codes: Ints, count: i32): i32 {
  let longest = 0;
  for (let i = 0; i < count; i++) {
    const start = offsets[codes[i]];
    const length = offsets[codes[i] + 1] - start;
    const padding = v128.load(PADDING + SHORT_BYTES - min(length, SHORT_BYTES));
    v128.store(KEYS + (i << 4), v128.or(v128.load(text + start), padding));
    changetype<Ints>(LENGTHS)[i] = length;
    longest = max(longest, length);
  }
  return longest;
}

function hashShortKeys(count: i32): void {
  for (let i = 0; i < count; i++) {
    const key = recordAt<Slot>(KEYS, i);
    changetype<Ints>(HASHES)[i] = hashShort(key.head, key.tail);
  }
}

function hashLongKeys(text: usize, offsets: Ints, codes: Ints, count: i32): void {
  for (let i = 0; i < count; i++) {
    const length = changetype<Ints>(LENGTHS)[i];
    if (length > SHORT_BYTES) changetype<Ints>(HASHES)[i] = hashText(text + offsets[codes[i]], length);
  }
}

/** Copies each key's first slot to `HOMES`, without a branch, so that the cache misses overlap. */
function fetchHomes(slots: usize, mask: i32, count: i32): void {
  for (let i = 0; i < count; i++) {
    const slot = recordAt<Slot>(slots, changetype<Ints>(HASHES)[i] & mask);
    v128.store(HOMES + (i << 4), v128.load(changetype<usize>(slot)));
  }
}

/** Numbers the short entries from `start` on that lie in their first slots. Gives the first that does not. */
function takeHomes(codes: Ints, start: i32, count: i32, numbers: Ints): i32 {
  for (let i = start; i < count; i++) {
    const key = recordAt<Slot>(KEYS, i);
    const home = recordAt<Slot>(HOMES, i);
    if (home.head !== key.head || home.tail !== key.tail || home.number <= 0) return i;
    if (changetype<Ints>(LENGTHS)[i] > SHORT_BYTES) return i;
    numbers[codes[i]] = home.number;
  }
  return count;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function findShort(slots: usize, mask: i32, hash: i32, key: Slot): Slot {
  let at = hash;
  while (true) {
    const slot = recordAt<Slot>(slots, at++ & mask);
    if (slot.head === key.head && slot.tail === key.tail && slot.number > 0) return slot;
    if (slot.number === 0) return slot;
  }
}

function findLong(slots: usize, mask: i32, hash: i32, start: usize, length: i32, held: usize): Slot {
  let at = hash;
  while (true) {
    const slot = recordAt<Slot>(slots, at++ & mask);
    if (slot.number === 0) return slot;
    const isAlike = <i32>slot.head === hash && <i32>slot.tail === length && slot.number < 0;
    if (isAlike && sameText(start, held + <usize>(slot.head >> 32), length)) return slot;
  }
}

/**
 * Sets `numbers[code]` for each of `codes`. A new string is appended to the held ones if `adds`, and
 * otherwise gets -1. Gives the table's new size.
 */
export function resolveEntries(
  text: usize,
  offsets: Ints,
  codes: Ints,
  count: i32,
  slots: usize,
  mask: i32,
  heldText: usize,
  heldOffsets: Ints,
  size: i32,
  adds: bool,
  numbers: Ints,
): i32 {
  for (let first = 0; first < count; first += PROBE_ROWS) {
    const some = min(PROBE_ROWS, count - first);
    const next = changetype<Ints>(changetype<usize>(codes) + (first << 2));
    const longest = readKeys(text, offsets, next, some);
    hashShortKeys(some);
    if (longest > SHORT_BYTES) hashLongKeys(text, offsets, next, some);
    fetchHomes(slots, mask, some);
    for (let i = takeHomes(next, 0, some, numbers); i < some; i = takeHomes(next, i + 1, some, numbers)) {
      const code = next[i];
      const key = recordAt<Slot>(KEYS, i);
      const hash = changetype<Ints>(HASHES)[i];
      const length = changetype<Ints>(LENGTHS)[i];
      const isShort = length <= SHORT_BYTES;
      const slot = isShort
        ? findShort(slots, mask, hash, key)
        : findLong(slots, mask, hash, text + offsets[code], length, heldText);
      if (slot.number === 0 && adds) {
        const end = heldOffsets[size++];
        copyText(heldText + end, text + offsets[code], length);
        heldOffsets[size] = end + length;
        slot.head = isShort ? key.head : ((<u64>end) << 32) | (<u64>hash & 0xffffffff);
        slot.tail = isShort ? key.tail : length;
        slot.number = isShort ? size : -size;
      }
      numbers[code] = select(abs(slot.number), -1, slot.number);
    }
  }
  return size;
}

export function rehashText(from: usize, fromCount: i32, slots: usize, mask: i32): void {
  for (let i = 0; i < fromCount; i++) {
    const old = recordAt<Slot>(from, i);
    if (old.number === 0) continue;
    let at = (old.number > 0 ? hashShort(old.head, old.tail) : <i32>old.head) & mask;
    while (recordAt<Slot>(slots, at).number !== 0) at = (at + 1) & mask;
    v128.store(changetype<usize>(recordAt<Slot>(slots, at)), v128.load(changetype<usize>(old)));
  }
}
