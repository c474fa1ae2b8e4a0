// Turns text into dictionary codes. A function that adds entries stops at the first for which the
// dictionary has no room and says where, so that the caller can make room and go on.
import { addTraits, markMissing, rejected, values } from './outputs.as';
import { Slot, Trait } from './shared.as';

const SPACE: u8 = 32;
/** Text up to this long is hashed and compared as two vectors, with no branch on its length. */
const SHORT: u32 = 32;
const CACHED_ENTRIES: u32 = 4096;
/** A table slot holds an entry's code plus one in its low bits, and some of its hash above them. */
const CODE_MASK: u32 = (1 << 20) - 1;

/** The 32 bytes at `KEEP_FIRST + 32 - n` keep the first `n` of 32. */
const KEEP_FIRST = memory.data(64, 16);
memory.fill(KEEP_FIRST, 0xff, 32);
/** Arbitrary odd numbers. */
const WEIGHTS = memory.data<u16>(
  [
    0x6b43, 0x9e37, 0x79b9, 0xc2b3, 0x4f1d, 0xa5cb, 0x5bd1, 0xb92f,
    0x85eb, 0x632d, 0xbf59, 0x476d, 0x94d1, 0x7a4b, 0xad35, 0x5799,
  ],
  16,
);

function get(dictionary: usize, slot: Slot): u32 {
  return load<u32>(dictionary + slot * 4);
}

/** The top bits pick the slot, and bits 20 to 31 are kept in it. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function hashVectors(a: v128, b: v128, aWeights: v128, bWeights: v128): u64 {
  const sums = i32x4.add(i32x4.dot_i16x8_s(a, aWeights), i32x4.dot_i16x8_s(b, bWeights));
  const low = <u64>i64x2.extract_lane(sums, 0) * 0x9e3779b97f4a7c15;
  return low + <u64>i64x2.extract_lane(sums, 1) * 0xc2b2ae3d27d4eb4f;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function hashOf(start: u32, length: u32): u64 {
  const aWeights = v128.load(WEIGHTS);
  const bWeights = v128.load(WEIGHTS, 16);
  let hash: u64 = 0;
  for (; length > SHORT; start += SHORT, length -= SHORT) {
    hash += hashVectors(v128.load(start), v128.load(start, 16), aWeights, bWeights);
    hash = (hash ^ (hash >> 29)) * 0xbf58476d1ce4e5b9;
  }
  const a = v128.and(v128.load(start), v128.load(SHORT - length, KEEP_FIRST));
  const b = v128.and(v128.load(start, 16), v128.load(SHORT - length, KEEP_FIRST + 16));
  return hash + hashVectors(a, b, aWeights, bWeights);
}

/** How many of their first 32 bytes two texts have in common. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function sharedBytes(a: u32, b: u32): u32 {
  const low = i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b)));
  const high = i8x16.bitmask(i8x16.eq(v128.load(a, 16), v128.load(b, 16)));
  return ctz(~(low | (high << 16)));
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function sameBytes(a: u32, b: u32, length: u32): bool {
  for (; length > SHORT; a += SHORT, b += SHORT, length -= SHORT) {
    if (sharedBytes(a, b) < SHORT) return false;
  }
  return sharedBytes(a, b) >= length;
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

/** Leaves the index of each row's first slot in the outputs. */
function hashRows(spans: usize, rows: u32, bits: u32): void {
  const aWeights = v128.load(WEIGHTS);
  const bWeights = v128.load(WEIGHTS, 16);
  for (let out = values, stop = out + rows * 4; out < stop; out += 4, spans += 8) {
    const start = load<u32>(spans);
    const cut = SHORT - min(load<u32>(spans, 4) - start, SHORT);
    const a = v128.and(v128.load(start), v128.load(cut, KEEP_FIRST));
    const b = v128.and(v128.load(start, 16), v128.load(cut, KEEP_FIRST + 16));
    store<u32>(out, <u32>(hashVectors(a, b, aWeights, bWeights) >> (64 - bits)));
  }
}

