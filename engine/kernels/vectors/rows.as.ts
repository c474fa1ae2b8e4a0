// Moving rows about: gathering them, and ordering them by group.
import { loadLanes, storeLanes } from '../lanes.as';
import { Bytes, copyText, Doubles, Ints, Longs, Span } from '../span.as';

function gather<T>(from: Span<T>, rows: Ints, count: i32, to: Span<T>): void {
  for (let i = 0; i < count; i++) to[i] = from[rows[i]];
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

export function copyEntries(text: usize, starts: Ints, count: i32, offsets: Ints, to: usize): void {
  for (let i = 0; i < count; i++) {
    copyText(to + offsets[i], text + starts[i], offsets[i + 1] - offsets[i]);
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
