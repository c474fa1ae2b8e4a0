import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareValues, comparison } from './comparison.ts';

const doubles = fc.oneof(fc.constantFrom(0, -0, 1, NaN, Infinity, -Infinity), fc.double());
const columnOf = (values) => ({ kind: 'double', values: Float64Array.from(values), nulls: null });

test('columns of doubles compare as their values do one by one', () => {
  const rows = fc.array(fc.tuple(doubles, doubles), { maxLength: 40, size: 'max' });
  const tests = fc.constantFrom('equal', 'less');
  const property = fc.property(rows, tests, fc.boolean(), (pairs, kind, flip) => {
    const sides = [0, 1].map((side) => columnOf(pairs.map((pair) => pair[side])));
    const orders = pairs.map(([a, b]) => compareValues(a, b));
    expect([...comparison(kind, { flip })()(sides, pairs.length).values]).toEqual(
      orders.map((order) => +(kind === 'equal' ? order === 0 : order < 0) ^ +flip),
    );
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});
