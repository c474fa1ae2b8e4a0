import { expect, test } from 'vitest';
import { withScratch } from '../kernels/arena.ts';
import { arrayOf } from '../model/sql-type.ts';
import { lend } from '../operators/batches.ts';
import { mapArrays } from './lending.ts';
import { batchOf, batchRows } from './values.ts';

test('a sink that does not borrow may keep every kind of column that was lent', () => {
  const rows = [
    [1.5, 'a', true, 2n ** 60n, [3, null]],
    [null, null, null, null, null],
  ];
  const { columns } = batchOf(['number', 'text', 'boolean', 'integer', arrayOf('integer')], rows);
  const received = [];
  withScratch((scratch) => {
    const arrays = [];
    const staged = (array) => arrays[arrays.push(scratch.join([array])) - 1];
    const lent = (column) =>
      column.kind === 'list'
        ? { ...column, nulls: staged(column.nulls), items: lent(column.items) }
        : mapArrays(column, staged);
    lend({ length: 2, columns: columns.map(lent) }, { push: (batch) => received.push(batch) });
    for (const { buffer, byteOffset, byteLength } of arrays)
      new Uint8Array(buffer, byteOffset, byteLength).fill(1);
  });
  expect(received.flatMap(batchRows)).toEqual(rows);
});
