import { Doubles, Ints, Longs } from '../../kernels/span.as';

const SMALL_RANGE = 8;

/** Puts each value at the next place of its group, where groups count from `first`. */
export function placeValues(
  groups: Ints,
  values: Longs,
  rows: i32,
  first: i32,
  next: Ints,
  placed: Longs,
): void {
  for (let row = 0; row < rows; row++) {
    const group = groups[row] - first;
    const at = next[group];
    next[group] = at + 1;
    placed[at] = values[row];
  }
}

/** Moves the keys below `bound` to the front, without a branch to mispredict, and gives their end. */
function partition(keys: Longs, start: i32, end: i32, bound: i64): i32 {
  let split = start;
  for (let i = start; i < end; i++) {
    const key = keys[i];
    keys[i] = keys[split];
    keys[split] = key;
    split += <i32>(key < bound);
  }
  return split;
}

function insertionSort(keys: Longs, start: i32, end: i32): void {
  for (let i = start + 1; i < end; i++) {
    const key = keys[i];
    let at = i;
    for (; at > start && keys[at - 1] > key; at--) keys[at] = keys[at - 1];
    keys[at] = key;
  }
}

let random: u64 = 1;

/** Pivots are drawn at random, so that no order of the data is slow. They never change a result. */
function anyOf(keys: Longs, start: i32, end: i32): i64 {
  random ^= random << 13;
  random ^= random >> 7;
  random ^= random << 17;
  return keys[start + <i32>(((random >> 32) * (end - start)) >> 32)];
}

/** Quickselect: puts at `target` what sorting the range would, with nothing smaller after it. */
function selectKey(keys: Longs, start: i32, end: i32, target: i32): void {
  while (end - start > SMALL_RANGE) {
    const a = anyOf(keys, start, end);
    const b = anyOf(keys, start, end);
    const pivot = max(min(a, b), min(max(a, b), anyOf(keys, start, end)));
    const split = partition(keys, start, end, pivot);
    if (target < split) end = split;
    else if (split > start) start = split;
    else if (pivot === i64.MAX_VALUE) return;
    else {
      start = partition(keys, start, end, pivot + 1);
      if (target < start) return;
    }
  }
  insertionSort(keys, start, end);
}

/** Leaves the key that belongs at `target` in `lower[group]`, and the one after it in `higher[group]`. */
export function selectPair(keys: Longs, start: i32, end: i32, target: i32, group: i32, lower: Longs, higher: Longs): void {
  selectKey(keys, start, end, target);
  let next = keys[end - 1];
  for (let i = target + 1; i < end; i++) next = min(next, keys[i]);
  lower[group] = keys[target];
  higher[group] = next;
}

/**
 * Counts keys by the 16 bits from `shift` up of their distances from the least long. Only those
 * count whose higher bits are as in `prefix`.
 */
export function countDigits(keys: Longs, rows: i32, prefix: i64, shift: i32, counts: Doubles): void {
  for (let row = 0; row < rows; row++) {
    const rest = (keys[row] ^ i64.MIN_VALUE ^ prefix) >>> shift;
    if (rest >>> 16 === 0) counts[<i32>rest] += 1;
  }
}

/** The least of `least` and of the keys after `bound`. */
export function leastAfter(keys: Longs, rows: i32, bound: i64, least: i64): i64 {
  for (let row = 0; row < rows; row++) least = min(least, select(keys[row], least, keys[row] > bound));
  return least;
}
