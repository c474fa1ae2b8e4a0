import { DuckDBInstance } from '@duckdb/node-api';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import {
  awkwardTable,
  sparkTypesTable,
  storedTable,
  testFolder,
} from '../../../test/stored-tables.ts';
import { arrayOf } from '../../model/sql-type.ts';
import { exportTable } from '../export/index.ts';

async function readBack(table, query: string) {
  const path = join(testFolder(), 'result.parquet');
  await writeFile(path, exportTable(table, 'parquet'));
  const database = await DuckDBInstance.create(':memory:', { threads: '1' });
  try {
    const connection = await database.connect();
    const answer = await connection.runAndReadAll(query, [path]);
    return {
      names: answer.columnNames(),
      types: answer.columnTypes().map(String),
      rows: answer.getRowsJson(),
    };
  } finally {
    database.closeSync();
  }
}

it('is read by DuckDB with every type and value', async () => {
  const { types, rows } = await readBack(awkwardTable(), 'FROM read_parquet($1)');
  expect(types).toEqual([
    'VARCHAR',
    'BIGINT',
    'DOUBLE',
    'BOOLEAN',
    'DATE',
    'TIMESTAMP',
    'BIGINT[]',
  ]);
  expect(rows).toEqual([
    [
      'say "hi",\n\tZoë 😀 <&>\\',
      '-7',
      0.1 + 0.2,
      true,
      '2024-03-27',
      '2024-03-27 02:30:00.25',
      ['1', null],
    ],
    [null, null, null, null, null, null, null],
    ['=1+1', '9007199254740993', 'NaN', false, '1860-06-26', '1969-12-31 23:59:59.999999', []],
  ]);
});

it('keeps the columns of a table without rows, under distinct names', async () => {
  const table = storedTable({ id: 'integer', ID: 'text', 'a.b': arrayOf('date') }, []);
  expect(await readBack(table, 'FROM read_parquet($1)')).toEqual({
    names: ['id', 'ID_2', 'a.b'],
    types: ['BIGINT', 'VARCHAR', 'DATE[]'],
    rows: [],
  });
});

it('writes a large table as several row groups', async () => {
  const once = storedTable(
    { n: 'number' },
    Array.from({ length: 10_000 }, (_, i) => [i]),
    10_000,
  );
  const table = { ...once, parts: Array(110).fill(once.parts[0]) };
  const groups = '(SELECT count(*) FROM parquet_metadata($1))';
  const { rows } = await readBack(
    table,
    `SELECT count(*), sum(n), ${groups} FROM read_parquet($1)`,
  );
  expect(rows).toEqual([['1100000', 110 * 49_995_000, '2']]);
});

it('keeps decimals, floats, binary, times, structs and maps', async () => {
  const { types, rows } = await readBack(sparkTypesTable(), 'FROM read_parquet($1)');
  expect(types).toEqual([
    'DECIMAL(5,2)',
    'DECIMAL(38,2)',
    'FLOAT',
    'BLOB',
    'TIME',
    'VARCHAR',
    'STRUCT("x" BIGINT, "tags" VARCHAR[][])',
    'MAP(DATE, DECIMAL(3,1))',
  ]);
  expect(rows).toEqual([
    [
      '-10.50',
      '100000000000000000000.01',
      Math.fround(1.1),
      '\\xFF\\x00',
      '01:00:00.5',
      "INTERVAL '1' DAY",
      { x: '1', tags: [['a']] },
      [{ key: '1970-01-02', value: '0.5' }],
    ],
    types.map(() => null),
  ]);
});
