// Loaded tables, large enough for zone maps, runtime filters and the other paths that few rows never take.
// QUERY_SEEDS=1000-5000 runs other seeds.
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { parseJob } from '../../engine/jobs/index.ts';
import { localRuns } from '../local-runs.ts';
import { openDuckDb } from './duckdb.ts';
import { LOADED_TABLES, loadedQuery } from './loaded-queries.ts';
import { difference, resultRows } from './query-files.ts';

const [first, end] = (process.env.QUERY_SEEDS ?? '0-80').split('-').map(Number);
const { engine, folder } = localRuns();
const SETTINGS = { workers: 2, partitionSize: 3 * 2 ** 20 };
const VARIANTS = [
  SETTINGS,
  { workers: 2 },
  SETTINGS,
  { workers: 2 },
  { workers: 2, cache: false, sequential: true },
  { workers: 1 },
  { workers: 2, memory: 2 ** 22 },
];
const tables = {};
let duckDb;

beforeAll(async () => {
  duckDb = await openDuckDb([]);
  for (const [name, select] of Object.entries(LOADED_TABLES)) {
    const path = join(folder, `${name}.csv`);
    await duckDb.query(`CREATE TABLE ${name} AS ${select}`);
    await duckDb.query(`COPY ${name} TO '${path}'`);
    const guess = await engine.open([{ path, name: `${name}.csv` }]);
    tables[name] = {
      kind: 'text',
      reading: (await engine.load(guess, { settings: SETTINGS })).reading,
    };
  }
  return () => duckDb.close();
}, 60_000);

/** With `partitionSize` left out, partitions share tasks. */
async function run(sql: string, settings = SETTINGS) {
  const events = [];
  const { results } = await engine.run(
    { job: parseJob(sql), tables, settings },
    { onEvent: (event) => events.push(event) },
  );
  return { rows: resultRows(results.result), events };
}

it.each(Array.from({ length: end - first }, (_, i) => first + i))(
  'query %i on loaded tables agrees with DuckDB',
  async (seed) => {
    const sql = loadedQuery(seed);
    expect(
      difference(
        (await run(sql, VARIANTS[seed % VARIANTS.length])).rows,
        await duckDb.query(sql),
        true,
      ),
      sql,
    ).toBeUndefined();
  },
);

const total = (events, metric) =>
  events.reduce((sum, event) => sum + (event.metrics?.[metric] ?? 0), 0);

it('skips the rows that a range of a sorted column rules out', async () => {
  const { rows, events } = await run('SELECT count(*) FROM visits WHERE id BETWEEN 10 AND 19');
  expect(rows).toEqual([[10]]);
  expect(total(events, 'rowsSkipped')).toBeGreaterThan(50_000);
});

it('takes the first of tied rows from a table in the reverse order, and reads few others', async () => {
  const ends = await run('SELECT id FROM visits WHERE tiny < 500 ORDER BY id DESC LIMIT 2');
  expect(ends.rows).toEqual([[119_999], [119_998]]);
  expect(total(ends.events, 'rowsIn')).toBeLessThan(100);
  const tied = await run('SELECT id FROM visits ORDER BY id DIV 10000 DESC LIMIT 2');
  expect(tied.rows).toEqual([[110_000], [110_001]]);
  const [least] = await duckDb.query('SELECT min(id) FROM visits WHERE tiny = 99');
  expect((await run('SELECT id FROM visits ORDER BY tiny DESC LIMIT 1')).rows).toEqual([least]);
});

it('starts only the task that a bare limit needs', async () => {
  const { rows, events } = await run('SELECT id FROM visits LIMIT 2 OFFSET 1');
  expect(rows).toEqual([[1], [2]]);
  expect(events.filter(({ type, stage }) => type === 'task-started' && stage === 0)).toHaveLength(
    1,
  );
});

it.each(VARIANTS)(
  'a DISTINCT under a limit gives the values that come first, with %o',
  async (settings) => {
    const firstOf = (key, limit) =>
      duckDb.query(`SELECT ${key} FROM visits GROUP BY 1 ORDER BY min(id) LIMIT ${limit}`);
    for (const [key, limit] of [
      ['page', '5 OFFSET 2'],
      ['id - id % 25000', '4'],
      ['kind', '100'],
    ]) {
      const { rows } = await run(`SELECT DISTINCT ${key} FROM visits LIMIT ${limit}`, settings);
      expect(difference(rows, await firstOf(key, limit), true)).toBeUndefined();
    }
  },
);

