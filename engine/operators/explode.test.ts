import { expect, it } from 'vitest';
import { rowsOf, runStep } from '../../test/operators/task.ts';
import { SLICE_ROWS } from '../columns/batch.ts';
import { sliceBatch } from '../columns/select.ts';
import { batchOf, columnValues } from '../columns/values.ts';

const input = ['text', 'array<integer>'];
const explode = (batch) => runStep({ kind: 'explode', input, column: 1 }, [batch]);

it('gives a row for each item, and none for an empty or missing array', () => {
  const batch = batchOf(input, [
    ['cut off', [0]],
    ['a', [1, null]],
    ['b', []],
    ['c', null],
    ['d', [4]],
  ]);
  expect(rowsOf(explode(sliceBatch(batch, 1, 5)))).toEqual([
    ['a', [1, null], 1],
    ['a', [1, null], null],
    ['d', [4], 4],
  ]);
});

it('leaves out the items that lie under a missing array', () => {
  const { length, columns } = batchOf(input, [
    ['a', [1]],
    ['b', [2]],
  ]);
  const masked = { ...columns[1], nulls: Uint8Array.of(1, 0) };
  expect(rowsOf(explode({ length, columns: [columns[0], masked] }))).toEqual([['b', [2], 2]]);
});

it('cuts a long array into batches', () => {
  const long = Array.from({ length: SLICE_ROWS + 1 }, (_, i) => i);
  const [first, second] = explode(
    batchOf(input, [
      ['a', long],
      ['b', [-1]],
    ]),
  );
  expect(first.length).toBe(SLICE_ROWS);
  expect([0, 2].map((i) => columnValues(second.columns[i]))).toEqual([
    ['a', 'b'],
    [SLICE_ROWS, -1],
  ]);
});
