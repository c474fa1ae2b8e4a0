// A set of integers as a bitmap: bit `(key - least) & mask`. If the mask covers the span, the set is
// exact, and a key's rank among the set bits numbers it with no hashing and no collisions.
import { fourDistances } from '../../kernels/lanes.as';
import { Bytes, checked, Ints, Longs, Words } from '../../kernels/span.as';
import { listSixteen } from '../../kernels/vectors/listing.as';

// @ts-expect-error: a decorator of AssemblyScript
@inline
function isPresent(nulls: Bytes | null, row: i32): i32 {
  return changetype<usize>(nulls) ? changetype<Bytes>(nulls)[row] ^ 1 : 1;
}

export function setKeyBits(keys: Longs, rows: i32, nulls: Bytes | null, least: i64, mask: u32, words: Words): void {
  for (let row = 0; row < rows; row++) {
    if (!isPresent(nulls, row)) continue;
    const bit = <u32>(keys[row] - least) & mask;
    words[bit >> 5] |= 1 << bit;
  }
}

/** Writes how many bits are set before each word, and gives how many are in all. */
export function rankWords(words: Words, count: i32, ranks: Ints): i32 {
  let rank = 0;
  for (let word = 0; word < count; word++) {
    ranks[word] = rank;
    rank += popcnt(words[word]);
  }
  return rank;
}

/** 1 if the bit is set. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function bitAt(words: Words, bit: u32): u32 {
  return (words[bit >> 5] >> bit) & 1;
}

/** Lists the rows whose key has its bit, and counts them. */
export function listKeys(keys: Longs, rows: i32, nulls: Bytes | null, least: i64, span: u64, mask: u32, words: Words, listed: Ints): i32 {
  let count = 0;
  for (let row = 0; row < rows; row++) {
    const distance = <u64>(keys[row] - least);
    listed[count] = row;
    count += bitAt(words, <u32>distance & mask) & <u32>(distance <= span) & isPresent(nulls, row);
  }
  return count;
}

/** After so many sixteens in a row that were not close together, the next so many are not tried. */
const MOST_MISSES = 4;
const UNTRIED = 256;
const POWERS = memory.data<u8>([1, 2, 4, 8, 16, 32, 64, 128], 8);
const PLACES = memory.data(64, 16);

