import { expect, it } from 'vitest';
import { collector, createTask, feed, rowsOf, runStep } from '../../test/operators/task.ts';
import { SLICE_ROWS } from '../columns/batch.ts';
import { sliceBatch } from '../columns/select.ts';
import { batchOf } from '../columns/values.ts';
import { column } from '../expressions/tree.ts';
import { arrayOf } from '../model/sql-type.ts';
import { createOperator } from './index.ts';

const input = ['text', arrayOf('integer')];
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

it('cuts a long array into batches, and repeats only the columns that are read', () => {
  const long = Array.from({ length: SLICE_ROWS + 1 }, (_, i) => i);
  const [task, output] = [createTask(), collector()];
  const project = createOperator(
    {
      kind: 'project',
      input: [...input, 'integer'],
      expressions: [column(0, 'text'), column(2, 'integer')],
    },
    output,
    task,
  );
  feed(createOperator({ kind: 'explode', input, column: 1 }, project, task), [
    batchOf(input, [
      ['a', long],
      ['b', [-1]],
    ]),
  ]);
  expect(output.batches[0].length).toBe(SLICE_ROWS);
  expect(rowsOf(output.batches.slice(1))).toEqual([
    ['a', SLICE_ROWS],
    ['b', -1],
  ]);
});
