// Turns text into dictionary codes. A function that adds entries stops at the first for which the
// dictionary has no room and says where, so that the caller can make room and go on.
import { addTraits, markMissing, rejected, values } from './outputs.as';
import { Slot, Trait } from './shared.as';
import { hashOf, KEY_BYTES, keyOf, keyShape, keyText, sameBytes } from './text-hash.as';

const SPACE: u8 = 32;
/** A table slot holds an entry's code plus one in its low bits, and some of its hash above them. */
export const CODE_MASK: u32 = (1 << 20) - 1;

export function get(dictionary: usize, slot: Slot): u32 {
  return load<u32>(dictionary + slot * 4);
}

/** Copies whole vectors, so it may write up to 32 bytes too many. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function copy(to: u32, from: u32, length: u32): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  for (let i: u32 = 32; i < length; i += 32) {
    v128.store(to + i, v128.load(from + i));
    v128.store(to + i, v128.load(from + i, 16), 16);
  }
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function isPadded(start: u32, length: u32): u32 {
  return <u32>(load<u8>(start) === SPACE) | <u32>(load<u8>(start + length - 1) === SPACE);
}

/** Keys lie one place after their codes. An entry without a key gets a vector that is no key. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function storeKey(keys: u32, code: u32, start: u32, length: u32): void {
  const shape = keyShape(length);
  v128.store(keys + code * 16, length < KEY_BYTES ? keyOf(keyText(start, shape), shape) : i8x16.splat(-1), 16);
}

/** Codes the rows that `lookUpText` listed, from the `miss`th on. Empty text is missing. */
export function internText(spans: usize, miss: u32, misses: u32, dictionary: usize): u32 {
  const bytes = get(dictionary, Slot.Bytes);
  const offsets = get(dictionary, Slot.Offsets);
  const table = get(dictionary, Slot.Table);
  const bits = get(dictionary, Slot.TableBits);
  let keyless = get(dictionary, Slot.KeylessRows);
  for (; miss < misses; miss++) {
    const row = load<u32>(rejected + miss * 4);
    const start = load<u32>(spans + row * 8);
    const length = load<u32>(spans + row * 8, 4) - start;
    let code: u32 = 0;
    keyless += <u32>(length >= KEY_BYTES);
    if (length === 0) markMissing(row);
    else {
      const hash = hashOf(start, length);
      let index = <u32>(hash >> (64 - bits));
      let slot: u32;
      for (; (slot = load<u32>(table + index * 4)); index = (index + 1) & ((1 << bits) - 1)) {
        if ((slot ^ <u32>hash) > CODE_MASK) continue;
        code = (slot & CODE_MASK) - 1;
        const offset = load<u32>(offsets + code * 4);
        const isAsLong = load<u32>(offsets + code * 4, 4) - offset === length;
        if (isAsLong && sameBytes(bytes + offset, start, length)) break;
      }
      if (slot === 0) {
        code = get(dictionary, Slot.Entries);
        const used = load<u32>(offsets + code * 4);
        if (code === get(dictionary, Slot.EntriesCapacity)) break;
        if (used + length > get(dictionary, Slot.BytesCapacity)) break;
        copy(bytes + used, start, length);
        storeKey(get(dictionary, Slot.Keys), code, start, length);
        store<u32>(offsets + code * 4, used + length, 4);
        store<u32>(dictionary + Slot.Entries * 4, code + 1);
        store<u32>(table + index * 4, (<u32>hash & ~CODE_MASK) | (code + 1));
        if (isPadded(start, length)) addTraits(Trait.Padded);
      }
    }
    store<u32>(values + row * 4, code);
  }
  store<u32>(dictionary + Slot.KeylessRows * 4, keyless);
  return miss;
}

/** Gives every row from `row` on an entry of its own, for text that hardly ever repeats. */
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
  const bits = get(dictionary, Slot.TableBits);
  // A search looks at four slots, even from the last.
  memory.fill(table, 0, (4 << bits) + 12);
  for (let code: u32 = 0; code < get(dictionary, Slot.Entries); code++) {
    const offset = load<u32>(offsets + code * 4);
    const hash = hashOf(bytes + offset, load<u32>(offsets + code * 4, 4) - offset);
    let index = <u32>(hash >> (64 - bits));
    while (load<u32>(table + index * 4)) index = (index + 1) & ((1 << bits) - 1);
    store<u32>(table + index * 4, (<u32>hash & ~CODE_MASK) | (code + 1));
  }
}
