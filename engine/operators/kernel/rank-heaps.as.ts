// Each group's best `size` scores, as a heap with the worst on top. Scores are unsigned and higher
// is better, so a heap of zeros is an empty one.
import { Bytes, Ints, Longs, Span } from '../../kernels/span.as';

type Scores = Span<u64>;

export function scoreValues(keys: Longs, rows: i32, descending: bool, scores: Scores): void {
  const mask = descending ? i64.MIN_VALUE : i64.MAX_VALUE;
  for (let row = 0; row < rows; row++) scores[row] = keys[row] ^ mask;
}

export function scoreNulls(nulls: Bytes, rows: i32, nullsFirst: bool, scores: Scores): void {
  for (let row = 0; row < rows; row++) if (nulls[row]) scores[row] = nullsFirst ? u64.MAX_VALUE : 0;
}

/** Lists the rows whose score is no worse than the top of their heap, and counts them. */
export function listContenders(
  heaps: usize,
  size: i32,
  groups: Ints,
  scores: Scores,
  rows: i32,
  listed: Ints,
): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    listed[count] = row;
    count += <i32>(scores[row] >= changetype<Scores>(heaps)[groups[row] * size]);
  }
  return count;
}

function holds(heap: Scores, size: i32, score: u64): bool {
  for (let i = 1; i < size; i++) if (heap[i] === score) return true;
  return false;
}

function replaceTop(heap: Scores, size: i32, score: u64): void {
  let at = 0;
  for (let child = 1; child < size; child = at * 2 + 1) {
    if (child + 1 < size && heap[child + 1] < heap[child]) child++;
    if (heap[child] >= score) break;
    heap[at] = heap[child];
    at = child;
  }
  heap[at] = score;
}

/** Offers the listed rows' scores. With `isDense`, a heap holds each score once. */
export function offerScores(
  heaps: usize,
  size: i32,
  isDense: bool,
  groups: Ints,
  scores: Scores,
  listed: Ints,
  count: i32,
): void {
  for (let i = 0; i < count; i++) {
    const heap = changetype<Scores>(heaps + ((<usize>(groups[listed[i]] * size)) << 3));
    const score = scores[listed[i]];
    if (score <= heap[0] || (isDense && holds(heap, size, score))) continue;
    replaceTop(heap, size, score);
  }
}
