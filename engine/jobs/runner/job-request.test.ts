import { expect, test } from 'vitest';
import { csvOf, localRuns } from '../../../test/local-runs.ts';
import { galleryJob } from '../../workspace/gallery/index.ts';

const { engine, table, run } = localRuns();

test('a query that suits the whole file is not refused for what the sample showed', async () => {
  const input = table(
    csvOf('day,n', 100_000, (i) => `${i === 61_234 ? 'unknown' : '2024-01-02'},1`),
  );
  const { rows } = await run("SELECT count(*) FROM input WHERE day = 'unknown'", input);
  expect(rows).toEqual([[1]]);
});

test('a table that is already open is read as lines for a job that wants lines', async () => {
  const reading = await engine.open(table('to,be\nor not,to be\n').files);
  const { rows } = await run(galleryJob('word-count').job, { kind: 'text', reading });
  expect(rows.map(([word]) => word)).toEqual(['be', 'not,to', 'or', 'to,be']);
});

test("the planner's notices come with the result", async () => {
  const { notices } = await run(
    `SELECT * FROM input WHERE "Region" = 'East'`,
    table('Region,n\nEast,1\n'),
  );
  expect(notices.map((notice) => notice.message).join()).toMatch(/Region/);
});

test('a job with typed roles gives no rows for a file that has only its header', async () => {
  const { rows, error } = await run(galleryJob('sales-by-city').job, table('date,city,price\n'));
  expect([error, rows]).toEqual([undefined, []]);
});

test('a run that is cancelled while its files are being opened stops there', async () => {
  const cancel = new AbortController();
  const running = run('SELECT * FROM input', table('n\n1\n'), { signal: cancel.signal });
  cancel.abort();
  expect((await running).events).toMatchObject([{ type: 'run-finished', status: 'cancelled' }]);
});