/** Replaces each index with the code in that slot, or -1. */
function fetchCodes(rows: u32, table: u32): void {
  for (let out = values, stop = out + rows * 4; out < stop; out += 4) {
    store<u32>(out, (load<u32>(table + load<u32>(out) * 4) & CODE_MASK) - 1);
  }
}

/** Pulls the entries into the cache, as WebAssembly has no instruction to prefetch. */
function touchEntries(rows: u32, offsets: u32, bytes: u32): void {
  let sum: u32 = 0;
  for (let out = values, stop = out + rows * 4; out < stop; out += 4) {
    sum += load<u8>(bytes + load<u32>(offsets + load<u32>(out) * 4));
  }
  store<u32>(rejected, sum);
}

/** Replaces each code whose entry is not the row's text with -1. */
function checkCodes(spans: usize, rows: u32, offsets: u32, bytes: u32): void {
  for (let out = values, stop = out + rows * 4; out < stop; out += 4, spans += 8) {
    const start = load<u32>(spans);
    const length = load<u32>(spans, 4) - start;
    const code = load<u32>(out);
    const offset = load<u32>(offsets + code * 4);
    const isAsLong = load<u32>(offsets + code * 4, 4) - offset === length;
    const isSame = <u32>isAsLong & <u32>(sharedBytes(bytes + offset, start) >= length);
    store<u32>(out, code | (isSame - 1));
  }
}

/**
 * Codes each row whose text is short and sits in its first slot of the table, lists the others and
 * returns their number. The loops are short and free of branches, so that cache misses overlap.
 */
export function lookUpText(spans: usize, rows: u32, dictionary: usize): u32 {
  const bytes = get(dictionary, Slot.Bytes);
  const offsets = get(dictionary, Slot.Offsets);
  // Code -1 leads to the word before the offsets, which makes a length that no text has.
  store<u32>(offsets - 4, 1);
  hashRows(spans, rows, get(dictionary, Slot.TableBits));
  fetchCodes(rows, get(dictionary, Slot.Table));
  if (get(dictionary, Slot.Entries) > CACHED_ENTRIES) touchEntries(rows, offsets, bytes);
  checkCodes(spans, rows, offsets, bytes);

  let misses = rejected;
  for (let row: u32 = 0; row < rows; row += 4) {
    let lanes = i32x4.bitmask(v128.load(values + row * 4));
    for (; lanes && row + ctz(lanes) < rows; lanes &= lanes - 1, misses += 4) {
      store<u32>(misses, row + ctz(lanes));
    }
  }
  return <u32>(misses - rejected) / 4;
}

/** Codes the rows that `lookUpText` listed, from the `miss`th on. Empty text is missing. */
export function internText(spans: usize, miss: u32, misses: u32, dictionary: usize): u32 {
  const bytes = get(dictionary, Slot.Bytes);
  const offsets = get(dictionary, Slot.Offsets);
  const table = get(dictionary, Slot.Table);
  const bits = get(dictionary, Slot.TableBits);
  for (; miss < misses; miss++) {
    const row = load<u32>(rejected + miss * 4);
    const start = load<u32>(spans + row * 8);
    const length = load<u32>(spans + row * 8, 4) - start;
    let code: u32 = 0;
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
        store<u32>(offsets + code * 4, used + length, 4);
        store<u32>(dictionary + Slot.Entries * 4, code + 1);
        store<u32>(table + index * 4, (<u32>hash & ~CODE_MASK) | (code + 1));
        if (isPadded(start, length)) addTraits(Trait.Padded);
      }
    }
    store<u32>(values + row * 4, code);
  }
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
  memory.fill(table, 0, 4 << bits);
  for (let code: u32 = 0; code < get(dictionary, Slot.Entries); code++) {
    const offset = load<u32>(offsets + code * 4);
    const hash = hashOf(bytes + offset, load<u32>(offsets + code * 4, 4) - offset);
    let index = <u32>(hash >> (64 - bits));
    while (load<u32>(table + index * 4)) index = (index + 1) & ((1 << bits) - 1);
    store<u32>(table + index * 4, (<u32>hash & ~CODE_MASK) | (code + 1));
  }
}
