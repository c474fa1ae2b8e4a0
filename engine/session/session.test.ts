import { expect, test } from 'vitest';
import { csvOf, localRuns } from '../../test/local-runs.ts';
import { localSessions } from '../../test/sessions.ts';
import { foldEvents } from '../model/run-state/index.ts';

const { engine, table } = localRuns();
const { machine, inSession } = localSessions({ cacheBytes: 0 });
const opened = async (text) => ({ kind: 'text', reading: await engine.open(table(text).files) });
const sales = await opened(csvOf('city,n', 900, (i) => `c${i % 3},${i}`));
const TOTALS = 'SELECT city, sum(n) AS total FROM sales GROUP BY city';
const stagesOf = (events) =>
  events.flatMap((e) => e.stages ?? []).map((s) => `${s.job}: ${s.name}`);

test('persisted rows are computed once for many jobs, and again once they are freed', async () => {
  const { events, error } = await inSession({ sales }, async (session, rowsOf) => {
    const totals = session.persist(session.sql(TOTALS)(), 'totals');
    session.setView('totals', () => totals);
    const most = session.sql('SELECT max(total) FROM totals');
    expect(await rowsOf(most)).toEqual([[135_150]]);
    expect(machine.resources.memory.usedBytes).toBeGreaterThan(0);
    expect(await rowsOf(session.sql("SELECT total FROM totals WHERE city = 'c0'"))).toEqual([
      [134_550],
    ]);
    session.unpersist(totals);
    await session.idle();
    expect(machine.resources.memory.usedBytes).toBe(0);
    expect(await rowsOf(most)).toEqual([[135_150]]);
  });
  expect(error).toBeUndefined();
  expect(stagesOf(events)).toEqual([
    '0: Read sales, combine',
    '0: Cache the totals',
    '0: Aggregate',
    '1: Filter',
    '2: Read sales, combine',
    '2: Cache the totals',
    '2: Aggregate',
  ]);
  expect(foldEvents(events).jobs.map((job) => job.status)).toEqual(Array(3).fill('succeeded'));
});

test('a view hides a table, and keeps the views that it was made over', async () => {
  const { error } = await inSession({ sales }, async (session, rowsOf) => {
    session.setView('sales', session.sql('SELECT * FROM sales WHERE n < (SELECT 10)'));
    session.setView('Sales', session.sql('SELECT n FROM sales WHERE n > (SELECT 6)'));
    const pairs = 'SELECT count(*) FROM sales a, sales b WHERE a.n > (SELECT 7)';
    expect(await rowsOf(session.sql(pairs))).toEqual([[6]]);
    session.setView('sales');
    expect(await rowsOf(session.sql('SELECT count(*) FROM sales'))).toEqual([[900]]);
  });
  expect(error).toBeUndefined();
});

test('a driver never sees rows that were read under a wrong guess', async () => {
  const late = await opened(csvOf('n', 300_000, (i) => (i === 171_717 ? '0.5' : '1')));
  const { ofType, error } = await inSession({ late }, async (session, rowsOf) => {
    session.setView('doubled', session.sql('SELECT n + n AS n FROM late'));
    expect(await rowsOf(session.sql('SELECT sum(n) FROM doubled'))).toEqual([[599_999]]);
  });
  expect(error).toBeUndefined();
  expect(ofType('stages-planned')[0].reason).toMatch(/makes n number/);
  expect(ofType('job-started')).toHaveLength(1);
});

test('a session goes on after a job has failed, and ends holding nothing', async () => {
  const { events, error } = await inSession(
    { sales },
    async (session, rowsOf) => {
      await expect(rowsOf(session.sql('SELECT sum(1 / n) FROM sales'))).rejects.toThrow(/zero/i);
      session.broadcast([1, 2, 3]);
      const jobs = [rowsOf(session.sql(TOTALS)), rowsOf(session.sql('SELECT count(*) FROM sales'))];
      expect((await Promise.all(jobs)).map((rows) => rows.length)).toEqual([3, 1]);
    },
    { workers: 2, partitionSize: 512, shuffle: 'disk' },
  );
  expect(error).toBeUndefined();
  expect(foldEvents(events).jobs.map((job) => job.status)).toEqual([
    'failed',
    'succeeded',
    'succeeded',
  ]);
  expect([machine.resources.memory.usedBytes, machine.resources.disk.usedBytes]).toEqual([0, 0]);
});
