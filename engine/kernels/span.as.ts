import { GRANULE_BYTES, SHADOW } from './layout.as';

/** Gives the address back. In the checked build, it traps unless a live array lies there. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function checked(address: usize): usize {
  if (!ASC_NO_ASSERT && load<u8>(<usize>SHADOW + address / <usize>GRANULE_BYTES) === 0) unreachable();
  return address;
}

/** An array at an address. It has no length, and only the checked build looks at its bounds. */
@unmanaged
export class Span<T> {
  @inline
  @operator('[]')
  get(index: i32): T {
    return load<T>(checked(changetype<usize>(this) + ((<usize>index) << alignof<T>())));
  }

  @inline
  @operator('[]=')
  set(index: i32, value: T): void {
    store<T>(checked(changetype<usize>(this) + ((<usize>index) << alignof<T>())), value);
  }

  /** The rest of the array, from `index` on. */
  @inline
  from(index: i32): Span<T> {
    return changetype<Span<T>>(changetype<usize>(this) + ((<usize>index) << alignof<T>()));
  }
}

export type Bytes = Span<u8>;
export type Shorts = Span<u16>;
export type Ints = Span<i32>;
export type Words = Span<u32>;
export type Longs = Span<i64>;
export type Doubles = Span<f64>;

/** Record `index` of an array of unmanaged records. */
export function recordAt<T>(records: usize, index: i32): T {
  return changetype<T>(checked(records + <usize>index * offsetof<T>()));
}

/** The cell of a group, among cells that are `stride` bytes apart. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function cellAt<T>(cells: usize, stride: i32, group: i32): T {
  return changetype<T>(checked(cells + <usize>(group * stride)));
}

/** Copies whole words, so up to 15 bytes past the end of either side are touched. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function copyText(to: usize, from: usize, length: i32): void {
  v128.store(to, v128.load(from));
  for (let at = 16; at < length; at += 16) v128.store(to + at, v128.load(from + at));
}

/** Bits that order, as signed integers, the way the numbers do. There is one zero and one NaN. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function orderedBits(value: f64): i64 {
  const bits = select<i64>(reinterpret<i64>(value + 0), 0x7ff8000000000000, value === value);
  return flipNegative(bits);
}

function flipNegative(bits: i64): i64 {
  return bits ^ ((bits >> 63) & i64.MAX_VALUE);
}

/** As `copyText`, but up to 63 bytes too many, so that most text takes no branch on its length. */
// @ts-expect-error: a decorator of AssemblyScript
@inline
export function copyLongText(to: usize, from: usize, length: i32): void {
  let at = 0;
  do {
    v128.store(to + at, v128.load(from + at));
    v128.store(to + at, v128.load(from + at, 16), 16);
    v128.store(to + at, v128.load(from + at, 32), 32);
    v128.store(to + at, v128.load(from + at, 48), 48);
  } while ((at += 64) < length);
}
