import { DuckDBInstance } from '@duckdb/node-api';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { column, literal } from '../../engine/expressions/tree.ts';
import { exportTable } from '../../engine/index.ts';
import { isStagelightError } from '../../engine/model/errors.ts';
import { localRuns } from '../local-runs.ts';
import { fileOf, folderOf, readTable } from './tables.ts';

const { engine, folder, run } = localRuns();
const database = await DuckDBInstance.create(':memory:', { threads: '1' });
const connection = await database.connect();
afterAll(() => database.closeSync());

async function parquet(query, options = '') {
  const path = join(folder, 'written.parquet');
  await connection.run(
    `COPY (${query}) TO '${path}' (FORMAT parquet ${options && `, ${options}`})`,
  );
  return readFileSync(path);
}

const read = (bytes, options) => readTable(fileOf(folder, 'data.parquet', bytes), options);

const UUID = '123e4567-e89b-12d3-a456-426614174000';

test.each([
  ['(-128)::TINYINT', 'tinyint', -128],
  ['255::UTINYINT', 'smallint', 255],
  ['4294967295::UINTEGER', 'bigint', 4294967295],
  ['18446744073709551615::UBIGINT', 'decimal(20,0)', '18446744073709551615'],
  ['0.5::FLOAT', 'float', 0.5],
  ['-1.25::DECIMAL(5,2)', 'decimal(5,2)', -1.25],
  [`'-12345678901234567890.123'::DECIMAL(30,3)`, 'decimal(30,3)', '-12345678901234567890.123'],
  [`DATE '1969-12-31'`, 'date', '1969-12-31'],
  [`TIMESTAMP_NS '1969-12-31 23:59:59.123456789'`, 'timestamp_ntz', '1969-12-31 23:59:59.123456'],
  [`TIMESTAMPTZ '2024-01-01 01:00:00+01'`, 'timestamp', '2024-01-01 00:00:00'],
  [`'\\xFF\\x00'::BLOB`, 'binary', '/wA='],
  [`'${UUID}'::UUID`, 'string', UUID],
  [`MAP {'a': [1, NULL], 'b': []}`, 'map<string,array<int>>', { a: [1, null], b: [] }],
  [`[{'a': 'é'}, NULL, {'a': NULL}]`, 'array<struct<a:string>>', [{ a: 'é' }, null, { a: null }]],
])('%s is read as %s', async (value, type, cell) => {
  const table = await read(await parquet(`SELECT ${value} AS x UNION ALL SELECT NULL`));
  expect(table).toMatchObject({ columns: [`x ${type}`], rows: [[cell], [null]] });
});

const mixed = (
  rows,
) => `SELECT i, if(i % 7 = 0, NULL, 'text ' || i * i) AS text, 'k' || i % 3 AS code,
  i / 4 AS x, i % 2 = 0 AS even, if(i % 5 = 0, NULL, range(i % 3)) AS list FROM range(${rows}) t(i)`;
const mixedRow = (_, i) => [
  ...[i, i % 7 ? `text ${i * i}` : null, `k${i % 3}`, i / 4, i % 2 === 0],
  i % 5 ? [0, 1].slice(0, i % 3) : null,
];

