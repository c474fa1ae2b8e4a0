// Codes the rows whose text a dictionary already has near its first slot, and lists the others.
import { rejected, values } from './outputs.as';
import { Slot } from './shared.as';
import { CODE_MASK, get } from './text.as';
import { hashHead, hashSums, keyOf, keyShape, keyText, sharedBytes, WEIGHTS } from './text-hash.as';

/** Up to this many entries, a table is sparse and in the cache. */
const CACHED_ENTRIES: u32 = 4096;

/** A larger one is searched a strip of rows at a time, in short loops whose cache misses overlap. */
const STRIP_ROWS: u32 = 256;
const STRIP_HASHES = memory.data(STRIP_ROWS * 8, 16);
const STRIP_KEYS = memory.data(STRIP_ROWS * 16, 16);

/** Whether the entry with this code plus one, if any, has the key. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function hasKey(keys: u32, found: u32, key: v128): bool {
  return i8x16.bitmask(i8x16.eq(v128.load(keys + found * 16), key)) === 0xffff;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function hasText(offsets: u32, bytes: u32, code: u32, start: u32, length: u32): u32 {
  const offset = load<u32>(offsets + code * 4);
  const isAsLong = load<u32>(offsets + code * 4, 4) - offset === length;
  return <u32>isAsLong & <u32>(sharedBytes(bytes + offset, start) >= length);
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function lookUpInCache(spans: usize, rows: u32, dictionary: usize, byKey: bool): usize {
  const aWeights = v128.load(WEIGHTS);
  const bWeights = v128.load(WEIGHTS, 16);
  const table = get(dictionary, Slot.Table);
  const keys = get(dictionary, Slot.Keys);
  const offsets = get(dictionary, Slot.Offsets);
  const bytes = get(dictionary, Slot.Bytes);
  const shift = <u64>(64 - get(dictionary, Slot.TableBits));
  let misses = rejected;
  for (let out = values, stop = out + rows * 4; out < stop; out += 4, spans += 8) {
    const start = load<u32>(spans);
    const length = load<u32>(spans, 4) - start;
    const shape = keyShape(length);
    const text = keyText(start, shape);
    const hash = byKey ? hashSums(i32x4.dot_i16x8_s(text, aWeights)) : hashHead(start, length, aWeights, bWeights);
    const found = load<u32>(table + <u32>(hash >> shift) * 4) & CODE_MASK;
    store<u32>(out, found - 1);
    if (byKey ? hasKey(keys, found, keyOf(text, shape)) : hasText(offsets, bytes, found - 1, start, length)) continue;
    store<u32>(misses, (out - values) / 4);
    misses += 4;
  }
  return misses;
}

function lookUpKeysInCache(spans: usize, rows: u32, dictionary: usize): usize {
  return lookUpInCache(spans, rows, dictionary, true);
}

function hashKeys(spans: usize, rows: u32): void {
  const weights = v128.load(WEIGHTS);
  for (let at: u32 = 0; at < rows * 8; at += 8, spans += 8) {
    const start = load<u32>(spans);
    const shape = keyShape(load<u32>(spans, 4) - start);
    const text = keyText(start, shape);
    v128.store(at * 2, keyOf(text, shape), STRIP_KEYS);
    store<u64>(at, hashSums(i32x4.dot_i16x8_s(text, weights)), STRIP_HASHES);
  }
}

function hashHeads(spans: usize, rows: u32): void {
  const aWeights = v128.load(WEIGHTS);
  const bWeights = v128.load(WEIGHTS, 16);
  for (let at: u32 = 0; at < rows * 8; at += 8, spans += 8) {
    const start = load<u32>(spans);
    store<u64>(at, hashHead(start, load<u32>(spans, 4) - start, aWeights, bWeights), STRIP_HASHES);
  }
}

/** For each hash, the code in the first of four slots that agrees with it; else any code, or -1. */
function fetchCodes(out: usize, rows: u32, table: u32, bits: u32): void {
  const shift = <u64>(64 - bits);
  for (let at: u32 = 0; at < rows * 8; at += 8, out += 4) {
    const first = table + <u32>(load<u64>(at, STRIP_HASHES) >> shift) * 4;
    const differences = i32x4.shr_u(v128.xor(v128.load(first), v128.load32_splat(at, STRIP_HASHES)), popcnt(CODE_MASK));
    const lane = ctz(i32x4.bitmask(i32x4.eq(differences, i32x4.splat(0))) | 8);
    store<u32>(out, (load<u32>(first + lane * 4) & CODE_MASK) - 1);
  }
}

function checkKeys(row: u32, rows: u32, keys: u32, misses: usize): usize {
  for (let at: u32 = 0, out = values; at < rows * 16; at += 16, row++) {
    store<u32>(misses, row);
    misses += <u32>!hasKey(keys, load<u32>(out + row * 4) + 1, v128.load(at, STRIP_KEYS)) * 4;
  }
  return misses;
}

function checkTexts(spans: usize, row: u32, rows: u32, dictionary: usize, misses: usize): usize {
  const offsets = get(dictionary, Slot.Offsets);
  const bytes = get(dictionary, Slot.Bytes);
  const out = values;
  // WebAssembly has no instruction to prefetch, so the entries are pulled into the cache by use.
  let sum: u32 = 0;
  for (let at = out + row * 4, stop = at + rows * 4; at < stop; at += 4) {
    sum += load<u8>(bytes + load<u32>(offsets + load<u32>(at) * 4));
  }
  store<u32>(misses, sum);
  for (const stop = row + rows; row < stop; row++, spans += 8) {
    const start = load<u32>(spans);
    store<u32>(misses, row);
    misses += (hasText(offsets, bytes, load<u32>(out + row * 4), start, load<u32>(spans, 4) - start) ^ 1) * 4;
  }
  return misses;
}

function lookUpInStrips(spans: usize, rows: u32, dictionary: usize, byKey: bool): usize {
  let misses = rejected;
  for (let row: u32 = 0; row < rows; row += STRIP_ROWS, spans += STRIP_ROWS * 8) {
    const count = min(rows - row, STRIP_ROWS);
    if (byKey) hashKeys(spans, count);
    else hashHeads(spans, count);
    fetchCodes(values + row * 4, count, get(dictionary, Slot.Table), get(dictionary, Slot.TableBits));
    if (byKey) misses = checkKeys(row, count, get(dictionary, Slot.Keys), misses);
    else misses = checkTexts(spans, row, count, dictionary, misses);
  }
  return misses;
}

/** Returns how many rows it listed. Text without a key is found only if not `byKey`. */
export function lookUpText(spans: usize, rows: u32, dictionary: usize, byKey: bool): u32 {
  // An empty slot leads to the word before the offsets, and so to a length that no text has.
  store<u32>(get(dictionary, Slot.Offsets) - 4, 1);
  // It also leads to the first of the keys.
  v128.store(get(dictionary, Slot.Keys), i8x16.splat(-1));
  let misses: usize;
  if (get(dictionary, Slot.Entries) > CACHED_ENTRIES) misses = lookUpInStrips(spans, rows, dictionary, byKey);
  else if (byKey) misses = lookUpKeysInCache(spans, rows, dictionary);
  else misses = lookUpInCache(spans, rows, dictionary, false);
  return <u32>(misses - rejected) / 4;
}
