// The loops of a column's profile. Each leaves its findings in a `Survey`, and lists the hashes that
// belong in the sample of distinct values: those with `level` leading zero bits.

@unmanaged
class Survey {
  /** For text, the entry with the least and the greatest value. */
  min: f64;
  max: f64;
  /** 1 if some number is not finite. */
  hasOddities: f64;
}

const RECENT_SLOTS: u32 = 4096;
/** Hashes that were listed lately, so that a column of few values lists each about once per call. */
const RECENT = memory.data(RECENT_SLOTS * 8, 8);

function scramble(word: u64): u64 {
  word = (word ^ (word >> 32) ^ 0x2545f4914f6cdd1d) * 0xd6e8feb86659fd93;
  word = (word ^ (word >> 32)) * 0xd6e8feb86659fd93;
  return word ^ (word >> 32);
}

/** Appends the hash if it is sampled and not recent. Gives the list's new end. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
function list(hash: u64, level: u32, end: usize): usize {
  if (clz(<u32>hash) < level) return end;
  const slot = RECENT + <usize>(hash >> 52) * 8;
  const isNew = <u32>(load<u64>(slot) !== hash);
  store<u64>(slot, hash);
  store<u64>(end, hash);
  return end + isNew * 8;
}

/** Moves the values of the rows that are not missing to the front, and counts them. */
export function dropMissing(values: usize, nulls: usize, rows: u32): u32 {
  let kept: u32 = 0;
  for (let row: u32 = 0; row < rows; row++) {
    store<u64>(values + kept * 8, load<u64>(values + row * 8));
    kept += <u32>load<u8>(nulls + row) ^ 1;
  }
  return kept;
}

/** Leaves NaN out of the range. It writes up to three values past the last. */
export function surveyRange(values: usize, rows: u32, survey: Survey): void {
  const stop = values + rows * 8;
  v128.store(stop, v128.load64_splat(values));
  v128.store(stop, v128.load64_splat(values), 16);
  let least = f64x2.splat(Infinity);
  let most = f64x2.splat(-Infinity);
  let oddities = f64x2.splat(0);
  for (; values < stop; values += 32) {
    const a = v128.load(values);
    const b = v128.load(values, 16);
    least = f64x2.pmin(f64x2.pmin(least, a), b);
    most = f64x2.pmax(f64x2.pmax(most, a), b);
    oddities = v128.or(oddities, v128.or(f64x2.sub(a, a), f64x2.sub(b, b)));
  }
  // Adding 0 turns -0 into 0.
  survey.min = min(f64x2.extract_lane(least, 0), f64x2.extract_lane(least, 1)) + 0;
  survey.max = max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1)) + 0;
  survey.hasOddities = <f64>v128.any_true(oddities);
}

export function hashNumbers(values: usize, rows: u32, level: u32, hashes: usize): u32 {
  memory.fill(RECENT, 0, RECENT_SLOTS * 8);
  let end = hashes;
  for (const stop = values + rows * 8; values < stop; values += 8) {
    end = list(scramble(reinterpret<u64>(load<f64>(values) + 0)), level, end);
  }
  return <u32>(end - hashes) / 8;
}

function increment(count: usize): void {
  store<u32>(count, load<u32>(count) + 1);
}

/** Adds to `counts`, by way of `tallies`: two 32-bit counts a bin, for even and for odd rows. */
export function countBins(
  values: usize,
  rows: u32,
  scale: f64,
  nudge: f64,
  first: f64,
  bins: u32,
  counts: usize,
  tallies: usize,
): void {
  memory.fill(tallies, 0, bins * 8);
  const scales = f64x2.splat(scale);
  const nudges = f64x2.splat(nudge);
  // Adding 2^52 leaves a whole number in a double's low bits.
  const shifts = f64x2.splat(4503599627370496);
  const firsts = f64x2.splat(first);
  for (let left = <i32>rows; left > 0; left -= 2, values += 16) {
    const floors = f64x2.floor(f64x2.add(f64x2.mul(v128.load(values), scales), nudges));
    const pair = f64x2.add(f64x2.sub(floors, firsts), shifts);
    increment(tallies + i32x4.extract_lane(pair, 0) * 8);
    if (left > 1) increment(tallies + i32x4.extract_lane(pair, 2) * 8 + 4);
  }
  for (let at: u32 = 0; at < bins * 8; at += 8) {
    store<f64>(counts + at, load<f64>(counts + at) + <f64>(load<i32>(tallies + at) + load<i32>(tallies + at, 4)));
  }
}

