import fc from 'fast-check';
import { expect, it } from 'vitest';
import { sortKey } from './sort-key.ts';

it('orders keys by kind, then as their kind is ordered', () => {
  const numbers = [-1e300, -2, -0.5, 0, 5e-324, 2, 10];
  const texts = ['', '\0', 'B', 'a', 'a b', 'ab', '\x7f', 'é', '～', '😀'];
  const nested = [[], [null], [2], [2, 'a'], [10], ['a'], {}, { a: 1 }, { a: 1, b: 0 }, { a: 2 }];
  const keys = [null, false, true, ...numbers, ...texts, ...nested].map(sortKey);
  expect([...new Set(keys)].sort()).toEqual(keys);
});

it('gives different keys hexadecimal text of which neither starts the other', () => {
  const key = fc.jsonValue({ maxDepth: 2, depthSize: 'small' });
  const property = fc.property(key, key, (a, b) => {
    const [first, second] = [sortKey([a]), sortKey([a, b])];
    expect(second).toMatch(/^[0-9a-f]+$/);
    expect(second.startsWith(first)).toBe(false);
    if (JSON.stringify(a) !== JSON.stringify(b))
      expect(sortKey(a).startsWith(sortKey(b))).toBe(false);
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});
