// Numbering tuples of `width` words through an array of all of them.
// They come as lanes, `pitch` words apart, and a table keeps each tuple's words together.
import { loadLanes, storeLanes } from '../../kernels/lanes.as';
import { Ints } from '../../kernels/span.as';
import { NULL_WORD } from './words.as';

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
  for (let row = rows; row & 3; row++) lane[row] = NULL_WORD;
  // Less one, NULL is the greatest word.
  const ones = i32x4.splat(1);
  let least = i32x4.splat(bounds[0] - 1);
  let most = i32x4.splat(bounds[1]);
  for (let row = 0; row < rows; row += 4) {
    least = i32x4.min_s(least, i32x4.sub(loadLanes(lane, row), ones));
    most = i32x4.max_s(most, loadLanes(lane, row));
  }
  bounds[0] = min(min(i32x4.extract_lane(least, 0), i32x4.extract_lane(least, 1)), min(i32x4.extract_lane(least, 2), i32x4.extract_lane(least, 3))) + 1;
  bounds[1] = max(max(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1)), max(i32x4.extract_lane(most, 2), i32x4.extract_lane(most, 3)));
}

/** From a new tuple on, so many rows are taken without a branch, since more may be new. */
const STRIP_ROWS = 32;
const UNREAD = memory.data(4, 4);
const NEW_ROWS = memory.data(STRIP_ROWS * 4, 16);

/** Replaces each cell in `ids` with its tuple's number, appending new tuples. Gives the new size. */
export function addCells(words: Ints, pitch: i32, width: i32, rows: i32, numbers: Ints, tuples: Ints, size: i32, ids: Ints): i32 {
  for (let row = findKnownCells(0, rows, numbers, ids); row < rows; row = findKnownCells(row, rows, numbers, ids)) {
    let added = 0;
    for (const end = min(row + STRIP_ROWS, rows); row < end; row++) {
      const cell = ids[row];
      const known = numbers[cell];
      store<i32>(added * 4, row, NEW_ROWS);
      added += <i32>(known === 0);
      const number = select(known, size + added, known);
      // Writing a known cell again would make the next row of that cell wait.
      store<i32>(select(UNREAD, changetype<usize>(numbers.from(cell)), known), number);
      ids[row] = number - 1;
    }
    for (let place = 0; place < width; place++) {
      for (let i = 0; i < added; i++) tuples[(size + i) * width + place] = words[place * pitch + load<i32>(i * 4, NEW_ROWS)];
    }
    size += added;
  }
  return size;
}

/** Takes four rows at a time for as long as their cells have tuples, and gives the next. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function findKnownCells(start: i32, rows: i32, numbers: Ints, ids: Ints): i32 {
  let row = start;
  for (; row + 4 <= rows; row += 4) {
    const four = ids.from(row);
    const a = numbers[four[0]] - 1;
    const b = numbers[four[1]] - 1;
    const c = numbers[four[2]] - 1;
    const d = numbers[four[3]] - 1;
    if ((a | b | c | d) < 0) break;
    four[0] = a;
    four[1] = b;
    four[2] = c;
    four[3] = d;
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
