import { cleared, withScratch } from '../../kernels/arena.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';

const DIGIT_BITS = 16;

/**
 * The order keys at `rank` and after it in sorted order, among more values than memory holds. Each of
 * four passes counts the values by 16 more of their bits, and so learns 16 more bits of the first.
 */
export function selectInPasses(
  read: () => Iterable<BigInt64Array>,
  rank: number,
): [bigint, bigint] {
  let digits = 0n;
  let remaining = rank;
  let alike = 0;
  for (let shift = 64 - DIGIT_BITS; shift >= 0; shift -= DIGIT_BITS) {
    withScratch((scratch) => {
      const counts = cleared(scratch.doubles(1 << DIGIT_BITS));
      for (const values of read())
        operatorKernels().countDigits(values, values.length, digits, shift, counts);
      let digit = 0;
      while (remaining >= counts[digit]!) remaining -= counts[digit++]!;
      digits |= BigInt(digit) << BigInt(shift);
      alike = counts[digit]!;
    });
  }
  const value = digits - 2n ** 63n;
  if (remaining + 1 < alike) return [value, value];
  let next = 2n ** 63n - 1n;
  for (const values of read())
    next = operatorKernels().leastAfter(values, values.length, value, next);
  return [value, next];
}
