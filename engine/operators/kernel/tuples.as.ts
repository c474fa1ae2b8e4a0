// Numbering tuples of `width` words: through an open-addressed table, or an array of all of them.
// They come as lanes, `pitch` words apart, and a table keeps each tuple's words together.
import { finishHashes, mixWords, PROBE_ROWS } from './hash.as';
import { loadLanes, storeLanes } from '../../kernels/lanes.as';
import { Ints, recordAt } from '../../kernels/span.as';
import { NULL_WORD } from './words.as';

/** A table with fewer slots is in the cache anyway. */
const CACHED_SLOTS = 1 << 14;
/** Written so that the reads it comes from are not optimised away. */
const CHECKSUM = memory.data(4);

@unmanaged
class Slot {
  hash: i32;
  /** The tuple's number plus one; 0 marks a free slot. */
  number: i32;
}

export function hashTuples(words: Ints, pitch: i32, width: i32, rows: i32, hashes: Ints): void {
  for (let row = 0; row < rows; row += 4) {
    let hash = i32x4.splat(0);
    for (let i = 0; i < width; i++) hash = mixWords(hash, loadLanes(words, i * pitch + row));
    storeLanes(hashes, row, finishHashes(hash));
  }
}

/** Reads each hash's slot in a loop without branches, so that the cache misses overlap. */
function touchSlots(slots: usize, mask: i32, hashes: Ints, start: i32, end: i32): void {
  let checksum = 0;
  for (let row = start; row < end; row++) checksum ^= recordAt<Slot>(slots, hashes[row] & mask).number;
  store<i32>(CHECKSUM, checksum);
}

/** Then the tuples that those slots name, which a hit has to be compared with. */
function touchTuples(slots: usize, mask: i32, hashes: Ints, start: i32, end: i32, tuples: Ints, width: i32): void {
  let checksum = 0;
  for (let row = start; row < end; row++) {
    const slot = recordAt<Slot>(slots, hashes[row] & mask);
    checksum ^= tuples[((slot.number - 1) & -<i32>(slot.hash === hashes[row]) & -<i32>(slot.number !== 0)) * width];
  }
  store<i32>(CHECKSUM, checksum);
}

/** Hashing is one-to-one in each word, so where the hash and the others match, the first does too. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function sameRest(words: Ints, pitch: i32, row: i32, tuples: Ints, at: i32, width: i32): bool {
  for (let i = 1; i < width; i++) if (words[i * pitch + row] !== tuples[at + i]) return false;
  return true;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function copyTuple(words: Ints, pitch: i32, row: i32, tuples: Ints, at: i32, width: i32): void {
  for (let i = 0; i < width; i++) tuples[at + i] = words[i * pitch + row];
}

/**
 * Replaces each hash in `ids` with its tuple's number. A new tuple is appended to `tuples` if `adds`,
 * and otherwise gets -1. Gives the table's new size.
 */
export function probeTuples(
  words: Ints,
  pitch: i32,
  width: i32,
  rows: i32,
  slots: usize,
  mask: i32,
  tuples: Ints,
  size: i32,
  adds: bool,
  ids: Ints,
): i32 {
  for (let row = 0; row < rows; row++) {
    if ((row & (PROBE_ROWS - 1)) === 0 && mask >= CACHED_SLOTS) {
      touchSlots(slots, mask, ids, row, min(row + PROBE_ROWS, rows));
      if (width > 1 && size > 0) touchTuples(slots, mask, ids, row, min(row + PROBE_ROWS, rows), tuples, width);
    }
    const hash = ids[row];
    let at = hash;
    let slot = recordAt<Slot>(slots, at & mask);
    for (; slot.number !== 0; slot = recordAt<Slot>(slots, ++at & mask)) {
      if (slot.hash !== hash) continue;
      if (sameRest(words, pitch, row, tuples, (slot.number - 1) * width, width)) break;
    }
    if (slot.number === 0 && adds) {
      copyTuple(words, pitch, row, tuples, size * width, width);
      slot.hash = hash;
      slot.number = ++size;
    }
    ids[row] = slot.number - 1;
  }
  return size;
}

