// Numbering tuples of `width` words through an open-addressed table, with linear probing.
// They come as lanes, `pitch` words apart, and the table keeps each tuple's words together.
//
//   slot = the bits of its hash that `mask` drops | the tuple's number plus one, or 0 if it is free
import { loadLanes, storeLanes } from '../../kernels/lanes.as';
import { Ints } from '../../kernels/span.as';
import { finishHashes, mixWords } from './hash.as';

/** Rows go a strip at a time: first through a loop without branches, whose cache misses overlap, and then those that it missed. */
const STRIP_ROWS = 512;
const HASHES = memory.data(STRIP_ROWS * 4, 16);
const MISSES = memory.data(STRIP_ROWS * 4, 16);

function hashLanes(words: Ints, pitch: i32, width: i32, rows: i32): void {
  for (let row = 0; row < rows; row += 4) {
    let hash = mixWords(i32x4.splat(0), loadLanes(words, row));
    for (let i = 1; i < width; i++) hash = mixWords(hash, loadLanes(words, i * pitch + row));
    v128.store(row * 4, finishHashes(hash), HASHES);
  }
}

/** Gives each row the tuple in its first slot, and lists the rows that are not that tuple. A constant `width` unrolls it. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function tryFirstSlots(words: Ints, pitch: i32, width: i32, rows: i32, slots: Ints, mask: i32, tuples: Ints, ids: Ints): i32 {
  let misses = 0;
  for (let row = 0; row < rows; row++) {
    const id = (slots[load<i32>(row * 4, HASHES) & mask] & mask) - 1;
    const isFree = id >> 31;
    const tuple = tuples.from((id - isFree) * width);
    let differs = isFree | (tuple[0] ^ words[row]);
    if (width > 1) differs |= tuple[1] ^ words[pitch + row];
    if (width > 2) differs |= tuple[2] ^ words[pitch * 2 + row];
    if (width > 3) for (let i = 3; i < width; i++) differs |= tuple[i] ^ words[pitch * i + row];
    ids[row] = id;
    store<i32>(misses * 4, row, MISSES);
    misses += <i32>(differs !== 0);
  }
  return misses;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function isTuple(words: Ints, pitch: i32, row: i32, tuple: Ints, width: i32): bool {
  for (let i = 0; i < width; i++) if (words[i * pitch + row] !== tuple[i]) return false;
  return true;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function probeStrip(words: Ints, pitch: i32, width: i32, rows: i32, slots: Ints, mask: i32, tuples: Ints, size: i32, adds: bool, ids: Ints): i32 {
  const misses = tryFirstSlots(words, pitch, width, rows, slots, mask, tuples, ids);
  for (let miss = 0; miss < misses; miss++) {
    const row = load<i32>(miss * 4, MISSES);
    const hash = load<i32>(row * 4, HASHES);
    let at = hash & mask;
    let slot = slots[at];
    for (; slot !== 0; slot = slots[(at = (at + 1) & mask)]) {
      if (<u32>(slot ^ hash) <= <u32>mask && isTuple(words, pitch, row, tuples.from(((slot & mask) - 1) * width), width)) break;
    }
    if (slot === 0 && adds) {
      const tuple = tuples.from(size * width);
      tuple[0] = words[row];
      if (width > 1) tuple[1] = words[pitch + row];
      if (width > 2) tuple[2] = words[pitch * 2 + row];
      if (width > 3) for (let i = 3; i < width; i++) tuple[i] = words[pitch * i + row];
      slots[at] = slot = (hash & ~mask) | ++size;
    }
    ids[row] = (slot & mask) - 1;
  }
  return size;
}

/** Whether a whole strip has one key, as many do where rows come in order of time. */
function isUniform(words: Ints, pitch: i32, width: i32): bool {
  for (let i = 0; i < width; i++, words = words.from(pitch)) {
    const first = i32x4.splat(words[0]);
    for (let row = 0; row < STRIP_ROWS; row += 8) {
      if (v128.any_true(v128.or(v128.xor(loadLanes(words, row), first), v128.xor(loadLanes(words, row + 4), first)))) return false;
    }
  }
  return true;
}

/**
 * Writes each row's number to `ids`. A new tuple is appended to `tuples`, which has room for at least one, if
 * `adds`; otherwise it gets -1. Gives the table's new size.
 */
export function probeTuples(words: Ints, pitch: i32, width: i32, rows: i32, slots: Ints, mask: i32, tuples: Ints, size: i32, adds: bool, ids: Ints): i32 {
  for (let start = 0; start < rows; start += STRIP_ROWS) {
    const strip = words.from(start);
    const out = ids.from(start);
    const count = rows - start >= STRIP_ROWS && isUniform(strip, pitch, width) ? 1 : min(rows - start, STRIP_ROWS);
    hashLanes(strip, pitch, width, count);
    if (width === 1) size = probeStrip(strip, pitch, 1, count, slots, mask, tuples, size, adds, out);
    else if (width === 2) size = probeStrip(strip, pitch, 2, count, slots, mask, tuples, size, adds, out);
    else if (width === 3) size = probeStrip(strip, pitch, 3, count, slots, mask, tuples, size, adds, out);
    else size = probeStrip(strip, pitch, width, count, slots, mask, tuples, size, adds, out);
    if (count === 1 && rows - start > 1) for (let row = 0, same = i32x4.splat(out[0]); row < STRIP_ROWS; row += 4) storeLanes(out, row, same);
  }
  return size;
}

/** Fills slots that are all free. */
export function rehashTuples(tuples: Ints, width: i32, size: i32, slots: Ints, mask: i32): void {
  for (let start = 0; start < size; start += STRIP_ROWS) {
    const count = min(size - start, STRIP_ROWS);
    for (let row = 0; row < count; row += 4) {
      let hash = i32x4.splat(0);
      for (let i = 0; i < width; i++) {
        const first = tuples.from((start + row) * width + i);
        const last = (count - 1 - row) * width;
        hash = mixWords(hash, i32x4(first[0], first[min(width, last)], first[min(width * 2, last)], first[min(width * 3, last)]));
      }
      v128.store(row * 4, finishHashes(hash), HASHES);
    }
    for (let row = 0; row < count; row++) {
      const hash = load<i32>(row * 4, HASHES);
      let at = hash & mask;
      while (slots[at] !== 0) at = (at + 1) & mask;
      slots[at] = (hash & ~mask) | (start + row + 1);
    }
  }
}