test.each(['uncompressed', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4_raw'])(
  'pages in %s are read in the older and the newer encodings',
  async (codec) => {
    for (const version of ['V1', 'V2']) {
      const options = `COMPRESSION ${codec}, PARQUET_VERSION ${version}, ROW_GROUP_SIZE 2048`;
      const { rows } = await read(await parquet(mixed(5000), options), { splitBytes: 1 });
      expect(rows).toEqual(Array.from({ length: 5000 }, mixedRow));
    }
  },
);

test.each([-3, 3, 15])('pages of many Zstandard blocks are read, at level %i', async (level) => {
  const query = `SELECT i * i AS square, repeat('ab', i % 40) || i AS text FROM range(20000) t(i)`;
  const { rows } = await read(await parquet(query, `COMPRESSION zstd, COMPRESSION_LEVEL ${level}`));
  expect(rows.join()).toBe(
    Array.from({ length: 20_000 }, (_, i) => [i * i, 'ab'.repeat(i % 40) + i]).join(),
  );
});

test('a row group of several batches is scanned, previewed, profiled and downloaded', async () => {
  const files = [fileOf(folder, 'large.parquet', await parquet(mixed(70_000)))];
  const reading = await engine.open(files);
  expect(await engine.preview(reading, 3)).toEqual(Array.from({ length: 3 }, mixedRow));
  const { rows, profile } = await engine.load(reading);
  expect([rows, profile[1].missing, profile[2].distinct]).toEqual([70_000, 10_000, 3]);

  const last = await run('SELECT * FROM input WHERE i >= 65530 LIMIT 20', {
    kind: 'text',
    reading,
  });
  const wanted = Array.from({ length: 20 }, (_, i) => mixedRow(_, 65_530 + i));
  expect(last.rows).toEqual(wanted);
  const download = { path: join(folder, 'download'), name: 'download' };
  await writeFile(download.path, exportTable(last.results.result, 'parquet'));
  expect((await readTable(download)).rows).toEqual(wanted);
});

test('row groups are skipped by their statistics, but not one that may hold NaN', async () => {
  const query = `SELECT i, if(i = 0, 'NaN'::DOUBLE, 1) AS x, 'k' || i // 2048 AS k FROM range(6144) t(i)`;
  const bytes = await parquet(query, 'ROW_GROUP_SIZE 2048');
  const scanned = async (index, name, value, type) => {
    const args = [column(index, type), literal(value, type)];
    return (await read(bytes, { filters: [{ kind: 'call', name, args, type: 'boolean' }] })).rows;
  };
  expect(await scanned(0, '>', 4095, 'integer')).toHaveLength(2048);
  expect(await scanned(0, '>=', 4095, 'integer')).toHaveLength(4096);
  expect(await scanned(2, '=', 'k1', 'text')).toHaveLength(2048);
  expect((await scanned(1, '>', 5, 'number'))[0]).toEqual([0, 'NaN', 'k0']);
});

test("Spark's folder is one table, whose columns may have grown", async () => {
  const input = folderOf(folder, {
    _SUCCESS: '',
    'day=2024-01-01/part-0.snappy.parquet': await parquet(`SELECT 1 AS n, {'a': 1} AS s`),
    'day=__HIVE_DEFAULT_PARTITION__/part-0.snappy.parquet': await parquet(
      `SELECT {'b': 2} AS s, 2.5::DECIMAL(3,1) AS N, true AS added`,
    ),
  });
  expect(await readTable(input)).toEqual({
    columns: ['n decimal(11,1)', 's struct<a:int,b:int>', 'added boolean', 'day date'],
    rows: [
      [1, { a: 1, b: null }, null, '2024-01-01'],
      [2.5, { a: null, b: 2 }, true, null],
    ],
    notices: [],
  });
  const sql = `SELECT count(*) FROM input WHERE day = '2024-01-01'`;
  const { rows } = await run(
    sql,
    { kind: 'files', files: [input] },
    { settings: { cache: false } },
  );
  expect(rows).toEqual([[1]]);
});

test('what cannot be read is refused by its cause', async () => {
  const whole = await parquet('SELECT 1 AS n');
  await expect(read(whole.subarray(0, -20))).rejects.toThrow('cut-off or damaged Parquet file');
  const absurd = Buffer.from(whole);
  absurd.writeUInt32LE(2 ** 32 - 1, absurd.length - 8);
  await expect(read(absurd)).rejects.toThrow('footer claims to be larger than the file');
  const deep = await parquet(`SELECT ${"{'a': ".repeat(70)}1${'}'.repeat(70)} AS x`);
  await expect(read(deep)).rejects.toThrow('deeper than the limit of 64 levels');
  const other = await parquet(`SELECT 'x' AS n`);
  await expect(
    readTable(folderOf(folder, { 'a.parquet': whole, 'b.parquet': other })),
  ).rejects.toThrow('n is string in b.parquet, but int');
});

test.each([
  'COMPRESSION uncompressed',
  'COMPRESSION uncompressed, PARQUET_VERSION V2',
  'COMPRESSION snappy',
  'COMPRESSION lz4_raw',
  'COMPRESSION zstd',
])('changed bytes give rows or a refusal, and never a crash (%s)', async (options) => {
  const whole = await parquet(mixed(30), options);
  const change = fc.tuple(fc.integer({ min: 5, max: whole.length - 1 }), fc.nat(255));
  const property = fc.asyncProperty(
    fc.array(change, { minLength: 1, maxLength: 3 }),
    async (changes) => {
      const bytes = Buffer.from(whole);
      for (const [at, byte] of changes) bytes[at] = byte;
      await read(bytes).catch((error) => {
        if (!isStagelightError(error)) throw error;
      });
    },
  );
  await fc.assert(property, { seed: 16, numRuns: 300, unbiased: true, endOnFailure: true });
});
