import { expect, test } from 'vitest';
import { planExpression } from '../../../test/sql-expression.ts';
import { batchOf } from '../../columns/values.ts';
import { SampledTable } from './table-facts.ts';

const ROWS = 1_000_000;
const RUNS = 16;

function shareOf(condition, valueOfRow) {
  const runs = Array.from({ length: RUNS }, (_, run) =>
    batchOf(
      ['integer'],
      Array.from({ length: 100 }, (_, i) => [valueOfRow((run * ROWS) / RUNS + i)]),
    ),
  );
  const table = new SampledTable({ runs, columns: [0], rows: ROWS });
  return table.share(planExpression(condition, { x: 'integer' }), [0]);
}

test('a range of a sorted column has its share, though it falls between the runs', () => {
  expect(shareOf('x BETWEEN 10000 AND 59999', (row) => row)).toBeCloseTo(0.05, 2);
});

test('a column in no order is taken as it is', () => {
  expect(shareOf('x = 0', (row) => (row % 2) * 1000)).toBe(0.5);
});
