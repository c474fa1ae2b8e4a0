// Turns text into dictionary codes. Both decoders stop at the first row for which the dictionary
// has no room and return it, so that the caller can make room and go on.
import { addTraits, markMissing, values } from './outputs.as';
import { Slot, Trait } from './shared.as';

const SPACE: u8 = 32;
/** A table slot holds an entry's code plus one in its low bits, and some of its hash above them. */
const CODE_MASK: u32 = (1 << 20) - 1;
const MULTIPLIER: u64 = 0x9e3779b97f4a7c15;

/** The 16 bytes at `KEEP_FIRST + 16 - n` keep the first `n` lanes of a vector. */
const KEEP_FIRST = memory.data(32, 16);
memory.fill(KEEP_FIRST, 0xff, 16);

function get(dictionary: usize, slot: Slot): u32 {
  return load<u32>(dictionary + slot * 4);
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function mix(hash: u64, low: u64, high: u64): u64 {
  const mixed = (hash ^ low) * MULTIPLIER + high;
  return (mixed ^ (mixed >> 29)) * MULTIPLIER;
}

/** The top bits pick the slot; bits 20 to 31 are kept in it. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function hashOf(start: u32, length: u32): u64 {
  let hash = <u64>length << 56;
  for (; length > 16; start += 16, length -= 16) {
    hash = rotl(mix(hash, load<u64>(start), load<u64>(start, 8)), 32);
  }
  const low = load<u64>(start) & load<u64>(16 - length, KEEP_FIRST);
  return mix(hash, low, load<u64>(start, 8) & load<u64>(24 - length, KEEP_FIRST));
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function sameBytes(a: u32, b: u32, length: u32): bool {
  for (; length > 16; a += 16, b += 16, length -= 16) {
    if (v128.any_true(v128.xor(v128.load(a), v128.load(b)))) return false;
  }
  return <u32>ctz(~i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b)))) >= length;
}

/** Copies whole vectors, so it may write up to 31 bytes too many. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function copy(to: u32, from: u32, length: u32): void {
  for (let i: u32 = 0; i < length; i += 32) {
    v128.store(to + i, v128.load(from + i));
    v128.store(to + i, v128.load(from + i, 16), 16);
  }
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function isPadded(start: u32, length: u32): u32 {
  return <u32>(load<u8>(start) === SPACE) | <u32>(load<u8>(start + length - 1) === SPACE);
}

/** Adds an entry and returns its code, or -1 if there is no room. */
function addEntry(dictionary: usize, start: u32, length: u32): i32 {
  const code = get(dictionary, Slot.Entries);
  const offset = get(dictionary, Slot.Offsets) + code * 4;
  const used = load<u32>(offset);
  if (code === get(dictionary, Slot.EntriesCapacity)) return -1;
  if (used + length > get(dictionary, Slot.BytesCapacity)) return -1;
  copy(get(dictionary, Slot.Bytes) + used, start, length);
  store<u32>(offset, used + length, 4);
  store<u32>(dictionary + Slot.Entries * 4, code + 1);
  if (isPadded(start, length)) addTraits(Trait.Padded);
  return code;
}

/** Codes rows from `row` on while their text is in the dictionary, and returns the first that is not. */
function lookUp(spans: usize, row: u32, rows: u32, dictionary: usize): u32 {
  const bytes = get(dictionary, Slot.Bytes);
  const offsets = get(dictionary, Slot.Offsets) - 4;
  const table = get(dictionary, Slot.Table);
  const mask = get(dictionary, Slot.TableMask);
  const out = values;
  for (; row < rows; row++) {
    const start = load<u32>(spans + row * 8);
    const length = load<u32>(spans + row * 8, 4) - start;
    const hash = hashOf(start, length);
    for (let index = <u32>(hash >> 40); ; index++) {
      const slot = load<u32>(table + (index & mask) * 4);
      if (slot === 0) {
        freeSlot = table + (index & mask) * 4;
        freeTag = <u32>hash & ~CODE_MASK;
        return row;
      }
      if ((slot ^ <u32>hash) > CODE_MASK) continue;
      const entry = offsets + (slot & CODE_MASK) * 4;
      const offset = load<u32>(entry);
      if (load<u32>(entry, 4) - offset === length && sameBytes(bytes + offset, start, length)) {
        store<u32>(out + row * 4, (slot & CODE_MASK) - 1);
        break;
      }
    }
  }
  return row;
}

let freeSlot: u32 = 0;
let freeTag: u32 = 0;

/** Gives equal text one code. Empty text is missing. */
export function internText(spans: usize, row: u32, rows: u32, dictionary: usize): u32 {
  for (; (row = lookUp(spans, row, rows, dictionary)) < rows; row++) {
    const start = load<u32>(spans + row * 8);
    const length = load<u32>(spans + row * 8, 4) - start;
    let code = 0;
    if (length === 0) markMissing(row);
    else {
      code = addEntry(dictionary, start, length);
      if (code < 0) break;
      store<u32>(freeSlot, freeTag | (code + 1));
    }
    store<u32>(values + row * 4, code);
  }
  return row;
}

/** Gives every row an entry of its own, for text that hardly ever repeats. */
export function appendText(
  spans: usize,
  row: u32,
  rows: u32,
  dictionary: usize,
  isEmptyMissing: bool,
): u32 {
  const bytes = get(dictionary, Slot.Bytes);
  const offsets = get(dictionary, Slot.Offsets);
  const capacity = get(dictionary, Slot.BytesCapacity);
  const out = values;
  let code = get(dictionary, Slot.Entries);
  let used = load<u32>(offsets + code * 4);
  let padded: u32 = 0;
  rows = min(rows, row + get(dictionary, Slot.EntriesCapacity) - code);
  for (; row < rows; row++) {
    const start = load<u32>(spans + row * 8);
    const length = load<u32>(spans + row * 8, 4) - start;
    if (used + length > capacity) break;
    if (length > 0) padded |= isPadded(start, length);
    else if (isEmptyMissing) markMissing(row);
    copy(bytes + used, start, length);
    used += length;
    store<u32>(out + row * 4, code++);
    store<u32>(offsets + code * 4, used);
  }
  store<u32>(dictionary + Slot.Entries * 4, code);
  if (padded) addTraits(Trait.Padded);
  return row;
}

/** Fills a new table from the dictionary's entries. */
export function rehash(dictionary: usize): void {
  const bytes = get(dictionary, Slot.Bytes);
  const offsets = get(dictionary, Slot.Offsets);
  const table = get(dictionary, Slot.Table);
  const mask = get(dictionary, Slot.TableMask);
  memory.fill(table, 0, (mask + 1) * 4);
  for (let code: u32 = 0; code < get(dictionary, Slot.Entries); code++) {
    const offset = load<u32>(offsets + code * 4);
    const hash = hashOf(bytes + offset, load<u32>(offsets + code * 4, 4) - offset);
    let index = <u32>(hash >> 40);
    while (load<u32>(table + (index & mask) * 4)) index++;
    store<u32>(table + (index & mask) * 4, (<u32>hash & ~CODE_MASK) | (code + 1));
  }
}
