// Numbering tuples of `width` words: through an open-addressed table, or an array of all of them.
import { finishHash, mixWord } from './hash.as';
import { Ints, recordAt } from './span.as';
import { NULL_WORD } from './words.as';

@unmanaged
class Slot {
  hash: i32;
  /** The tuple's number plus one; 0 marks a free slot. */
  number: i32;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function hashOfWidth(words: Ints, width: i32, rows: i32, hashes: Ints): void {
  for (let row = 0; row < rows; row++) {
    let hash = mixWord(0, words[row * width]);
    for (let i = 1; i < width; i++) hash = mixWord(hash, words[row * width + i]);
    hashes[row] = finishHash(hash);
  }
}

export function hashTuples(words: Ints, width: i32, rows: i32, hashes: Ints): void {
  if (width === 1) hashOfWidth(words, 1, rows, hashes);
  else if (width === 2) hashOfWidth(words, 2, rows, hashes);
  else hashOfWidth(words, width, rows, hashes);
}

/** Reads each hash's slot in a loop without branches, so that the cache misses overlap. */
export function touchTupleSlots(slots: usize, mask: i32, hashes: Ints, rows: i32): i32 {
  let checksum = 0;
  for (let row = 0; row < rows; row++) checksum ^= recordAt<Slot>(slots, hashes[row] & mask).number;
  return checksum;
}

/** Hashing is one-to-one in each word, so where the hash and the others match, the first does too. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function sameRest(a: Ints, aAt: i32, b: Ints, bAt: i32, width: i32): bool {
  for (let i = 1; i < width; i++) if (a[aAt + i] !== b[bAt + i]) return false;
  return true;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function copyTuple(from: Ints, fromAt: i32, to: Ints, toAt: i32, width: i32): void {
  for (let i = 0; i < width; i++) to[toAt + i] = from[fromAt + i];
}

/**
 * Replaces each hash in `ids` with its tuple's number. A new tuple is appended to `tuples` if `adds`,
 * and otherwise gets -1. Gives the table's new size.
 */
export function probeTuples(
  words: Ints,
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
    const hash = ids[row];
    let at = hash;
    let slot = recordAt<Slot>(slots, at & mask);
    for (; slot.number !== 0; slot = recordAt<Slot>(slots, ++at & mask)) {
      if (slot.hash !== hash) continue;
      if (sameRest(words, row * width, tuples, (slot.number - 1) * width, width)) break;
    }
    if (slot.number === 0 && adds) {
      copyTuple(words, row * width, tuples, size * width, width);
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
 * Adds one position's word to each row's cell, for a range of `span` words from `least`, then NULL.
 * A row with a word outside its range gets a negative cell, and makes the result false.
 */
export function addToCells(
  words: Ints,
  width: i32,
  rows: i32,
  least: i32,
  span: i32,
  isFirst: bool,
  cells: Ints,
): bool {
  let isInside = true;
  for (let row = 0; row < rows; row++) {
    const word = words[row * width];
    const before = isFirst ? 0 : cells[row] * (span + 1);
    if (<u32>(word - least) < <u32>span) cells[row] = before + word - least;
    else if (word === NULL_WORD) cells[row] = before + span;
    else {
      cells[row] = -1;
      isInside = false;
    }
  }
  return isInside;
}

/** Widens `bounds`, the least and the greatest word, to take in these words but for NULL. */
export function boundWords(words: Ints, width: i32, rows: i32, bounds: Ints): void {
  let least = bounds[0];
  let most = bounds[1];
  for (let row = 0; row < rows; row++) {
    const word = words[row * width];
    least = min(least, select(least, word, word === NULL_WORD));
    most = max(most, word);
  }
  bounds[0] = least;
  bounds[1] = most;
}

/** Replaces each cell in `ids` with its tuple's number, appending new tuples. Gives the new size. */
export function addCells(
  words: Ints,
  width: i32,
  rows: i32,
  numbers: Ints,
  tuples: Ints,
  size: i32,
  ids: Ints,
): i32 {
  for (let row = 0; row < rows; row++) {
    let number = numbers[ids[row]];
    if (number === 0) {
      copyTuple(words, row * width, tuples, size * width, width);
      number = ++size;
      numbers[ids[row]] = number;
    }
    ids[row] = number - 1;
  }
  return size;
}

export function findCells(rows: i32, numbers: Ints, ids: Ints): void {
  for (let row = 0; row < rows; row++) ids[row] = (numbers[max(ids[row], 0)] - 1) | (ids[row] >> 31);
}

export function numberCells(cells: Ints, count: i32, numbers: Ints): void {
  for (let id = 0; id < count; id++) numbers[cells[id]] = id + 1;
}

/**
 * `addToCells` and `addCells` in one pass, for tuples of one word. At a word outside the range, or
 * NULL, it gives up, and gives the size so far inverted.
 */
export function addSingles(
  words: Ints,
  rows: i32,
  least: i32,
  span: i32,
  numbers: Ints,
  tuples: Ints,
  size: i32,
  ids: Ints,
): i32 {
  for (let row = 0; row < rows; row++) {
    const cell = words[row] - least;
    if (<u32>cell >= <u32>span) return ~size;
    let number = numbers[cell];
    if (number === 0) {
      tuples[size] = cell + least;
      number = ++size;
      numbers[cell] = number;
    }
    ids[row] = number - 1;
  }
  return size;
}
