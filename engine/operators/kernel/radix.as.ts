// A stable sort of rows by signed 32-bit words, top digit first. An item is a word above a row.
import { Ints, Longs } from '../../kernels/span.as';

const INSERTION_ITEMS = 20;
const MOST_DIGIT_BITS = 11;
/** A digit has at least five bits. */
const MOST_DEPTH = 7;
const POSITIONS_BYTES = 4 << MOST_DIGIT_BITS;

/** Bucket positions for each depth of the recursion. */
const POSITIONS = memory.data(POSITIONS_BYTES * MOST_DEPTH, 16);

export function itemOf(word: i32, row: i32): i64 {
  return ((<i64>word) << 32) | <u32>row;
}

function wordOf(item: i64): i32 {
  return <i32>(item >> 32);
}

/** Rows that tie are always in ascending order, so comparing whole items is stable. */
function insertionSort(items: Longs, start: i32, end: i32): void {
  for (let i = start + 1; i < end; i++) {
    const item = items[i];
    let at = i;
    for (; at > start && items[at - 1] > item; at--) items[at] = items[at - 1];
    items[at] = item;
  }
}

function radixSort(items: Longs, spare: Longs, start: i32, end: i32, depth: i32): void {
  if (end - start <= INSERTION_ITEMS) return insertionSort(items, start, end);
  let least = i32.MAX_VALUE;
  let most = i32.MIN_VALUE;
  for (let i = start; i < end; i++) {
    least = min(least, wordOf(items[i]));
    most = max(most, wordOf(items[i]));
  }
  if (least === most) return;

  // The digit is the top of the bits that vary, with up to twice as many buckets as items.
  const digitBits = min(MOST_DIGIT_BITS, 32 - clz(end - start));
  const shift = max(0, 32 - clz(most - least) - digitBits);
  const bucketCount = ((most - least) >>> shift) + 1;
  const positions = changetype<Ints>(POSITIONS + depth * POSITIONS_BYTES);
  for (let bucket = 0; bucket < bucketCount; bucket++) positions[bucket] = 0;
  for (let i = start; i < end; i++) {
    spare[i] = items[i];
    positions[(wordOf(items[i]) - least) >>> shift] += 1;
  }
  for (let bucket = 0, at = start; bucket < bucketCount; bucket++) {
    const count = positions[bucket];
    positions[bucket] = at;
    at += count;
  }
  for (let i = start; i < end; i++) {
    const bucket = (wordOf(spare[i]) - least) >>> shift;
    const at = positions[bucket];
    positions[bucket] = at + 1;
    items[at] = spare[i];
  }
  if (shift === 0) return;

  // Small buckets are left for one insertion sort over each stretch of them.
  let stretch = start;
  for (let bucket = 0, from = start; bucket < bucketCount; from = positions[bucket++]) {
    if (positions[bucket] - from <= INSERTION_ITEMS) continue;
    insertionSort(items, stretch, from);
    stretch = positions[bucket];
    radixSort(items, spare, from, stretch, depth + 1);
  }
  insertionSort(items, stretch, end);
}

/** Ties are stretches of two or more positions, listed as a count, then each one's start and end. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function addTie(ties: Ints, start: i32, end: i32): void {
  const count = ties[0];
  ties[count * 2 + 1] = start;
  ties[count * 2 + 2] = end;
  ties[0] = count + 1;
}

export function listTies(starts: Ints, count: i32, ties: Ints): void {
  for (let i = 0; i < count; i++) if (starts[i + 1] - starts[i] > 1) addTie(ties, starts[i], starts[i + 1]);
}

/**
 * Sorts each tie by its items' words. What still ties is added to `open` if the word has `openBits`
 * under `mask`, and otherwise to `settled`.
 */
export function sortTies(
  ties: Ints,
  items: Longs,
  spare: Longs,
  mask: i32,
  openBits: i32,
  open: Ints,
  settled: Ints,
): void {
  for (let tie = 0; tie < ties[0]; tie++) {
    let start = ties[tie * 2 + 1];
    const end = ties[tie * 2 + 2];
    radixSort(items, spare, start, end, 0);
    for (let i = start + 1; i <= end; i++) {
      const word = wordOf(items[i - 1]);
      if (i < end && wordOf(items[i]) === word) continue;
      if (i - start > 1) addTie((word & mask) === openBits ? open : settled, start, i);
      start = i;
    }
  }
}

export function rowsToItems(rows: Ints, count: i32, items: Longs): void {
  for (let i = 0; i < count; i++) items[i] = rows[i];
}

export function itemsToRows(items: Longs, count: i32, rows: Ints): void {
  for (let i = 0; i < count; i++) rows[i] = <i32>items[i];
}
