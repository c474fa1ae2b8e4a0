// Adds text to a table. A function that adds entries stops at the first for which the table has no
// room and says where, so that the caller can make room and go on.
import { Bytes, Ints, Words } from '../span.as';
import { hashOf, KEY_BYTES, keyOf, keyShape, keyText, sameBytes } from './hash.as';
import { Strings } from './table.as';

/** Copies whole vectors, so it may write up to 32 bytes too many. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function copy(to: usize, from: usize, length: u32): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
  for (let i: u32 = 32; i < length; i += 32) {
    v128.store(to + i, v128.load(from + i));
    v128.store(to + i, v128.load(from + i, 16), 16);
  }
}

/** Keys lie one place after their codes. An entry without a key gets a vector that is no key. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function storeKey(keys: usize, code: u32, start: u32, length: u32): void {
  const shape = keyShape(length);
  v128.store(keys + code * 16, length < KEY_BYTES ? keyOf(keyText(start, shape), shape) : i8x16.splat(-1), 16);
}

/** The spans of some entries of a dictionary. */
export function entrySpans(text: usize, offsets: Ints, codes: Ints, count: i32, spans: Words): void {
  const starts = i32x4.splat(<i32>text);
  for (let i = 0; i < count; i++) {
    const bounds = v128.load64_zero(changetype<usize>(offsets.from(codes[i])));
    v128.store64_lane(changetype<usize>(spans.from(i * 2)), i32x4.add(bounds, starts), 0);
  }
}

/**
 * Codes the rows that `lookUpText` listed, from the `miss`th on. Unless it `adds`, new text gets -1.
 * With `empties`, empty text is flagged there, gets code 0, and is no entry.
 */
export function internText(table: Strings, spans: Words, missed: Words, miss: u32, misses: u32, adds: bool, codes: Ints, empties: Bytes | null): u32 {
  const bytes = <u32>table.bytes;
  const offsets = table.offsets;
  const slots = table.slots;
  const mask = table.codeMask();
  let keyless = table.keylessRows;
  for (; miss < misses; miss++) {
    const row = missed[miss];
    const start = spans[row * 2];
    const length = spans[row * 2 + 1] - start;
    keyless += <u32>(length >= KEY_BYTES);
    if (length === 0 && changetype<usize>(empties)) {
      changetype<Bytes>(empties)[row] = 1;
      table.emptyRows++;
      codes[row] = 0;
      continue;
    }
    const hash = hashOf(start, length);
    let index = table.firstSlot(hash);
    let slot: u32;
    for (; (slot = slots[index]); index = (index + 1) & mask) {
      if ((slot ^ <u32>hash) > mask) continue;
      const offset = offsets[(slot & mask) - 1];
      if (offsets[slot & mask] - offset === length && sameBytes(bytes + offset, start, length)) break;
    }
    if (slot === 0 && adds) {
      const code = table.entries;
      const used = offsets[code];
      if (code === table.entriesCapacity || used + length > table.bytesCapacity) break;
      copy(bytes + used, start, length);
      if (table.keys) storeKey(table.keys, code, start, length);
      offsets[code + 1] = used + length;
      table.entries = code + 1;
      slots[index] = slot = (<u32>hash & ~mask) | (code + 1);
    }
    codes[row] = (slot & mask) - 1;
  }
  table.keylessRows = keyless;
  return miss;
}

/** Gives every row from `row` on an entry of its own, and no slot. For text that hardly repeats. */
export function appendText(table: Strings, spans: Words, row: u32, rows: u32, codes: Ints, empties: Bytes | null): u32 {
  const bytes = table.bytes;
  const offsets = table.offsets;
  const capacity = table.bytesCapacity;
  let code = table.entries;
  let used = offsets[code];
  rows = min(rows, row + table.entriesCapacity - code);
  for (; row < rows; row++) {
    const start = spans[row * 2];
    const length = spans[row * 2 + 1] - start;
    if (used + length > capacity) break;
    if (length === 0 && changetype<usize>(empties)) {
      changetype<Bytes>(empties)[row] = 1;
      table.emptyRows++;
    }
    copy(bytes + used, start, length);
    used += length;
    codes[row] = code++;
    offsets[code] = used;
  }
  table.entries = code;
  return row;
}

/** So many entries are hashed before any is placed, so that their cache misses overlap. */
const STRIP_ENTRIES: u32 = 64;
const STRIP_HASHES = memory.data(STRIP_ENTRIES * 8, 16);

/** Fills new slots from the entries. */
export function rehash(table: Strings): void {
  const offsets = table.offsets;
  const slots = table.slots;
  const mask = table.codeMask();
  // A search looks at four slots, even from the last.
  memory.fill(changetype<usize>(slots), 0, (4 << table.slotBits) + 12);
  for (let first: u32 = 0; first < table.entries; first += STRIP_ENTRIES) {
    const count = min(table.entries - first, STRIP_ENTRIES);
    for (let i: u32 = 0; i < count; i++) {
      const offset = offsets[first + i];
      store<u64>(i * 8, hashOf(<u32>table.bytes + offset, offsets[first + i + 1] - offset), STRIP_HASHES);
    }
    for (let i: u32 = 0; i < count; i++) {
      const hash = load<u64>(i * 8, STRIP_HASHES);
      let index = table.firstSlot(hash);
      while (slots[index]) index = (index + 1) & mask;
      slots[index] = (<u32>hash & ~mask) | (first + i + 1);
    }
  }
}
