import { DatabaseSync } from '@photostructure/sqlite';
import { appendFileSync, cpSync, existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { FORMAT_VERSION } from '../../engine/workspace/migrations.ts';
import { workbookOf } from '../csv/workbooks.ts';
import { numbers, SALES, until } from './client.ts';
import { filesIn, newFolder, TestServer } from './test-server.ts';

const SUM = 'SELECT sum(n) FROM input';

describe('after kill -9', () => {
  test('what was acknowledged is whole, cut runs are interrupted, and partial files are gone', async () => {
    let server = await TestServer.start();
    const input = await server.upload(gzipSync(numbers(1000)), 'thousand.csv.gz');
    const done = await server.run({ sql: SUM, inputs: { input } });
    const cut = await server.startEndless(input);
    const sending = server.raw('/api/datasets?name=cut.csv', { method: 'POST' });
    sending.on('error', () => {}).write(SALES);
    await until(() => filesIn(join(server.data, 'scratch')).some((file) => file.endsWith('/0')));
    const job = await server.call('createJob', { body: { source: SUM } });
    const sample = await server.call('createSample', { id: 'sales', body: { rows: 20_000 } });
    const last = await server.upload(SALES);
    await server.kill();

    // As a crash in the middle of writing an event, or of deleting a dataset, would leave them.
    appendFileSync(join(server.data, 'runs', cut, 'events.jsonl'), '{"type":"task-fini');
    const unlisted = join(server.data, 'datasets', '0123456789abcdef');
    cpSync(join(server.data, 'datasets', last), unlisted, { recursive: true });
    server = await server.restart();

    expect(await server.call('listDatasets')).toHaveLength(3);
    expect((await server.loaded(last)).rows).toBe(3);
    expect((await server.loaded(sample.id)).rows).toBe(20_000);
    expect(await server.call('getJob', { id: job.id })).toEqual(job);
    expect(await server.call('getRun', { id: done.id })).toEqual(done);
    expect((await server.events(cut)).at(-1)).toMatchObject({ status: 'interrupted' });
    expect(existsSync(unlisted)).toBe(false);
    expect(filesIn(join(server.data, 'runs', cut))).toEqual(['events.jsonl']);
    expect(filesIn(join(server.data, 'scratch')).filter((file) => file.endsWith('/0'))).toEqual([]);

    const again = await server.call('repeatRun', { id: done.id, body: {} });
    await server.ended(again.id);
    expect(await server.rows(again.id)).toEqual([[499_500]]);
    await server.kill();
  });

  test('at whatever step of uploads, runs, saves and deletes, nothing acknowledged is lost', async () => {
    let server = await TestServer.start();
    const kept = { datasets: new Set(), runs: new Set(), jobs: new Set() };
    const deleted = new Set();

    for (const killAt of [4, 9, 15]) {
      let steps = 0;
      const step = () => ++steps === killAt && server.kill();
      async function work() {
        for (;;) {
          const input = await server.upload(numbers(2000));
          kept.datasets.add(input);
          await step();
          const id = await server.start({ sql: SUM, inputs: { input }, partitionSize: '2KB' });
          kept.runs.add(id);
          await step();
          kept.jobs.add((await server.call('createJob', { body: { source: SUM } })).id);
          await server.ended(id);
          await step();
          kept.datasets.delete(input);
          await server.call('deleteDataset', { id: input });
          deleted.add(input);
          await step();
        }
      }
      await Promise.allSettled([work(), work(), work()]);
      expect(steps).toBeGreaterThanOrEqual(killAt);
      server = await server.restart();

      const datasets = (await server.call('listDatasets')).map(({ id }) => id);
      expect(datasets).toEqual(expect.arrayContaining([...kept.datasets]));
      expect(datasets.filter((id) => deleted.has(id))).toEqual([]);
      expect(readdirSync(join(server.data, 'datasets')).sort()).toEqual(datasets.toSorted());
      for (const id of datasets) expect((await server.loaded(id)).rows).toBe(2000);
      for (const id of kept.jobs) expect((await server.call('getJob', { id })).source).toBe(SUM);
      for (const id of kept.runs) {
        const { status } = (await server.events(id)).at(-1);
        if (status !== 'interrupted') expect(await server.rows(id)).toEqual([[1_999_000]]);
      }
    }
    await server.kill();
  });
});

/** Stops a server, changes its one dataset's record as `edit` says, and starts it again. */
async function restartWith(server, edit) {
  await server.kill('SIGTERM');
  const database = new DatabaseSync(join(server.data, 'catalogue.sqlite'));
  database.exec(`UPDATE datasets SET record = ${edit}, saved_reading = NULL`);
  database.close();
  return server.restart();
}

test('a load that may have ended the process waits to be asked for', async () => {
  let server = await TestServer.start();
  // It inflates for long enough to be under way when the server is killed.
  const id = await server.upload(Buffer.concat(Array(100).fill(gzipSync('1\n'.repeat(2 ** 20)))));
  server = await server.restart();
  expect(await server.loaded(id)).toMatchObject({
    status: 'failed',
    error: { message: expect.stringContaining('not tried again') },
  });
  await server.call('deleteDataset', { id });

  // Even a small, plain file is given up after it was under way at two such ends.
  const small = (await server.loaded(await server.upload(SALES))).id;
  server = await restartWith(server, "json_set(record, '$.status', 'loading', '$.openLoads', 2)");
  expect((await server.loaded(small)).status).toBe('failed');
  await server.call('updateDataset', { id: small, body: { change: {} } });
  expect((await server.loaded(small)).rows).toBe(3);
  await server.kill();
});

test('a dataset of the first release keeps its columns until it is read again', async () => {
  let server = await TestServer.start();
  const input = await server.upload(
    workbookOf({
      One: [
        [null, 'code'],
        [null, '4.10'],
      ],
    }),
  );
  await server.loaded(input);
  server = await restartWith(server, "json_remove(record, '$.rules')");
  const rows = async () =>
    server.rows((await server.run({ sql: 'SELECT * FROM input', inputs: { input } })).id);
  expect(await rows()).toEqual([[null, 4.1]]);
  expect((await server.loaded(input)).firstRules).toBe(true);
  await server.call('updateDataset', { id: input, body: { readAgain: true } });
  expect(await rows()).toEqual([['4.10']]);
  await server.kill();
});

test('a file past the size limit of the system is refused with the cause', async () => {
  const server = await TestServer.start({ fileBlocks: 2000 });
  const refusal = await server.refusal('uploadDataset', { body: numbers(400_000) });
  expect(refusal).toMatchObject({ status: 507, message: expect.stringContaining('ulimit -f') });
  const input = await server.upload(numbers(1000));
  const sql = 'SELECT a.n / 3, b.n / 7 FROM input a, input b';
  expect((await server.run({ sql, inputs: { input } })).error).toMatchObject({ code: 'disk-full' });
  expect((await server.run({ sql: SUM, inputs: { input } })).status).toBe('succeeded');
  await server.kill();
});

test('SIGTERM interrupts runs, tells their followers, and ends the process by itself', async () => {
  const server = await TestServer.start();
  const id = await server.startEndless(await server.upload(numbers(1000)));
  const following = await server.send('followRun', { id });
  const [status, text] = await Promise.all([server.kill('SIGTERM'), following.text()]);
  expect(status).toBe(0);
  expect(text).toMatch(/"run-finished","status":"interrupted"/);
  expect(readdirSync(server.data).sort()).toEqual(['catalogue.sqlite', 'datasets', 'runs']);
});

describe('a data folder', () => {
  test('takes one server at a time, and the refused one harms nothing', async () => {
    const first = await TestServer.start();
    const id = await first.startEndless(await first.upload(numbers(1000)));
    await expect(TestServer.start({ data: first.data })).rejects.toThrow(/already using/);
    expect((await first.call('getRun', { id })).status).toBe('running');
    await first.kill();
  });

  test('of a newer format is refused by its version', async () => {
    const data = newFolder();
    const database = new DatabaseSync(join(data, 'catalogue.sqlite'));
    database.exec('PRAGMA user_version = 999');
    database.close();
    await expect(TestServer.start({ data })).rejects.toThrow(/format version 999/);
  });

  test("is not made of a folder that has someone else's files under our names", async () => {
    const data = newFolder();
    mkdirSync(join(data, 'scratch'));
    writeFileSync(join(data, 'scratch', 'thesis.txt'), 'only copy');
    await expect(TestServer.start({ data })).rejects.toThrow(/not a Stagelight data folder/);
    expect(filesIn(data)).toEqual(['scratch/thesis.txt']);
  });

  // Each was written by the server of its day, and never changes. A new format adds one.
  const versions = Array.from({ length: FORMAT_VERSION }, (_, i) => i + 1);
  test.each(versions)('stored in format %i opens', async (version) => {
    const data = newFolder();
    cpSync(new URL(`fixtures/format-${version}`, import.meta.url), data, { recursive: true });
    const server = await TestServer.start({ data });

    const [dataset] = await server.call('listDatasets');
    expect(await server.loaded(dataset.id)).toMatchObject({
      name: 'sales.csv',
      rows: 3,
      read: { dates: 'dmy' },
    });
    const job = (await server.call('listJobs')).at(-1);
    expect(job).toMatchObject({ origin: 'own', name: 'Every type' });
    const [comparison] = await server.call('listComparisons');
    expect(await server.call('downloadComparison', { id: comparison.id })).toContain('2 workers');

    const [run] = await server.call('listRuns');
    expect((await server.events(run.id))[0].type).toBe('run-started');
    const again = await server.call('repeatRun', { id: run.id, body: {} });
    await server.ended(again.id);
    for (const id of [run.id, again.id]) {
      expect(await server.rows(id, { sort: [{ column: 0 }] })).toEqual([
        ['Lima', 5.5, 1, '2024-02-01', false, ['Lima'], '9007199254740993', null],
        [
          'Oslo',
          12,
          2,
          '2024-01-05',
          true,
          ['Oslo', 'Oslo'],
          '9007199254740993',
          '2023-03-09 00:00:00',
        ],
      ]);
    }
    const notebooks = (await server.call('listNotebooks')).filter(({ origin }) => origin === 'own');
    expect(notebooks).toHaveLength(version < 3 ? 0 : 1);
    for (const { id } of notebooks) {
      const { cells } = await server.call('getNotebook', { id });
      expect(cells.map(({ due }) => due)).toEqual([false, false]);
      expect(await server.rows(cells[1].run.id)).toEqual([[12]]);
    }
    await server.kill();
  });
});