/** The bitmap's byte at each of the sixteen `PLACES`. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function bytesAtPlaces(words: usize): v128 {
  let low = v128.load8_splat(checked(words + load<u32>(PLACES)));
  let high = v128.load8_splat(checked(words + load<u32>(PLACES, 32)));
  low = v128.load8_lane(checked(words + load<u32>(PLACES, 4)), low, 1);
  high = v128.load8_lane(checked(words + load<u32>(PLACES, 36)), high, 1);
  low = v128.load8_lane(checked(words + load<u32>(PLACES, 8)), low, 2);
  high = v128.load8_lane(checked(words + load<u32>(PLACES, 40)), high, 2);
  low = v128.load8_lane(checked(words + load<u32>(PLACES, 12)), low, 3);
  high = v128.load8_lane(checked(words + load<u32>(PLACES, 44)), high, 3);
  low = v128.load8_lane(checked(words + load<u32>(PLACES, 16)), low, 4);
  high = v128.load8_lane(checked(words + load<u32>(PLACES, 48)), high, 4);
  low = v128.load8_lane(checked(words + load<u32>(PLACES, 20)), low, 5);
  high = v128.load8_lane(checked(words + load<u32>(PLACES, 52)), high, 5);
  low = v128.load8_lane(checked(words + load<u32>(PLACES, 24)), low, 6);
  high = v128.load8_lane(checked(words + load<u32>(PLACES, 56)), high, 6);
  low = v128.load8_lane(checked(words + load<u32>(PLACES, 28)), low, 7);
  high = v128.load8_lane(checked(words + load<u32>(PLACES, 60)), high, 7);
  return v128.shuffle<i64>(low, high, 0, 2);
}

/** Which of sixteen bytes have the bit that the low three bits of their `places` name. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function flagsOf(bytes: v128, places: v128): u32 {
  const bits = i8x16.swizzle(v128.load64_splat(POWERS), v128.and(places, i8x16.splat(7)));
  return i8x16.bitmask(i8x16.eq(v128.and(bytes, bits), bits));
}

/** Sixteen keys that lie within one vector of the bitmap, as sorted keys and codes mostly do, are looked up at once. */
function listPacked<T>(distances: usize, rows: i32, nulls: Bytes | null, shift: u32, limit: u32, mask: u32, words: Words, listed: Ints): i32 {
  const shifts = i32x4.splat(shift);
  const limits = i32x4.splat(limit);
  const masks = i32x4.splat(mask);
  const sevens = i32x4.splat(7);
  let count = 0;
  for (let row = 0, misses = 0; row < rows; row += 16) {
    const a = v128.and(i32x4.min_u(i32x4.add(fourDistances<T>(distances, row), shifts), limits), masks);
    const b = v128.and(i32x4.min_u(i32x4.add(fourDistances<T>(distances, row + 4), shifts), limits), masks);
    const c = v128.and(i32x4.min_u(i32x4.add(fourDistances<T>(distances, row + 8), shifts), limits), masks);
    const d = v128.and(i32x4.min_u(i32x4.add(fourDistances<T>(distances, row + 12), shifts), limits), masks);
    if (misses < MOST_MISSES) {
      const first = i32x4.extract_lane(a, 0);
      const base = select(first & ~7, 0, first >= 64);
      const bases = i32x4.splat(base);
      const low = i16x8.narrow_i32x4_s(i32x4.sub(a, bases), i32x4.sub(b, bases));
      const high = i16x8.narrow_i32x4_s(i32x4.sub(c, bases), i32x4.sub(d, bases));
      const places = i8x16.narrow_i16x8_s(low, high);
      // A place that was cut down to fit is negative, or is 127.
      if (i8x16.bitmask(v128.or(places, i8x16.add(places, i8x16.splat(1)))) === 0) {
        const bytes = i8x16.swizzle(v128.load(checked(changetype<usize>(words) + (base >> 3))), i8x16.shr_u(places, 3));
        count = listSixteen(flagsOf(bytes, places), nulls, row, rows, listed, count);
        misses = 0;
        continue;
      }
    }
    if (++misses === UNTRIED) misses = 0;
    v128.store(PLACES, i32x4.shr_u(a, 3));
    v128.store(PLACES, i32x4.shr_u(b, 3), 16);
    v128.store(PLACES, i32x4.shr_u(c, 3), 32);
    v128.store(PLACES, i32x4.shr_u(d, 3), 48);
    const first = i16x8.narrow_i32x4_u(v128.and(a, sevens), v128.and(b, sevens));
    const second = i16x8.narrow_i32x4_u(v128.and(c, sevens), v128.and(d, sevens));
    const flags = flagsOf(bytesAtPlaces(changetype<usize>(words)), i8x16.narrow_i16x8_u(first, second));
    if (flags !== 0) count = listSixteen(flags, nulls, row, rows, listed, count);
  }
  return count;
}

/** The same for packed keys, whose own least is `shift` above the set's. A key past `limit` gets that bit, which an exact set leaves clear. */
export function listPackedKeys(distances: usize, width: i32, rows: i32, nulls: Bytes | null, shift: u32, limit: u32, mask: u32, words: Words, listed: Ints): i32 {
  if (width === 1) return listPacked<u8>(distances, rows, nulls, shift, limit, mask, words, listed);
  if (width === 2) return listPacked<u16>(distances, rows, nulls, shift, limit, mask, words, listed);
  return listPacked<u32>(distances, rows, nulls, shift, limit, mask, words, listed);
}

/** The number of each key, all of which are in an exact set. */
export function rankKeys(keys: Longs, rows: i32, least: i64, words: Words, ranks: Ints, ids: Ints): void {
  for (let row = 0; row < rows; row++) {
    const bit = <u32>(keys[row] - least);
    ids[row] = ranks[bit >> 5] + popcnt(words[bit >> 5] & ((1 << bit) - 1));
  }
}

/** Where the listing of pairs goes on: a place among the probe's rows, and how many of its pairs are done. */
@unmanaged
class PairCursor {
  place: i32;
  done: i32;
}

/** Lists at most `most` pairs of a probe row and a row of its key's group, and counts them. */
export function listPairs(found: Ints, ids: Ints, count: i32, starts: Ints, rows: Ints, cursor: PairCursor, most: i32, probeRows: Ints, buildRows: Ints): i32 {
  let pairs = 0;
  let place = cursor.place;
  let done = cursor.done;
  for (; place < count; place++, done = 0) {
    const first = starts[ids[place]] + done;
    const left = starts[ids[place] + 1] - first;
    const taken = min(left, most - pairs);
    for (let i = 0; i < taken; i++, pairs++) {
      probeRows[pairs] = found[place];
      buildRows[pairs] = rows[first + i];
    }
    done += taken;
    if (taken < left) break;
  }
  cursor.place = place;
  cursor.done = done;
  return pairs;
}
