// An open-addressed table of strings, with linear probing. A short string lies in its slot, filled
// up with 0xff (which UTF-8 never has), so finding it costs one cache miss and no loop.
import { hashText, mixLong, paddedWord } from './hash.as';
import { copyText, Ints, recordAt } from './span.as';

const SHORT_BYTES = 12;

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

/** Describes each entry as a slot, with its hash in place of a number. Gives their total length. */
export function describeEntries(text: usize, offsets: Ints, codes: Ints, count: i32, keys: usize): i32 {
  let total = 0;
  for (let i = 0; i < count; i++) {
    const start = text + offsets[codes[i]];
    const length = offsets[codes[i] + 1] - offsets[codes[i]];
    const key = recordAt<Slot>(keys, i);
    key.head = paddedWord(start, length);
    key.tail = <u32>paddedWord(start + 8, length - 8);
    key.number = length <= SHORT_BYTES ? hashShort(key.head, key.tail) : hashText(start, length);
    total += length;
  }
  return total;
}

/** Reads each key's slot in a loop without branches, so that the cache misses overlap. */
export function touchTextSlots(slots: usize, mask: i32, keys: usize, count: i32): i32 {
  let checksum = 0;
  for (let i = 0; i < count; i++) {
    checksum ^= recordAt<Slot>(slots, recordAt<Slot>(keys, i).number & mask).number;
  }
  return checksum;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function findShort(slots: usize, mask: i32, key: Slot): Slot {
  let at = key.number;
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
 * Sets `numbers[code]` for each of `codes`, whose `keys` come from `describeEntries`. A new string
 * is appended to the held ones if `adds`, and otherwise gets -1. Gives the table's new size.
 */
export function resolveEntries(
  text: usize,
  offsets: Ints,
  codes: Ints,
  keys: usize,
  count: i32,
  slots: usize,
  mask: i32,
  heldText: usize,
  heldOffsets: Ints,
  size: i32,
  adds: bool,
  numbers: Ints,
): i32 {
  for (let i = 0; i < count; i++) {
    const code = codes[i];
    const key = recordAt<Slot>(keys, i);
    const start = text + offsets[code];
    const length = offsets[code + 1] - offsets[code];
    const isShort = length <= SHORT_BYTES;
    const slot = isShort
      ? findShort(slots, mask, key)
      : findLong(slots, mask, key.number, start, length, heldText);
    if (slot.number === 0 && adds) {
      const end = heldOffsets[size++];
      copyText(heldText + end, start, length);
      heldOffsets[size] = end + length;
      slot.head = isShort ? key.head : ((<u64>end) << 32) | (<u64>key.number & 0xffffffff);
      slot.tail = isShort ? key.tail : length;
      slot.number = isShort ? size : -size;
    }
    numbers[code] = select(abs(slot.number), -1, slot.number);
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
