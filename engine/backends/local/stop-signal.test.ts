import { describe, expect, test } from 'vitest';
import { csvOf, localRuns } from '../../../test/local-runs.ts';

const { engine, table, run } = localRuns();
const numbers = table(csvOf('n,note', 3000, (i) => `${i},"${i % 7 ? 'a' : 'b\n9,c'}"`));
const firstStage = (events) => events.filter((event) => event.stage === 0);

test('a limit stops a join that would give a trillion rows', async () => {
  const sql = 'SELECT a.n FROM input a, input b, input c, input d LIMIT 3';
  expect((await run(sql, numbers)).rows).toHaveLength(3);
});

describe.each([false, true])('with the table cached: %s', (cache) => {
  const ask = async (sql, workers) => {
    const settings = { workers, partitionSize: 500, cache };
    if (cache) await run('SELECT * FROM input', numbers, { settings });
    return run(sql, numbers, { settings });
  };

  test('no task starts once the first ones have given enough', async () => {
    const { rows, ofType } = await ask('SELECT n FROM input WHERE n % 100 = 0 LIMIT 3', 1);
    expect(rows).toEqual([[0], [100], [200]]);
    const [{ tasks }] = ofType('stage-started');
    const started = new Set(firstStage(ofType('task-started')).map((event) => event.task));
    expect(started.size).toBeLessThan(tasks / 4);
    expect(firstStage(ofType('stage-finished'))[0].skippedTasks).toBe(tasks - started.size);
  });

  test.each([1, 3])('on %i workers, only an error before the last row counts', async (workers) => {
    const sql = (bad) => `SELECT n FROM input WHERE 1 / (n - ${bad}) < 9 AND abs(n) > 90 LIMIT 2`;
    expect((await ask(sql(190), workers)).rows).toEqual([[91], [92]]);
    expect((await ask(sql(3), workers)).error.message).toMatch(/zero/i);
  });
});

test('a limit does not end a scan whose types are still a guess', async () => {
  const input = table(csvOf('n', 300_000, (i) => (i === 171_717 ? 'x7' : '7')));
  const reading = await engine.open(input.files);
  expect(reading.fields[0].type).toBe('integer');
  const settings = { partitionSize: 100_000 };
  const { rows } = await run(
    'SELECT n FROM input LIMIT 1',
    { kind: 'text', reading },
    { settings },
  );
  expect(rows).toEqual([['7']]);
});

test('stages that do not read each other run side by side', async () => {
  const sql =
    'SELECT (SELECT max(x) FROM (VALUES (1)) a(x)), (SELECT min(x) FROM (VALUES (2)) b(x))';
  const { rows, events } = await run(sql, numbers, { settings: { workers: 2 } });
  const tasks = events.filter(({ type }) => type.startsWith('task-'));
  expect(rows).toEqual([[1, 2]]);
  expect(tasks.slice(0, 2)).toMatchObject([0, 1].map((stage) => ({ type: 'task-started', stage })));
});
