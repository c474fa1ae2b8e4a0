// Moving rows about: gathering them, and ordering them by group.
import { loadLanes, storeLanes } from '../lanes.as';
import { Bytes, copyLongText, Doubles, Ints, Longs, Span } from '../span.as';

/** Whether sixteen rows follow each other, as most do that a weak filter has passed. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function isRun(rows: Ints): bool {
  const first = rows[0];
  if (rows[15] - first !== 15) return false;
  const wanted = i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
  const a = i32x4.sub(loadLanes(rows, 0), wanted);
  const b = i32x4.sub(loadLanes(rows, 4), wanted);
  const c = i32x4.sub(loadLanes(rows, 8), wanted);
  const d = i32x4.sub(loadLanes(rows, 12), wanted);
  const low = v128.or(a, v128.xor(b, i32x4.splat(4)));
  return !v128.any_true(v128.or(low, v128.or(v128.xor(c, i32x4.splat(8)), v128.xor(d, i32x4.splat(12)))));
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function gatherFour<T>(from: Span<T>, rows: Ints, to: Span<T>): void {
  to[0] = from[rows[0]];
  to[1] = from[rows[1]];
  to[2] = from[rows[2]];
  to[3] = from[rows[3]];
}

function gather<T>(from: Span<T>, rows: Ints, count: i32, to: Span<T>): void {
  for (; count >= 16; count -= 16, rows = rows.from(16), to = to.from(16)) {
    if (isRun(rows)) {
      const run = from.from(rows[0]);
      for (let i = 0; i < 16; i += 16 / sizeof<T>()) storeLanes(to, i, loadLanes(run, i));
      continue;
    }
    gatherFour<T>(from, rows, to);
    gatherFour<T>(from, rows.from(4), to.from(4));
    gatherFour<T>(from, rows.from(8), to.from(8));
    gatherFour<T>(from, rows.from(12), to.from(12));
  }
  for (let i = 0; i < count; i++) to[i] = from[rows[i]];
}

/** Leaves the least and the greatest of at least one value in `bounds`. */
export function boundInts(values: Ints, count: i32, bounds: Ints): void {
  let least = i32x4.splat(values[0]);
  let most = least;
  let i = 0;
  for (; i + 8 <= count; i += 8) {
    const a = loadLanes(values, i);
    const b = loadLanes(values.from(i), 4);
    least = i32x4.min_s(least, i32x4.min_s(a, b));
    most = i32x4.max_s(most, i32x4.max_s(a, b));
  }
  for (; i < count; i++) {
    least = i32x4.min_s(least, i32x4.splat(values[i]));
    most = i32x4.max_s(most, i32x4.splat(values[i]));
  }
  bounds[0] = min(min(i32x4.extract_lane(least, 0), i32x4.extract_lane(least, 1)), min(i32x4.extract_lane(least, 2), i32x4.extract_lane(least, 3)));
  bounds[1] = max(max(i32x4.extract_lane(most, 0), i32x4.extract_lane(most, 1)), max(i32x4.extract_lane(most, 2), i32x4.extract_lane(most, 3)));
}

export function gatherInts(from: Ints, rows: Ints, count: i32, to: Ints): void {
  gather<i32>(from, rows, count, to);
}

/** Gathers values of `width` bytes, which is 1, 2, 4 or 8. */
export function gatherValues(from: usize, width: i32, rows: Ints, count: i32, to: usize): void {
  if (width === 1) gather<u8>(changetype<Bytes>(from), rows, count, changetype<Bytes>(to));
  else if (width === 2) gather<u16>(changetype<Span<u16>>(from), rows, count, changetype<Span<u16>>(to));
  else if (width === 4) gatherInts(changetype<Ints>(from), rows, count, changetype<Ints>(to));
  else gather<i64>(changetype<Longs>(from), rows, count, changetype<Longs>(to));
}

function scatter<T>(from: Span<T>, places: Ints, count: i32, to: Span<T>): void {
  for (; count >= 4; count -= 4, places = places.from(4), from = from.from(4)) {
    to[places[0]] = from[0];
    to[places[1]] = from[1];
    to[places[2]] = from[2];
    to[places[3]] = from[3];
  }
  for (let i = 0; i < count; i++) to[places[i]] = from[i];
}

/** The reverse of `gatherValues`: writes each value to its place. */
export function scatterValues(from: usize, width: i32, places: Ints, count: i32, to: usize): void {
  if (width === 1) scatter<u8>(changetype<Bytes>(from), places, count, changetype<Bytes>(to));
  else if (width === 4) scatter<i32>(changetype<Ints>(from), places, count, changetype<Ints>(to));
  else scatter<i64>(changetype<Longs>(from), places, count, changetype<Longs>(to));
}

export function gatherLane(tuples: Ints, width: i32, count: i32, lane: Ints): void {
  for (let i = 0; i < count; i++) lane[i] = tuples[i * width];
}

export function gatherStrided(from: Doubles, stride: i32, count: i32, to: Doubles): void {
  for (let i = 0; i < count; i++) to[i] = from[i * stride];
}

