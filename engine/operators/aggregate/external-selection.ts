import { cleared, withScratch } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';

const DIGIT_BITS = 16;

/**
 * The values at `rank` and after it in sorted order, among more values than memory holds. Each of
 * four passes counts the values by 16 more of their bits, and so learns 16 more bits of the first.
 */
export function selectInPasses(read: () => Iterable<Float64Array>, rank: number): [number, number] {
  let digits = 0n;
  let remaining = rank;
  let alike = 0;
  for (let shift = 64 - DIGIT_BITS; shift >= 0; shift -= DIGIT_BITS) {
    withScratch((scratch) => {
      const counts = cleared(scratch.doubles(1 << DIGIT_BITS));
      for (const values of read())
        kernel().countDigits(values, values.length, digits, shift, counts);
      let digit = 0;
      while (remaining >= counts[digit]!) remaining -= counts[digit++]!;
      digits |= BigInt(digit) << BigInt(shift);
      alike = counts[digit]!;
    });
  }
  const value = kernel().valueOfDigits(digits);
  if (remaining + 1 < alike) return [value, value];
  let next = NaN;
  for (const values of read()) next = kernel().leastAfter(values, values.length, value, next);
  return [value, next];
}
