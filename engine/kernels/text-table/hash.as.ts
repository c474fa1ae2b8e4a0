// How text is hashed and compared, a vector at a time. Everything here may read past a text's end.

/** Text up to this long is hashed and compared as two vectors, with no branch on its length. */
export const SHORT: u32 = 32;
/** Text shorter than this has a key: one vector of its bytes, then zeros, then its length. */
export const KEY_BYTES: u32 = 16;

/** The 32 bytes at `KEEP_FIRST + 32 - n` keep the first `n` of 32. */
const KEEP_FIRST = memory.data(64, 16);
memory.fill(KEEP_FIRST, 0xff, 32);
/** Vector `n` keeps the first `n` bytes; vector `n` of the second ends in `n`. */
const KEY_MASKS = memory.data((KEY_BYTES + 1) * 16, 16);
const KEY_LENGTHS = memory.data((KEY_BYTES + 1) * 16, 16);
for (let length: u32 = 0; length <= KEY_BYTES; length++) {
  memory.fill(KEY_MASKS + length * 16, 0xff, length % KEY_BYTES);
  store<u8>(KEY_LENGTHS + length * 16, length, 15);
}
/** Arbitrary odd numbers. */
export const WEIGHTS = memory.data<u16>(
  [
    0x6b43, 0x9e37, 0x79b9, 0xc2b3, 0x4f1d, 0xa5cb, 0x5bd1, 0xb92f,
    0x85eb, 0x632d, 0xbf59, 0x476d, 0x94d1, 0x7a4b, 0xad35, 0x5799,
  ],
  16,
);

/** The top bits pick the slot, and some of the low 32 are kept in it. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function hashSums(sums: v128): u64 {
  const both = <u64>i64x2.extract_lane(sums, 0) * 0x9e3779b97f4a7c15 + <u64>i64x2.extract_lane(sums, 1);
  // Without this fold the hash would be linear, and serial numbers would crowd into runs of slots.
  return (both ^ (both >> 32)) * 0xc2b2ae3d27d4eb4f;
}

/** The hash of a text's first 32 bytes, which for short text is its hash. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function hashHead(start: u32, length: u32, aWeights: v128, bWeights: v128): u64 {
  const cut = SHORT - min(length, SHORT);
  const a = v128.and(v128.load(start), v128.load(cut, KEEP_FIRST));
  const b = v128.and(v128.load(start, 16), v128.load(cut, KEEP_FIRST + 16));
  return hashSums(i32x4.add(i32x4.dot_i16x8_s(a, aWeights), i32x4.dot_i16x8_s(b, bWeights)));
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
export function hashOf(start: u32, length: u32): u64 {
  const aWeights = v128.load(WEIGHTS);
  const bWeights = v128.load(WEIGHTS, 16);
  let hash: u64 = 0;
  for (; length > SHORT; start += SHORT, length -= SHORT) {
    hash += hashHead(start, SHORT, aWeights, bWeights);
    hash = (hash ^ (hash >> 29)) * 0xbf58476d1ce4e5b9;
  }
  return hash + hashHead(start, length, aWeights, bWeights);
}

/** Picks the vectors for `keyText` and `keyOf`. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function keyShape(length: u32): u32 {
  return min(length, KEY_BYTES) * 16;
}

/** A key's bytes without its length: their weighted sums give the text's hash. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function keyText(start: u32, shape: u32): v128 {
  return v128.and(v128.load(start), v128.load(shape, KEY_MASKS));
}

/** All text that is too long for a key gives the same vector, which no entry has. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function keyOf(text: v128, shape: u32): v128 {
  return v128.or(text, v128.load(shape, KEY_LENGTHS));
}

/** How many of their first 32 bytes two texts have in common. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function sharedBytes(a: u32, b: u32): u32 {
  const low = i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b)));
  const high = i8x16.bitmask(i8x16.eq(v128.load(a, 16), v128.load(b, 16)));
  return ctz(~(low | (high << 16)));
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
export function sameBytes(a: u32, b: u32, length: u32): bool {
  for (; length > SHORT; a += SHORT, b += SHORT, length -= SHORT) {
    if (sharedBytes(a, b) < SHORT) return false;
  }
  return sharedBytes(a, b) >= length;
}