export function fillSequence(to: Ints, first: i32, count: i32): void {
  for (let i = 0; i < count; i++) to[i] = first + i;
}

/** Gives each item of some lists its list's group. */
export function repeatGroups(groups: Ints, offsets: Ints, lists: i32, to: Ints): void {
  for (let list = 0, item = 0; list < lists; list++) {
    const group = groups[list];
    for (const end = offsets[list + 1] - offsets[0]; item < end; item++) to[item] = group;
  }
}

function countGroups(groups: Ints, count: i32, groupCount: i32, starts: Ints): void {
  for (let row = 0; row < count; row++) starts[groups[row] + 2] += 1;
  for (let group = 1; group <= groupCount; group++) starts[group + 1] += starts[group];
}

/**
 * A counting sort. `starts` has two more elements than there are groups, all zero, and is left with
 * where each group starts, then where the last ends.
 */
export function orderByGroup(groups: Ints, count: i32, groupCount: i32, starts: Ints, rows: Ints): void {
  countGroups(groups, count, groupCount, starts);
  for (let row = 0; row < count; row++) {
    const next = groups[row] + 1;
    const at = starts[next];
    starts[next] = at + 1;
    rows[at] = row;
  }
}

/** As `orderByGroup`, but turns each row's group into its place in that order. */
export function placeByGroup(groups: Ints, count: i32, groupCount: i32, starts: Ints): void {
  countGroups(groups, count, groupCount, starts);
  for (let row = 0; row < count; row++) {
    const next = groups[row] + 1;
    const at = starts[next];
    starts[next] = at + 1;
    groups[row] = at;
  }
}

/**
 * Renumbers codes in place, from 0 in order of use; lists the old ones in `used`, and counts them.
 * `numbers` has a zero for each old code, before and after.
 */
export function renumberCodes(codes: Ints, count: i32, numbers: Ints, used: Ints): i32 {
  let size = 0;
  for (let row = 0; row < count; row++) {
    const code = codes[row];
    const known = numbers[code];
    used[size] = code;
    size += <i32>(known === 0);
    const number = select(known, size, known);
    numbers[code] = number;
    codes[row] = number - 1;
  }
  for (let i = 0; i < size; i++) numbers[used[i]] = 0;
  return size;
}

/** Lays out the given strings or lists end to end, and turns `entries` into where each started. */
export function measureEntries(offsets: Ints, entries: Ints, count: i32, newOffsets: Ints): void {
  newOffsets[0] = 0;
  for (let i = 0, end = 0; i < count; i++) {
    const start = offsets[entries[i]];
    end += offsets[entries[i] + 1] - start;
    newOffsets[i + 1] = end;
    entries[i] = start;
  }
}

const STRIP_ENTRIES = 64;
/** Written so that the reads it comes from are not optimised away. */
const CHECKSUM = memory.data(4);

export function copyEntries(text: usize, starts: Ints, count: i32, offsets: Ints, to: usize): void {
  for (let first = 0; first < count; first += STRIP_ENTRIES) {
    const end = min(first + STRIP_ENTRIES, count);
    // WebAssembly has no instruction to prefetch. In a loop without branches, the cache misses overlap.
    let sum: u32 = 0;
    for (let i = first; i < end; i++) sum += load<u8>(text + starts[i]) + load<u8>(text + starts[i] + offsets[i + 1] - offsets[i]);
    store<u32>(CHECKSUM, sum);
    for (let i = first; i < end; i++) copyLongText(to + offsets[i], text + starts[i], offsets[i + 1] - offsets[i]);
  }
}

export function shiftInts(values: Ints, count: i32, shift: i32): void {
  const shifts = i32x4.splat(shift);
  let i = 0;
  for (; i + 4 <= count; i += 4) storeLanes(values, i, i32x4.add(loadLanes(values, i), shifts));
  for (; i < count; i++) values[i] += shift;
}

/** Lists the rows whose group is not -1, and counts them. */
export function listGrouped(groups: Ints, rows: i32, listed: Ints): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    listed[count] = row;
    count += <i32>(groups[row] >= 0);
  }
  return count;
}

/** The list that holds each item from `start` up to `end`. The first is `list`; gives the last. */
export function listOwners(offsets: Ints, list: i32, start: i32, end: i32, owners: Ints): i32 {
  let item = start;
  while (true) {
    const stop = min(offsets[list + 1], end);
    for (const lists = i32x4.splat(list); item < stop; item += 4) storeLanes(owners, item - start, lists);
    if (stop === end) return list;
    item = max(stop, start);
    list++;
  }
}

/** Lists the items of lists whose items start at `starts`, and which are laid out by `offsets`. */
export function listItemRows(starts: Ints, offsets: Ints, lists: i32, listed: Ints): void {
  for (let list = 0, at = 0; list < lists; list++) {
    const shift = starts[list] - at;
    for (const end = offsets[list + 1]; at < end; at++) listed[at] = at + shift;
  }
}
