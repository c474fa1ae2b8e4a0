import { beforeAll, expect, test } from 'vitest';
import { csvOf, localRuns } from '../../../test/local-runs.ts';

const { engine, table, run } = localRuns();
const ROWS = 140_000;
let input;

beforeAll(async () => {
  const line = (i) =>
    `${i},${(i * 7919) % 61_000},${i >> 1},k${(i * 31) % 9000},${(i % 977) / 7},${'x'.repeat(30)}`;
  const { files } = table(csvOf('id,many,sorted,some,x,pad', ROWS, line));
  input = { kind: 'text', reading: (await engine.load(await engine.open(files))).reading };
}, 30_000);

const firstStage = ({ ofType }) => ofType('stage-started').find(({ stage }) => stage === 0).tasks;

test.each([
  ['few keys', 'SELECT some, sum(x), first(id) FROM input GROUP BY some', 9000],
  ['many keys', 'SELECT many, avg(x), last(id) FROM input GROUP BY many', 61_000],
  [
    'many keys, of which a partition has few',
    'SELECT sorted, count(*) FROM input GROUP BY sorted',
    70_000,
  ],
  ['ties under a limit', 'SELECT id FROM input ORDER BY x LIMIT 50', 50],
  [
    'a broadcast',
    'SELECT a.id, b.id FROM input a JOIN input b ON a.id = b.many WHERE b.x < 1',
    1008,
  ],
])('%s: rows come in one order, however many partitions share a task', async (_, sql, rows) => {
  const plain = await run(sql, input, { settings: { workers: 2, cache: false } });
  expect(plain.rows).toHaveLength(rows);
  expect(firstStage(plain)).toBe(8);
  for (const workers of [1, 3]) {
    const bundled = await run(sql, input, { settings: { workers } });
    expect(firstStage(bundled)).toBe(workers);
    expect(JSON.stringify(bundled.rows) === JSON.stringify(plain.rows)).toBe(true);
  }
});

test.each([
  ['SELECT stddev(x) FROM input', {}],
  ['SELECT id FROM input WHERE x < 1', {}],
  ['SELECT count(*) FROM input', { reducers: 2 }],
])('%s keeps its partitions with the settings %o', async (sql, settings) => {
  expect(firstStage(await run(sql, input, { settings: { workers: 2, ...settings } }))).toBe(8);
});

test('the least and greatest of a whole table, and text among members, are found by kernels', async () => {
  const sql = `SELECT min(x - 5), max(x), min(id), max(sorted), count_if(some || pad IN ('k1', 'k31${'x'.repeat(30)}', '')),
    count_if(substring(some, 1, 2) IN ('k0', 'k9', 'k')) FROM input`;
  const ids = [...Array(ROWS).keys()].map((i) => (i * 31) % 9000);
  const count = (test) => ids.filter(test).length;
  expect((await run(sql, input)).rows).toEqual([
    [-5, 976 / 7, 0, 69_999, count((n) => n === 31), count((n) => /^[09]/.test(String(n)))],
  ]);
});

test('workers share the rows that the zone maps leave, and a few of those get one task', async () => {
  const counted = (where) =>
    run(`SELECT count(*) FROM input WHERE ${where}`, input, { settings: { workers: 2 } });
  const early = await counted('id < 70000');
  expect(early.rows).toEqual([[70_000]]);
  const tasks = early.ofType('task-finished').filter(({ stage }) => stage === 0);
  const read = tasks.map(({ metrics }) => metrics.rowsIn - (metrics.rowsSkipped ?? 0));
  expect(read.map((rows) => rows > 30_000)).toEqual([true, true]);
  const few = await counted('id BETWEEN 90000 AND 90099');
  expect([few.rows, firstStage(few)]).toEqual([[[100]], 1]);
});
