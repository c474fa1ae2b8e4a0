import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { csvOf, localRuns } from '../../../test/local-runs.ts';
import { foldEvents, summarizeRun } from '../../model/run-state/index.ts';

const { engine, table, run } = localRuns();
const isCached = ({ ofType }) => ofType('task-finished')[0].metrics.cached === true;

test('a late value that changes a type has the job planned again', async () => {
  const input = table(csvOf('n', 300_000, (i) => (i === 171_717 ? '0.5' : '1')));
  const { rows, results, ofType, events } = await run('SELECT sum(n) FROM input', input);
  expect(rows).toEqual([[299_999.5]]);
  expect(results.result.fields[0].type).toBe('number');
  expect(ofType('stages-planned')[0].discarded).toEqual([0, 1]);
  expect(summarizeRun(foldEvents(events)).stages).toHaveLength(2);
});

test('lines inside quotes that look like records neither count nor fail the job', async () => {
  const input = table(
    csvOf('id,note,parts', 40, (i) => `${i},"${'\n7,looks real,0'.repeat(12)}\nend",4`),
  );
  const { rows, error } = await run('SELECT sum(8 / parts), count(*) FROM input', input, {
    settings: { partitionSize: 64 },
  });
  expect(error).toBeUndefined();
  expect(rows).toEqual([[80, 40]]);
});

test('an error late in the file is reported once the reading is confirmed', async () => {
  const input = table(csvOf('id,parts', 500, (i) => `${i},${i === 250 ? 0 : 2}`));
  const { error } = await run('SELECT sum(8 / parts) FROM input', input, {
    settings: { partitionSize: 256 },
  });
  expect(error.message).toMatch(/zero/i);
});

test('tasks with few groups and tasks with many meet in the same reducers', async () => {
  const input = table(csvOf('k', 400_000, (i) => (i < 200_000 ? 100_000 + (i % 50) : i - 100_000)));
  const sql =
    'SELECT n, count(*) FROM (SELECT k, count(*) AS n FROM input GROUP BY k) GROUP BY n ORDER BY n';
  const { rows, ofType } = await run(sql, input, { settings: { partitionSize: 700_000 } });
  expect(rows).toEqual([
    [1, 199_950],
    [4001, 50],
  ]);
  expect(ofType('stage-started')[1].tasks).toBeGreaterThan(1);
});

test('a fraction of a table has the same rows at every partition size', async () => {
  const reading = await engine.open(table(csvOf('n', 40_000, (i) => 100_000 + i)).files);
  for (const settings of [{}, { sequential: true }, { partitionSize: 9999 }]) {
    const { rows } = await run('SELECT count(*) FROM input', engine.cutFraction(reading, 1 / 4), {
      settings,
    });
    expect(rows).toEqual([[10_001]]);
  }
});

test('a job that fails on a stray value is given the notice that mends it', async () => {
  const input = table(csvOf('amount', 20, (i) => (i === 7 ? 'tbc' : i)));
  const { error, ofType } = await run('SELECT sum(amount) FROM input', input);
  expect(error.message).toMatch(/tbc/);
  expect(ofType('notice').map(({ notice }) => notice.code)).toEqual(['stray-values']);
});

describe('the column cache', () => {
  const text = csvOf('city,price,delivered', 2000, (i) => `c${i % 9},${i},0${1 + (i % 9)}/02/2024`);
  const QUERY = 'SELECT city, sum(price), min(delivered) FROM input GROUP BY city ORDER BY city';

  test('serves a second run, with the same rows and notices', async () => {
    const input = table(text);
    const first = await run(QUERY, input);
    const second = await run(QUERY, input);
    expect([isCached(first), isCached(second)]).toEqual([false, true]);
    expect(second.rows).toEqual(first.rows);
    expect(second.notices).toEqual(first.notices);
    expect(first.notices).toHaveLength(1);
    expect((await run('SELECT count(*) FROM input', input)).rows).toEqual([[2000]]);
    expect(isCached(await run(QUERY, input, { settings: { cache: false } }))).toBe(false);
    engine.clearCache();
    expect(isCached(await run(QUERY, input))).toBe(false);
  });

  const small = localRuns({ cacheBytes: 8000 });
  test('overflows to disk, evicts within its budget and removes its files', async () => {
    const inputs = Array.from({ length: 30 }, () => small.table(text));
    const { rows } = await run(QUERY, inputs[0]);
    for (const input of inputs) await small.run(QUERY, input);
    const { memoryBytes, diskBytes } = small.engine.cacheUsage();
    expect(memoryBytes).toBeLessThanOrEqual(8000);
    expect(diskBytes).toBeGreaterThan(0);
    expect(diskBytes).toBeLessThanOrEqual(64_000);

    const latest = await small.run(QUERY, inputs.at(-1));
    expect([isCached(latest), latest.rows]).toEqual([true, rows]);
    expect(isCached(await small.run(QUERY, inputs[0]))).toBe(false);
    small.engine.clearCache();
    const left = readdirSync(join(small.folder, 'scratch'), { recursive: true });
    expect(left.filter((path) => /cache.+columns$/.test(path))).toEqual([]);
  });
});
