import { expect, test } from 'vitest';
import { collector, createTask, feed, rowsOf, runStep } from '../../test/operators/task.ts';
import { batchBytes } from '../columns/codec.ts';
import { batchOf } from '../columns/values.ts';
import { resolveCall } from '../expressions/index.ts';
import { column, literal } from '../expressions/tree.ts';
import { arrayOf } from '../model/sql-type.ts';
import { createOperator } from './index.ts';

const MB = 2 ** 20;
const counts = (rows, count) => [
  batchOf(
    ['integer'],
    Array.from({ length: rows }, (_, i) => [count(i)]),
  ),
];
const n = column(0, 'integer');
const repeated = resolveCall('repeat', [literal('ab', 'text'), n]);

/** The size of each batch that a step gives, and their rows in all. */
function measure(step, batches, task = createTask()) {
  const seen = { largest: 0, rows: 0 };
  const push = (batch) => {
    seen.largest = Math.max(seen.largest, batchBytes(batch));
    seen.rows += batch.length;
  };
  feed(createOperator(step, { borrows: 'values', push, finish() {} }, task), batches);
  return seen;
}

test.each([
  ['text', repeated],
  ['arrays', resolveCall('sequence', [literal(1, 'integer'), n])],
])('large %s come in batches of bounded size', (_, expression) => {
  const { largest, rows } = measure(
    { kind: 'project', input: ['integer', 'text'], expressions: [expression] },
    counts(300, (i) => 100_000 + i),
  );
  expect(rows).toBe(300);
  expect(largest).toBeLessThanOrEqual(16 * MB);
});

test('taking rows in smaller pieces changes no result', () => {
  const predicate = resolveCall('=', [
    resolveCall('%', [resolveCall('length', [repeated]), literal(4, 'integer')]),
    literal(0, 'integer'),
  ]);
  const rows = rowsOf(
    runStep(
      { kind: 'filter', predicate },
      counts(200, (i) => 100_000 + i),
    ),
  );
  expect(rows.flat()).toEqual(Array.from({ length: 100 }, (_, i) => 100_000 + i * 2));
});

test('a single row past the budget is refused, naming the limit', () => {
  const step = { kind: 'project', input: ['integer', 'text'], expressions: [repeated] };
  expect(() =>
    measure(
      step,
      counts(1, () => 20 * MB),
      createTask({ memoryBytes: MB }),
    ),
  ).toThrow(/One row.*32 MB.*memory limit/);
});

test('a list that a join repeats comes in batches of bounded size', () => {
  const type = arrayOf('integer');
  const side = [batchOf([type], [[Array.from({ length: 20_000 }, (_, i) => i)]])];
  const step = {
    kind: 'join',
    type: 'cross',
    build: 'right',
    side: 0,
    leftKeys: [],
    rightKeys: [],
    input: ['integer'],
    buildInput: [type],
  };
  const { largest, rows } = measure(
    step,
    counts(500, (i) => i),
    createTask({ side }),
  );
  expect(rows).toBe(500);
  expect(largest).toBeLessThanOrEqual(16 * MB);
});

const runningList = {
  kind: 'window',
  input: ['integer'],
  partitionBy: [],
  orderBy: [],
  calls: [
    {
      kind: 'aggregate',
      call: { name: 'collect_list', args: [0], distinct: false, type: arrayOf('integer') },
      frame: { unit: 'rows', start: null, end: 0 },
    },
  ],
};

test("a window's collections stream, and are refused at once if they must pass the result's limit", () => {
  const { largest, rows } = measure(
    runningList,
    counts(3000, (i) => i),
  );
  expect(rows).toBe(3000);
  expect(largest).toBeLessThanOrEqual(16 * MB);
  expect(() =>
    measure(
      runningList,
      counts(200_000, (i) => i),
    ),
  ).toThrow(/result's limit of 32 GB/);
});

test('a filter passes on a selection vector, and gathers no column for it', () => {
  const batch = batchOf(
    ['integer', 'text'],
    [
      [1, 'a'],
      [5, 'b'],
      [7, 'c'],
    ],
  );
  const seen = [];
  const next = {
    ...collector(),
    pushSelected: ({ columns, selections }) => seen.push([columns, [...selections[1]]]),
  };
  const predicate = resolveCall('>', [n, literal(1, 'integer')]);
  feed(createOperator({ kind: 'filter', predicate }, next, createTask()), [batch]);
  expect(seen[0][0][1]).toBe(batch.columns[1]);
  expect(seen[0][1]).toEqual([1, 2]);
});