/** `nulls` is 0 if no row is missing. */
export function countUses(codes: usize, nulls: usize, rows: u32, uses: usize): void {
  for (let row: u32 = 0; row < rows; row++) {
    const count = uses + load<u32>(codes + row * 4) * 4;
    store<u32>(count, load<u32>(count) + (nulls ? <u32>load<u8>(nulls + row) ^ 1 : 1));
  }
}

/** One-to-one, and enough between the words of a text that is scrambled at its end. */
function stir(word: u64): u64 {
  word = (word ^ (word >> 32)) * 0xd6e8feb86659fd93;
  return rotl(word, 29);
}

/** The 32 bytes at `KEEP_FIRST + 32 - n` keep the first `n` of 32. */
const KEEP_FIRST = memory.data(64, 16);
memory.fill(KEEP_FIRST, 0xff, 32);

/** Four words at a time, in two chains, so that it takes few branches and waits for few products. */
function hashText(start: usize, length: u32): u64 {
  let even: u64 = length;
  let odd: u64 = 0x9e3779b97f4a7c15;
  for (; length > 32; start += 32, length -= 32) {
    even = stir(stir(even) + load<u64>(start)) + load<u64>(start, 16);
    odd = stir(stir(odd) + load<u64>(start, 8)) + load<u64>(start, 24);
  }
  const masks = KEEP_FIRST + 32 - length;
  even = stir(stir(even) + (load<u64>(start) & load<u64>(masks))) + (load<u64>(start, 16) & load<u64>(masks, 16));
  odd = stir(stir(odd) + (load<u64>(start, 8) & load<u64>(masks, 8))) + (load<u64>(start, 24) & load<u64>(masks, 24));
  return scramble(scramble(even) + stir(stir(odd)));
}

/** A number that orders texts by their first two bytes. */
function headOf(start: usize, length: u32): u32 {
  const word = load<u32>(start) & load<u32>(KEEP_FIRST + 32 - min(length, 2));
  return ((word & 0xff) << 8) | (word >> 8);
}

function isBefore(text: usize, offsets: usize, a: u32, b: u32): bool {
  const aStart = load<u32>(offsets + a * 4);
  const bStart = load<u32>(offsets + b * 4);
  const aLength = load<u32>(offsets + a * 4, 4) - aStart;
  const bLength = load<u32>(offsets + b * 4, 4) - bStart;
  const shared = min(aLength, bLength);
  for (let at: u32 = 0; at < shared; at += 16) {
    const differing = i8x16.bitmask(i8x16.ne(v128.load(text + aStart + at), v128.load(text + bStart + at)));
    if (differing === 0) continue;
    const first = at + ctz(differing);
    if (first >= shared) break;
    return load<u8>(text + aStart + first) < load<u8>(text + bStart + first);
  }
  return aLength < bLength;
}

/** Looks at the entries that some row uses. With none, `min` is -1. */
export function surveyEntries(
  text: usize,
  offsets: usize,
  uses: usize,
  entries: u32,
  level: u32,
  survey: Survey,
  hashes: usize,
): u32 {
  memory.fill(RECENT, 0, RECENT_SLOTS * 8);
  let end = hashes;
  let least = -1;
  let most = -1;
  let leastHead = u32.MAX_VALUE;
  let mostHead: u32 = 0;
  for (let code: u32 = 0; code < entries; code++) {
    if (load<u32>(uses + code * 4) === 0) continue;
    const start = load<u32>(offsets + code * 4);
    const length = load<u32>(offsets + code * 4, 4) - start;
    end = list(hashText(text + start, length), level, end);
    const head = headOf(text + start, length);
    if (head <= leastHead && (least < 0 || isBefore(text, offsets, code, least))) least = code;
    if (head >= mostHead && (most < 0 || isBefore(text, offsets, most, code))) most = code;
    leastHead = min(leastHead, head);
    mostHead = max(mostHead, head);
  }
  survey.min = least;
  survey.max = most;
  return <u32>(end - hashes) / 8;
}
