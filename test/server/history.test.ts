import { beforeAll, expect, test } from 'vitest';
import { ENDLESS, numbers, SALES, until } from './client.ts';
import { TestServer } from './test-server.ts';

let server, input;
beforeAll(async () => {
  server = await TestServer.start();
  input = await server.upload(SALES, 'Émile.csv');
  await server.loaded(input);
});

const again = async (id) => server.ended((await server.call('repeatRun', { id, body: {} })).id);

test('runs are found whatever their accents, by a new name, and by their source', async () => {
  const { id } = await server.run({ sql: 'SELECT max(price) FROM input', inputs: { input } });
  await server.call('renameRun', { id, body: { name: 'Größte' } });
  const found = async (query) => (await server.call('listRuns', { query })).map((run) => run.id);
  for (const search of ['émile', 'EMILE', 'GRÖSSTE']) expect(await found({ search })).toEqual([id]);
  expect(await found({ search: 'MAX(' })).toEqual([]);
  expect(await found({ search: 'MAX(', inSource: true })).toEqual([id]);
});

test('a run counts the workers that it lost, and its drill is not repeated', async () => {
  const drill = (killWorkerAfter) =>
    server.run({ sql: 'SELECT * FROM input', inputs: { input }, killWorkerAfter });
  expect((await drill(20)).workersLost).toBeUndefined();
  const killed = await drill(1);
  expect(killed.workersLost).toBe(1);
  expect((await again(killed.id)).workersLost).toBeUndefined();
});

test('deleting samples spares a renamed one, and a run generates its sample again', async () => {
  const sample = async (rows) =>
    (await server.loaded((await server.call('createSample', { id: 'sales', body: { rows } })).id))
      .id;
  const [plain, renamed] = [await sample(50), await sample(60)];
  await server.call('updateDataset', { id: renamed, body: { name: 'Mine' } });
  const count = (input) => server.run({ sql: 'SELECT count(*) FROM input', inputs: { input } });
  const runs = [await count(plain), await count(renamed)];
  expect((await server.call('getDiskUse')).samples).toEqual(['sales-50.csv']);
  await server.call('freeDisk', { body: { samples: true } });
  expect(await server.rows((await again(runs[0].id)).id)).toEqual([[50]]);

  await server.call('deleteDataset', { id: renamed });
  const { message } = await server.refusal('repeatRun', { id: runs[1].id, body: {} });
  expect(message).toContain('“Mine” has been deleted');
});

test('a queued run names the comparison that holds it, and its events can be polled', async () => {
  const experiment = { variants: [{ settings: {} }, { settings: {} }] };
  const inputs = { input: await server.upload(numbers(1000)) };
  const { id } = await server.call('createComparison', {
    body: { sql: ENDLESS, inputs, workers: 1, experiment },
  });
  await until(async () => (await server.call('getComparison', { id })).status === 'running');
  const run = await server.start({ sql: 'SELECT 1' });
  expect(await until(async () => (await server.call('getRun', { id: run })).heldBy)).toBe(id);
  expect(await server.call('followRun', { id: run, query: { wait: false } })).not.toContain(
    'data:',
  );
  await server.call('cancelComparison', { id });
});

test('past runs are named for what differs, and no cause is named where several things do', async () => {
  const other = await server.upload(SALES.replace(/2023.*\n/, ''), 'Fewer.csv');
  await server.loaded(other);
  const run = async (input, workers, params = {}) =>
    (await server.run({ job: 'sales-by-city', inputs: { input }, workers, params })).id;
  async function compare(...runs) {
    const { id } = await server.call('comparePastRuns', { body: { runs } });
    return until(async () => (await server.call('getComparison', { id })).result);
  }
  const [one, two, elsewhere] = [await run(input, 1), await run(input, 2), await run(other, 2)];
  const three = await compare(one, two, elsewhere);
  expect(three.variants.map(({ label, scaling, rows }) => [label, Boolean(scaling), rows])).toEqual(
    [
      ['Émile.csv, 1 worker', false, 3],
      ['Émile.csv, 2 workers', true, 3],
      ['Fewer.csv, 2 workers', false, 2],
    ],
  );
  expect((await compare(one, elsewhere)).verdict).toContain(
    'differ in data and workers, so no one cause',
  );
  const years = await compare(two, await run(input, 2, { year: 2024 }));
  expect(years.variants.map(({ label }) => label)).toEqual(['year unstated', 'year = 2024']);
  expect(years.verdict).toContain('they differ only in parameters');
});

test('a result becomes a dataset that keeps its types and outlives its run', async () => {
  const sql =
    "SELECT city, '' AS blank, '007' AS code, max(date) AS last, array(1, 2) AS list, sum(price) AS total FROM input GROUP BY 1 ORDER BY 1";
  const run = await server.run({ name: 'Totals', sql, inputs: { input } });
  const rows = await server.rows(run.id);
  const { id } = await server.call('keepResult', { body: { run: run.id, name: 'Kept' } });
  await server.call('deleteRun', { id: run.id });
  server = await server.restart();

  const dataset = await server.call('getDataset', { id });
  expect(dataset).toMatchObject({
    status: 'ready',
    rows: 2,
    preview: rows,
    run: { name: 'Totals', source: sql, datasets: ['Émile.csv'] },
  });
  expect(dataset.profile.at(-1)).toMatchObject({ name: 'total', min: 5.5, max: 12 });
  expect(await server.call('getAverages', { id })).toEqual([
    { name: 'total', mean: 8.75, median: 8.75 },
  ]);
  expect(
    await server.rows((await server.run({ sql: 'SELECT * FROM input', inputs: { input: id } })).id),
  ).toEqual(rows);
  expect((await server.refusal('updateDataset', { id, body: { read: {} } })).status).toBe(400);
});
