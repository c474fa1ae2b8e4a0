// Compares two columns of doubles, eight rows at a time. NaN equals itself and is the largest value.

export function heapBase(): usize {
  return __heap_base;
}

// @ts-expect-error: a decorator of AssemblyScript
@inline
function testTwo(a: usize, b: usize, isEqual: bool): v128 {
  const x = v128.load(a);
  const y = v128.load(b);
  if (isEqual) return v128.or(f64x2.eq(x, y), v128.and(f64x2.ne(x, x), f64x2.ne(y, y)));
  return v128.andnot(f64x2.eq(x, x), f64x2.ge(x, y));
}

/** Stores 1 where `a` is equal to, or else less than, `b`; the other way round if `flip` is 1. */
export function compareDoubles(a: usize, b: usize, rows: u32, isEqual: bool, flip: u8, out: usize): void {
  const flips = i8x16.splat(flip);
  for (const stop = out + rows; out < stop; out += 8, a += 64, b += 64) {
    const low = i16x8.narrow_i32x4_s(testTwo(a, b, isEqual), testTwo(a + 16, b + 16, isEqual));
    const high = i16x8.narrow_i32x4_s(testTwo(a + 32, b + 32, isEqual), testTwo(a + 48, b + 48, isEqual));
    const words = i16x8.narrow_i32x4_s(low, high);
    v128.store64_lane(out, v128.xor(i8x16.abs(i8x16.narrow_i16x8_s(words, words)), flips), 0);
  }
}