const LONG = `url || '/' || repeat(cast(page % 7 AS STRING), 20)`;

// Text that a function, a grouping or the reader makes is lent, so whatever keeps some has to copy it.
it.each([
  `SELECT lower(url) AS k, min(upper(url)), max_by(substring(url, 2), id), count(DISTINCT right(url, 5)) FROM visits GROUP BY 1 ORDER BY 1`,
  `SELECT k, n, row_number() OVER (PARTITION BY n ORDER BY k) FROM (SELECT upper(${LONG}) AS k, count(*) AS n FROM visits GROUP BY 1) WHERE k IS NOT NULL ORDER BY 1`,
  `SELECT k, max(n) FROM (SELECT upper(url) AS k, tiny % 2 AS t, count(*) AS n FROM visits GROUP BY 1, 2) GROUP BY 1 ORDER BY 2 DESC, 1 LIMIT 300`,
  `SELECT split_part(url, '/', 3) AS k, count(*), max(replace(url, 'a', 'bb')) FROM visits GROUP BY 1 ORDER BY 1`,
  `SELECT count(*), count(DISTINCT split(upper(url), '/')), min(lower(url)), max(substring(url, 3)) FROM visits`,
  `SELECT a.k, a.n, b.id FROM (SELECT lower(url) AS k, count(*) AS n FROM visits GROUP BY 1) a JOIN visits b ON a.k = lower(b.url) WHERE b.tiny < 0 ORDER BY 3`,
  `SELECT regexp_extract(url, '/([0-9]+)/(.)', 2) AS k, max(regexp_extract(url, '^(.*)/', 1)), count_if(regexp_extract(url, 'b/1[0-4]+/', 0) <> '') FROM visits GROUP BY 1 ORDER BY 1`,
])('keeps the text that it is lent: %s', async (sql) => {
  const expected = await duckDb.query(sql);
  for (const settings of VARIANTS.slice(3))
    expect(difference((await run(sql, settings)).rows, expected, true)).toBeUndefined();
});

it('sums up packed columns as it would their rows', async () => {
  const calls = ['id', 'tiny', 'page', 'price'].map(
    (x) => `count(${x}), min(${x}), max(${x}), avg(${x})`,
  );
  for (const where of ['true', 'id BETWEEN 777 AND 99999', 'tiny = 3', 'id < 0']) {
    const sql = `SELECT ${calls}, sum(id), sum(tiny), min(day), sum(id) FILTER (WHERE tiny > 0) FROM visits WHERE ${where}`;
    const { rows } = await run(sql, { workers: 2 });
    expect(difference(rows, await duckDb.query(sql), true), where).toBeUndefined();
  }
});

it('gathers a side that two joins have only once', async () => {
  const side = "SELECT count(*) FROM visits JOIN pages ON page = page_key WHERE topic = 'ab'";
  const sql = `SELECT (${side} AND tiny < 0), (${side} AND tiny > 50), (${side.replace("'ab'", "'abab'")})`;
  const { rows, events } = await run(sql);
  expect(difference(rows, await duckDb.query(sql), true)).toBeUndefined();
  const stages = events.flatMap((event) => event.stages ?? []);
  expect(stages.filter(({ name }) => name.startsWith('Read pages'))).toHaveLength(2);
});

it('tells apart two subqueries that share their first stage', async () => {
  const few = 'SELECT id FROM range(2) r(id)';
  const sql = `SELECT id IN (${few}), id IN (${few} UNION ALL SELECT id FROM range(4, 6) r(id))
    FROM range(6) r(id) ORDER BY id`;
  const { rows } = await run(sql, { workers: 1 });
  expect(difference(rows, await duckDb.query(sql), true)).toBeUndefined();
});

it.each([
  "SELECT kind, id FROM visits WHERE kind <> 'a_b' ORDER BY kind NULLS FIRST, id DESC LIMIT 5",
  'SELECT kind, id FROM visits WHERE tiny > 0 OR kind > url ORDER BY kind NULLS FIRST, id DESC LIMIT 5',
  'SELECT url, id FROM visits WHERE page IS NOT NULL ORDER BY url DESC, id LIMIT 40',
  'SELECT page, id FROM visits WHERE page >= 0 ORDER BY page DESC NULLS FIRST, id LIMIT 9',
])('a scan drops only the rows that a top-N has beaten: %s', async (sql) => {
  const expected = await duckDb.query(sql);
  for (const settings of [{ workers: 1 }, { workers: 2 }])
    expect(difference((await run(sql, settings)).rows, expected, true)).toBeUndefined();
});
