import { expect, test } from 'vitest';
import { planExpression } from '../../../test/sql-expression.ts';
import { batchOf, columnValues } from '../../columns/values.ts';
import { compileExpression } from '../compile.ts';

const DOUBLES = [0, 0.5, 1e-300, 2 ** 51 + 0.5, 2 ** 53, 2 ** 63, 1e300, Infinity, NaN].flatMap(
  (x) => [x, -x],
);

/** Java's cast. */
function toLong(x: number): bigint {
  if (Number.isNaN(x)) return 0n;
  return x >= 2 ** 63 ? 2n ** 63n - 1n : BigInt(Math.max(x, -(2 ** 63)));
}

test.each([
  ['floor', (x) => toLong(Math.floor(x)), BigInt],
  ['ceil', (x) => toLong(Math.ceil(x)), BigInt],
  ['abs', Math.abs, Number],
  ['sqrt', Math.sqrt, Number],
])('%s takes any double, wherever in a batch it lies', (name, reference, kind) => {
  const evaluate = compileExpression(planExpression(`${name}(x)`, { x: 'number' }));
  for (const x of DOUBLES) {
    for (const values of [[x], [x, -2.5], [2.5, x, 9], [2.5, 9, x]]) {
      const batch = batchOf(
        ['number'],
        values.map((value) => [value]),
      );
      expect(columnValues(evaluate(batch)).map((value) => kind(value))).toEqual(
        values.map(reference),
      );
    }
  }
});

test.each(['round', 'bround'])('%s to constant places agrees with places in a column', (name) => {
  const columns = { x: 'number', places: 'integer' };
  const plain = compileExpression(planExpression(`${name}(x, places)`, columns));
  const ties = Array.from({ length: 2001 }, (_, i) => ((i - 1000) * 5) / 10 ** (i % 5));
  for (const places of [0, 1, 2, 3, 15, 16]) {
    const quick = compileExpression(planExpression(`${name}(x, ${places})`, columns));
    for (const values of [ties, ...DOUBLES.map((x) => [-0.001, x, 2.675])]) {
      const batch = batchOf(
        ['number', 'integer'],
        values.map((value) => [value, places]),
      );
      expect(columnValues(quick(batch))).toEqual(columnValues(plain(batch)));
    }
  }
});
