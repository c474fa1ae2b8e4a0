// The queries of queries.test.ts spill a few rows. These spill many, on real workers and files.
import { readdirSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { csvOf, localRuns } from '../local-runs.ts';
import { localSessions } from '../sessions.ts';

const { engine, table, run } = localRuns();
const ROWS = 60_000;
const line = (i) =>
  `${i},${(i * 7919) % ROWS},name ${(i * 31) % 20_011},${i % 4},${i % 13 ? (i % 997) / 8 : ''}`;
const SMALL = { memory: 2 ** 20, workers: 2 };
let input;

beforeAll(async () => {
  input = {
    kind: 'text',
    reading: await engine.open(table(csvOf('id,k,name,segment,x', ROWS, line)).files),
  };
});

const spilled = ({ ofType }) =>
  ofType('task-finished').some((event) => event.metrics.spillBytes > 0);
const SORTED = 'SELECT id, name FROM input ORDER BY name DESC, x';

test.each([
  SORTED,
  'SELECT name, count(*), sum(x), min(k) FROM input GROUP BY name ORDER BY name',
  'SELECT id % 30000, segment, min(name), max(name || k) FROM input GROUP BY ROLLUP(1, 2) ORDER BY 1, 2',
  'SELECT segment, count(DISTINCT k), median(x) FROM input GROUP BY segment ORDER BY segment',
  'SELECT a.id, b.name FROM input a FULL JOIN input b ON a.k = b.id + 9 ORDER BY 1, 2',
  'SELECT count(DISTINCT c.name) FROM input a JOIN input b ON a.k = b.id JOIN input c ON b.k = c.id',
  'SELECT id FROM input WHERE id NOT IN (SELECT k * 2 FROM input) ORDER BY id',
  'SELECT id, rank() OVER w, lag(name) OVER w FROM input WINDOW w AS (PARTITION BY segment ORDER BY k) ORDER BY id',
])('%s gives the same rows in a megabyte', async (sql) => {
  const [roomy, cramped] = [await run(sql, input), await run(sql, input, { settings: SMALL })];
  expect([roomy.error, cramped.error]).toEqual([undefined, undefined]);
  expect([spilled(roomy), spilled(cramped)]).toEqual([false, true]);
  expect(JSON.stringify(cramped.rows) === JSON.stringify(roomy.rows)).toBe(true);
});

test('keys that are made after their rows were combined keep to the memory limit', async () => {
  const sql = `SELECT length(repeat(name, n)), count(*)
    FROM input LATERAL VIEW explode(array(1, 8000000)) AS n WHERE id = 0 GROUP BY 1`;
  expect((await run(sql, input, { settings: SMALL })).error?.message).toMatch(/One row.*32 MB/);
});

describe('the pools', () => {
  const { machine, inSession } = localSessions({
    cacheBytes: 0,
    memoryBytes: 256 * 2 ** 20,
    limits: { scratchBytes: 8 * 2 ** 20 },
  });
  const { memory, disk } = machine.resources;
  const ask = (sql, settings) =>
    inSession(
      { input },
      (session) => session.store('result', { plan: session.sql(sql) }),
      settings,
    );
  const scratchFiles = () =>
    readdirSync(machine.scratchFolder, { recursive: true }).filter((path) =>
      path.startsWith('run-'),
    );

  test('an operator spills within its own budget when others have filled the pool', async () => {
    const settings = { workers: 1, sequential: true };
    expect(spilled(await ask(SORTED, settings))).toBe(false);
    const other = memory.open();
    other.add(other.capacity);
    const crowded = await ask(SORTED, settings).finally(() => memory.close(other));
    expect([crowded.error, spilled(crowded)]).toEqual([undefined, true]);
  });

  test('scratch files stop at their limit, and are removed', async () => {
    const { error } = await ask(
      'SELECT * FROM input a JOIN input b USING (segment) ORDER BY a.x',
      SMALL,
    );
    expect(error).toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringMatching(/scratch-bytes limit of 8 MB/),
    });
    expect([scratchFiles(), disk.usedBytes, memory.usedBytes]).toEqual([[], 0, 0]);
  });

  test('what a killed worker had reserved comes back', async () => {
    const drill = {};
    const endless =
      "SELECT x FROM (SELECT * FROM input ORDER BY k LIMIT 200000) WHERE repeat('a', 60 + segment) RLIKE '^(a+)+b'";
    const reservedAtLoss = [];
    const driver = async (session) => {
      const job = session.collect({ plan: session.sql(endless) });
      const killer = setInterval(() => memory.usedBytes > 2 ** 20 && drill.killWorker(), 10);
      await job.finally(() => clearInterval(killer));
    };
    const onEvent = ({ type }) => type === 'executor-lost' && reservedAtLoss.push(memory.usedBytes);
    const { error } = await inSession({ input }, driver, { sequential: true }, { drill, onEvent });
    expect(reservedAtLoss).toEqual([0, 0, 0]);
    expect(error.message).toMatch(/lost its worker/);
  });
});

const LONG_AT_FIRST = "CASE WHEN id % 30000 = 1 THEN repeat('z', 100000) ELSE name END";

test('a long text that is the greatest in every frame is not copied for each', async () => {
  const sql = `SELECT count(*) FROM (SELECT max(${LONG_AT_FIRST}) OVER (ORDER BY id) AS m FROM input)
    WHERE m LIKE 'z%'`;
  expect((await run(sql, input)).rows).toEqual([[ROWS - 1]]);
});

test('long and short texts compete for the same group', async () => {
  const sql = `SELECT segment, length(max(s)), min(s), length(min(translate(s, 'z', 'a')))
    FROM (SELECT segment, ${LONG_AT_FIRST} AS s FROM input WHERE segment < 2) GROUP BY 1 ORDER BY 1`;
  expect((await run(sql, input)).rows).toEqual([
    [0, 9, 'name 0', 6],
    [1, 100_000, 'name 10', 100_000],
  ]);
});

test.each([
  ['id', true],
  ['segment', false],
])('rows are kept for a distinct count of %s beside a sum: %s', async (column, isKept) => {
  const { rows, ofType } = await run(`SELECT count(DISTINCT ${column}), sum(k) FROM input`, input);
  expect(rows).toEqual([[isKept ? ROWS : 4, (ROWS * (ROWS - 1)) / 2]]);
  expect(ofType('stage-finished').length > 2).toBe(isKept);
});
