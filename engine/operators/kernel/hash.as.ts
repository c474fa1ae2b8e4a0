import { hashOf } from '../../kernels/text-table/hash.as';
import { highHalves, loadLanes, lowHalves, storeLanes } from '../../kernels/lanes.as';
import { Bytes, Ints, Longs } from '../../kernels/span.as';
import { fillFlagged } from '../../kernels/vectors/flags.as';

const NULL_HASH = 0x5bd1e995;


/** Folds four words into four hashes. For a given hash, no two words give the same result. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function mixWords(hashes: v128, words: v128): v128 {
  const products = i32x4.mul(v128.xor(hashes, words), i32x4.splat(<i32>0x9e3779b1));
  return v128.xor(products, i32x4.shr_u(products, 15));
}

/** Spreads every bit of each hash over all the others; also one-to-one. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function finishHashes(hashes: v128): v128 {
  const products = i32x4.mul(hashes, i32x4.splat(<i32>0x85ebca6b));
  return v128.xor(products, i32x4.shr_u(products, 16));
}

export function hashKeys(bits: Longs, rows: i32, hashes: Ints): void {
  for (let row = 0; row < rows; row += 4) {
    const a = loadLanes(bits, row);
    const b = loadLanes(bits, row + 2);
    const upper = finishHashes(mixWords(i32x4.splat(0), highHalves(a, b)));
    storeLanes(hashes, row, mixWords(upper, lowHalves(a, b)));
  }
}

export function hashEntries(text: usize, offsets: Ints, entries: i32, hashes: Ints): void {
  for (let code = 0; code < entries; code++) {
    hashes[code] = <i32>hashOf(<u32>text + offsets[code], offsets[code + 1] - offsets[code]);
  }
}

export function hashNulls(nulls: Bytes, rows: i32, hashes: Ints): void {
  fillFlagged(nulls, rows, NULL_HASH, hashes);
}

/** Folds one column's hashes into the rows'. The first column starts from `seed`. */
export function mixHashes(values: Ints, rows: i32, isFirst: bool, seed: i32, hashes: Ints): void {
  const start = mixWords(i32x4.splat(NULL_HASH), i32x4.splat(seed));
  for (let row = 0; row < rows; row += 4) {
    const before = isFirst ? start : loadLanes(hashes, row);
    storeLanes(hashes, row, finishHashes(mixWords(before, loadLanes(values, row))));
  }
}

/** Overwrites each hash with its bucket among `count`. */
export function toBuckets(hashes: Ints, rows: i32, count: i32): void {
  const counts = i32x4.splat(count);
  for (let row = 0; row < rows; row += 4) {
    const four = loadLanes(hashes, row);
    storeLanes(hashes, row, highHalves(i64x2.extmul_low_i32x4_u(four, counts), i64x2.extmul_high_i32x4_u(four, counts)));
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

/** The register that a hash's low bits name keeps the most leading zeros, plus one, that it has met. */
export function sketchHashes(hashes: Ints, rows: i32, mask: i32, registers: Bytes): void {
  let least: u32 = 31;
  for (let i = 0; i <= mask; i++) least = min<u32>(least, registers[i]);
  // Soon only a hash with many leading zeros can change anything.
  const limits = i32x4.splat(u32.MAX_VALUE >> least);
  for (let start = 0; start < rows; start += 4) {
    if (!v128.any_true(i32x4.le_u(loadLanes(hashes, start), limits))) continue;
    for (let row = start; row < min(start + 4, rows); row++) {
      const hash = hashes[row];
      const rank = <u8>(clz(hash | mask) + 1);
      if (rank > registers[hash & mask]) registers[hash & mask] = rank;
    }
  }
}

/** Lists the rows whose bucket among `count` is from `first` to `last`, and counts them. */
export function listInBuckets(hashes: Ints, rows: i32, count: i32, first: i32, last: i32, listed: Ints): i32 {
  let found = 0;
  for (let row = 0; row < rows; row++) {
    listed[found] = row;
    found += <i32>(<u32>(((<i64>hashes[row] & 0xffffffff) * count) >> 32) - first <= <u32>(last - first));
  }
  return found;
}
