import { Doubles, fromOrderedBits, Ints, Longs, orderedBits } from './span.as';

const SMALL_RANGE = 8;

/** Puts each value at the next place of its group, where groups count from `first`. */
export function placeValues(
  groups: Ints,
  values: Doubles,
  rows: i32,
  first: i32,
  next: Ints,
  placed: Doubles,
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
    else {
      start = partition(keys, start, end, pivot + 1);
      if (target < start) return;
    }
  }
  insertionSort(keys, start, end);
}

/** Among ordered bits: leaves the values that belong at `target` and after it in `found`. */
export function selectPair(keys: Longs, start: i32, end: i32, target: i32, found: Doubles): void {
  selectKey(keys, start, end, target);
  let next = keys[end - 1];
  for (let i = target + 1; i < end; i++) next = min(next, keys[i]);
  found[0] = fromOrderedBits(keys[target]);
  found[1] = fromOrderedBits(next);
}

/**
 * Counts values by the 16 bits from `shift` up of their unsigned, ordered bits. Only those count
 * whose higher bits are as in `prefix`.
 */
export function countDigits(values: Doubles, rows: i32, prefix: i64, shift: i32, counts: Doubles): void {
  for (let row = 0; row < rows; row++) {
    const rest = (orderedBits(values[row]) ^ i64.MIN_VALUE ^ prefix) >>> shift;
    if (rest >>> 16 === 0) counts[<i32>rest] += 1;
  }
}

/** The value whose digits `countDigits` would find to be `digits`. */
export function valueOfDigits(digits: i64): f64 {
  return fromOrderedBits(digits ^ i64.MIN_VALUE);
}

/** The least of `least` and of the values that sort after `bound`. */
export function leastAfter(values: Doubles, rows: i32, bound: f64, least: f64): f64 {
  const boundKey = orderedBits(bound);
  let leastKey = orderedBits(least);
  for (let row = 0; row < rows; row++) {
    const key = orderedBits(values[row]);
    leastKey = min(leastKey, select(key, leastKey, key > boundKey));
  }
  return fromOrderedBits(leastKey);
}
