import { Bytes, Doubles, Ints, Longs } from './span.as';

const NULL_HASH = 0x5bd1e995;
const GOLDEN_RATIO: u64 = (<u64>0x9e3779b9 << 32) | 0x7f4a7c15;

/** Folds one word into a hash. For a given hash, no two words give the same result. */
export function mixWord(hash: i32, word: i32): i32 {
  const product = (hash ^ word) * <i32>0x9e3779b1;
  return product ^ (product >>> 15);
}

/** Spreads every bit of a hash over all the others; also one-to-one. */
export function finishHash(hash: i32): i32 {
  const product = hash * <i32>0x85ebca6b;
  return product ^ (product >>> 16);
}

export function mixLong(hash: u64, word: u64): u64 {
  const product = (hash ^ word) * GOLDEN_RATIO;
  return product ^ (product >> 32);
}

/** The first `length` bytes at an address, if fewer than 8, filled up with 0xff. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function paddedWord(address: usize, length: i32): u64 {
  const keptBits: u64 = max(length, 0) * 8;
  const padding = u64.MAX_VALUE << keptBits;
  return load<u64>(address) | select<u64>(padding, 0, length < 8);
}

export function hashText(address: usize, length: i32): i32 {
  let hash: u64 = 0;
  let at = 0;
  for (; at + 16 < length; at += 8) hash = mixLong(hash, load<u64>(address + at));
  hash = mixLong(hash, paddedWord(address + at, length - at));
  return <i32>mixLong(hash, paddedWord(address + at + 8, length - at - 8));
}

function hashLong(value: i64): i32 {
  return <i32>mixLong(0, value);
}

/** An integer hashes alike as a double and as a long. */
export function hashDoubles(values: Doubles, rows: i32, hashes: Ints): void {
  for (let row = 0; row < rows; row++) {
    const value = values[row];
    const whole = <i64>value;
    const bits = select<i64>(reinterpret<i64>(value), -1, value === value);
    hashes[row] = hashLong(select<i64>(whole, bits, <f64>whole === value));
  }
}

export function hashLongs(values: Longs, rows: i32, hashes: Ints): void {
  for (let row = 0; row < rows; row++) hashes[row] = hashLong(values[row]);
}

export function hashEntries(text: usize, offsets: Ints, entries: i32, hashes: Ints): void {
  for (let code = 0; code < entries; code++) {
    hashes[code] = hashText(text + offsets[code], offsets[code + 1] - offsets[code]);
  }
}

export function hashNulls(nulls: Bytes, rows: i32, hashes: Ints): void {
  for (let row = 0; row < rows; row++) hashes[row] = select(NULL_HASH, hashes[row], nulls[row]);
}

/** Folds one column's hashes into the rows'. The first column starts from `seed`. */
export function mixHashes(values: Ints, rows: i32, isFirst: bool, seed: i32, hashes: Ints): void {
  const start = mixWord(NULL_HASH, seed);
  for (let row = 0; row < rows; row++) {
    hashes[row] = finishHash(mixWord(select(start, hashes[row], isFirst), values[row]));
  }
}

/** Overwrites each hash with its bucket among `count`. */
export function toBuckets(hashes: Ints, rows: i32, count: i32): void {
  for (let row = 0; row < rows; row++) {
    hashes[row] = <i32>(((<i64>hashes[row] & 0xffffffff) * count) >> 32);
  }
}

/** Counts the rows of each candidate. A candidate is in the cell that its hash's low bits name. */
export function countCandidates(
  hashes: Ints,
  rows: i32,
  candidates: Ints,
  mask: i32,
  counts: Ints,
): void {
  for (let row = 0; row < rows; row++) {
    const cell = hashes[row] & mask;
    counts[cell] += <i32>(candidates[cell] === hashes[row]);
  }
}
