import { expect, test } from 'vitest';
import { storedTable } from '../../test/stored-tables.ts';
import { readBatches } from '../formats/stored/stored-table.ts';
import { arrayOf, describeFields } from '../model/sql-type.ts';
import { batchCells } from './cells.ts';
import { blockBytes, columnPieces, decodeBatch, writePieces } from './codec.ts';
import { storageOf } from './storage.ts';

const doubles = (...values) => ({ kind: 'double', values: Float64Array.from(values), nulls: null });
const block = (pieces) => writePieces(pieces, new Uint8Array(blockBytes(pieces)));

test("release 1's blocks open in today's storages, with the values that it showed", () => {
  const lastMoment = Date.UTC(9999, 11, 31, 23, 59, 59, 999) * 1000;
  const columns = [
    [doubles(-7, 2 ** 53 - 1), 'integer'],
    [{ kind: 'long', values: BigInt64Array.of(1n, 2n ** 62n), nulls: null }, 'integer'],
    [{ ...doubles(19_809, NaN), nulls: Uint8Array.of(0, 1) }, 'date'],
    [doubles(-1, lastMoment), 'timestamp'],
    [
      { kind: 'list', offsets: Int32Array.of(0, 0, 2), items: doubles(0, 1), nulls: null },
      arrayOf('date'),
    ],
    [doubles(0.5, 3), 'number'],
  ];
  const types = columns.map(([, type]) => type);
  const batch = decodeBatch(
    block([2, columns.length, ...columns.flatMap(([column]) => columnPieces(column))]),
    types,
  );
  expect(batch.columns.map(({ kind }) => kind)).toEqual(types.map(storageOf));
  expect(batchCells(batch, describeFields(types.map((type) => ({ name: '', type }))))).toEqual([
    [-7, 1, '2024-03-27', '1969-12-31 23:59:59.999999', [], 0.5],
    [
      2 ** 53 - 1,
      String(2n ** 62n),
      null,
      '9999-12-31 23:59:59.999',
      ['1970-01-01', '1970-01-02'],
      3,
    ],
  ]);
});

test('a block of a later version is refused', () => {
  expect(() => decodeBatch(block([-3, 0, 0]), [])).toThrow(/later version/);
});

test("programs get release 1's layouts: doubles, and longs only beside an integer past 2^53", () => {
  const table = storedTable(
    { n: 'integer', day: 'date', at: 'timestamp', list: arrayOf('integer') },
    [
      [1, 2, 3, [4]],
      [2n ** 60n, 2, 3, []],
    ],
    1,
  );
  const [small, large] = [...readBatches(table)].map(({ columns }) => columns);
  expect([...small.slice(0, 3), small[3].items]).toEqual([
    doubles(1),
    doubles(2),
    doubles(3),
    doubles(4),
  ]);
  expect(large[0]).toEqual({ kind: 'long', values: BigInt64Array.of(2n ** 60n), nulls: null });
});
