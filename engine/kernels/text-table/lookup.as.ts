// Codes the rows whose text a table already has near its first slot, and lists the others.
import { Ints, Words } from '../span.as';
import { hashHead, hashOf, hashSums, keyOf, keyShape, keyText, sameBytes, sharedBytes, SHORT, WEIGHTS } from './hash.as';
import { Strings } from './table.as';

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

function hasLongText(offsets: u32, bytes: u32, code: u32, start: u32, length: u32): u32 {
  const offset = load<u32>(offsets + code * 4);
  return <u32>(load<u32>(offsets + code * 4, 4) - offset === length && sameBytes(bytes + offset, start, length));
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function lookUpInCache(spans: usize, rows: u32, table: Strings, byKey: bool, values: usize, rejected: usize): usize {
  const aWeights = v128.load(WEIGHTS);
  const bWeights = v128.load(WEIGHTS, 16);
  const slots = table.slots;
  const keys = <u32>table.keys;
  const offsets = changetype<u32>(table.offsets);
  const bytes = <u32>table.bytes;
  const shift = <u64>(64 - table.slotBits);
  const mask = table.codeMask();
  let misses = rejected;
  for (let out = values, stop = out + rows * 4; out < stop; out += 4, spans += 8) {
    const start = load<u32>(spans);
    const length = load<u32>(spans, 4) - start;
    const shape = keyShape(length);
    const text = keyText(start, shape);
    const hash = byKey ? hashSums(i32x4.dot_i16x8_s(text, aWeights)) : hashHead(start, length, aWeights, bWeights);
    const found = slots[<u32>(hash >> shift)] & mask;
    store<u32>(out, found - 1);
    if (byKey ? hasKey(keys, found, keyOf(text, shape)) : hasText(offsets, bytes, found - 1, start, length)) continue;
    store<u32>(misses, (out - values) / 4);
    misses += 4;
  }
  return misses;
}

function lookUpKeysInCache(spans: usize, rows: u32, table: Strings, codes: usize, missed: usize): usize {
  return lookUpInCache(spans, rows, table, true, codes, missed);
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

function hashTexts(spans: usize, rows: u32): void {
  const aWeights = v128.load(WEIGHTS);
  const bWeights = v128.load(WEIGHTS, 16);
  for (let at: u32 = 0; at < rows * 8; at += 8, spans += 8) {
    const start = load<u32>(spans);
    const length = load<u32>(spans, 4) - start;
    store<u64>(at, length > SHORT ? hashOf(start, length) : hashHead(start, length, aWeights, bWeights), STRIP_HASHES);
  }
}

/** For each hash, the code in the first of four slots that agrees with it; else -1. */
function fetchCodes(out: usize, rows: u32, table: u32, bits: u32): void {
  const shift = <u64>(64 - bits);
  for (let at: u32 = 0; at < rows * 8; at += 8, out += 4) {
    const first = table + <u32>(load<u64>(at, STRIP_HASHES) >> shift) * 4;
    const differences = i32x4.shr_u(v128.xor(v128.load(first), v128.load32_splat(at, STRIP_HASHES)), bits);
    const matches = i32x4.bitmask(i32x4.eq(differences, i32x4.splat(0)));
    const slot = load<u32>(first + ctz(matches | 8) * 4);
    store<u32>(out, select<u32>(slot & ((1 << bits) - 1), 0, matches) - 1);
  }
}

function checkKeys(row: u32, rows: u32, keys: u32, out: usize, misses: usize): usize {
  for (let at: u32 = 0; at < rows * 16; at += 16, row++) {
    store<u32>(misses, row);
    misses += <u32>!hasKey(keys, load<u32>(out + row * 4) + 1, v128.load(at, STRIP_KEYS)) * 4;
  }
  return misses;
}

function checkTexts(spans: usize, row: u32, rows: u32, table: Strings, out: usize, misses: usize): usize {
  const offsets = changetype<u32>(table.offsets);
  const bytes = <u32>table.bytes;
  // WebAssembly has no instruction to prefetch, so the entries are pulled into the cache by use.
  let sum: u32 = 0;
  for (let at = out + row * 4, stop = at + rows * 4; at < stop; at += 4) {
    sum += load<u8>(bytes + load<u32>(offsets + load<u32>(at) * 4));
  }
  store<u32>(misses, sum);
  for (const stop = row + rows; row < stop; row++, spans += 8) {
    const start = load<u32>(spans);
    store<u32>(misses, row);
    const code = load<u32>(out + row * 4);
    const length = load<u32>(spans, 4) - start;
    const isFound = length > SHORT ? hasLongText(offsets, bytes, code, start, length) : hasText(offsets, bytes, code, start, length);
    misses += (isFound ^ 1) * 4;
  }
  return misses;
}

function lookUpInStrips(spans: usize, rows: u32, table: Strings, codes: usize, misses: usize): usize {
  for (let row: u32 = 0; row < rows; row += STRIP_ROWS, spans += STRIP_ROWS * 8) {
    const count = min(rows - row, STRIP_ROWS);
    if (table.keys) hashKeys(spans, count);
    else hashTexts(spans, count);
    fetchCodes(codes + row * 4, count, changetype<u32>(table.slots), table.slotBits);
    if (table.keys) misses = checkKeys(row, count, <u32>table.keys, codes, misses);
    else misses = checkTexts(spans, row, count, table, codes, misses);
  }
  return misses;
}

/** Returns how many rows it listed. While a table has keys, it lists all text that is too long for one. */
export function lookUpText(table: Strings, spans: Words, rows: u32, codes: Ints, missed: Words): u32 {
  const from = changetype<usize>(spans);
  const to = changetype<usize>(codes);
  const list = changetype<usize>(missed);
  // An empty slot leads to the word before the offsets, and so to a length that no text has.
  table.offsets[-1] = 1;
  // It also leads to the first of the keys.
  if (table.keys) v128.store(table.keys, i8x16.splat(-1));
  let end: usize;
  if (table.entries > CACHED_ENTRIES) end = lookUpInStrips(from, rows, table, to, list);
  else if (table.keys) end = lookUpKeysInCache(from, rows, table, to, list);
  else end = lookUpInCache(from, rows, table, false, to, list);
  return <u32>(end - list) / 4;
}