export function rehashTuples(from: usize, fromCount: i32, slots: usize, mask: i32): void {
  // Packing the used slots first spares the second loop a branch that cannot be predicted.
  let used = 0;
  for (let i = 0; i < fromCount; i++) {
    const slot = load<u64>(from + ((<usize>i) << 3));
    store<u64>(from + ((<usize>used) << 3), slot);
    used += <i32>(slot !== 0);
  }
  for (let i = 0; i < used; i++) {
    const old = recordAt<Slot>(from, i);
    let at = old.hash & mask;
    while (recordAt<Slot>(slots, at).number !== 0) at = (at + 1) & mask;
    recordAt<Slot>(slots, at).hash = old.hash;
    recordAt<Slot>(slots, at).number = old.number;
  }
}

/**
 * Adds one lane's word to each row's cell, for a range of `span` words from `least`, then NULL.
 * A row with a word outside its range gets a negative cell, and makes the result false.
 */
export function addToCells(lane: Ints, rows: i32, least: i32, span: i32, isFirst: bool, cells: Ints): bool {
  // The lane has room to its next multiple of four, where stray words would spoil the result.
  for (let row = rows; row & 3; row++) lane[row] = NULL_WORD;
  const factors = i32x4.splat(isFirst ? 0 : span + 1);
  const leasts = i32x4.splat(least);
  const spans = i32x4.splat(span);
  const nullWords = i32x4.splat(NULL_WORD);
  let anyOutside = i32x4.splat(0);
  for (let row = 0; row < rows; row += 4) {
    const words = loadLanes(lane, row);
    const places = i32x4.min_u(i32x4.sub(words, leasts), spans);
    const isOutside = v128.andnot(i32x4.eq(places, spans), i32x4.eq(words, nullWords));
    const before = i32x4.mul(loadLanes(cells, row), factors);
    storeLanes(cells, row, v128.or(i32x4.add(before, places), isOutside));
    anyOutside = v128.or(anyOutside, isOutside);
  }
  return !v128.any_true(anyOutside);
}

/** Widens `bounds`, the least and the greatest word, to take in these words but for NULL. */
export function boundWords(lane: Ints, rows: i32, bounds: Ints): void {
  let least = bounds[0];
  let most = bounds[1];
  for (let row = 0; row < rows; row++) {
    const word = lane[row];
    least = min(least, select(least, word, word === NULL_WORD));
    most = max(most, word);
  }
  bounds[0] = least;
  bounds[1] = most;
}

/** Replaces each cell in `ids` with its tuple's number, appending new tuples. Gives the new size. */
export function addCells(
  words: Ints,
  pitch: i32,
  width: i32,
  rows: i32,
  numbers: Ints,
  tuples: Ints,
  size: i32,
  ids: Ints,
): i32 {
  for (let row = findKnownCells(0, rows, numbers, ids); row < rows; ) {
    copyTuple(words, pitch, row, tuples, size * width, width);
    numbers[ids[row]] = ++size;
    row = findKnownCells(row, rows, numbers, ids);
  }
  return size;
}

/** Stops at the first row whose cell has no tuple, and gives it. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function findKnownCells(start: i32, rows: i32, numbers: Ints, ids: Ints): i32 {
  let row = start;
  for (; row < rows; row++) {
    const number = numbers[ids[row]];
    if (number === 0) break;
    ids[row] = number - 1;
  }
  return row;
}

export function findCells(rows: i32, numbers: Ints, ids: Ints): void {
  for (let row = 0; row < rows; row++) ids[row] = (numbers[max(ids[row], 0)] - 1) | (ids[row] >> 31);
}

export function numberCells(cells: Ints, count: i32, numbers: Ints): void {
  for (let id = 0; id < count; id++) numbers[cells[id]] = id + 1;
}

/** For words that count from 1 by themselves. Any word below that gets -1. */
export function serialIds(lane: Ints, rows: i32, ids: Ints): void {
  const zeros = i32x4.splat(0);
  const ones = i32x4.splat(1);
  for (let row = 0; row < rows; row += 4) {
    storeLanes(ids, row, i32x4.sub(i32x4.max_s(loadLanes(lane, row), zeros), ones));
  }
}
