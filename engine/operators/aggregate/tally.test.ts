import fc from 'fast-check';
import { expect, test } from 'vitest';
import { withScratch } from '../../kernels/arena.ts';
import { Tally } from './tally.ts';

test('the total of one group is exact, however often it wraps', () => {
  const long = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
  fc.assert(
    fc.property(fc.array(long, { minLength: 1, maxLength: 40, size: 'max' }), (values) =>
      withScratch((scratch) => {
        const tally = new Tally(null, values.length, 1, scratch);
        const [sum, wraps] = tally.total(BigInt64Array.from(values)).map(({ values }) => values[0]);
        expect((wraps << 64n) + sum).toBe(values.reduce((a, b) => a + b));
      }),
    ),
    { seed: 3, numRuns: 300 },
  );
});

test.each([2n ** 46n - 1n, -(2n ** 46n), 2n ** 46n, -(2n ** 46n) - 1n, -(2n ** 63n)])(
  'groups are summed unless a value such as %d could make a sum wrap',
  (edge) => {
    for (const at of [1, 6]) {
      const values = BigInt64Array.from({ length: 7 }, (_, row) => (row === at ? edge : 1n));
      withScratch((scratch) => {
        const tally = new Tally(Int32Array.of(0, 1, -1, 0, 0, 1, 1), 7, 2, scratch);
        const sums = tally.sumLongs(values);
        const fits = edge < 2n ** 46n && edge >= -(2n ** 46n);
        expect(sums && [...sums]).toEqual(fits ? [3n, edge + 2n] : undefined);
        expect([...tally.counts.values]).toEqual([3n, 3n]);
      });
    }
  },
);
