import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ENDLESS, numbers, SALES, until } from './client.ts';
import { TestServer } from './test-server.ts';

let server;
let input;
beforeAll(async () => {
  server = await TestServer.start();
  input = await server.upload(SALES, 'sales.csv');
  await server.loaded(input);
});

const cell = (words, text, language = 'sql') => `\`\`\`${language} ${words}\n${text}\n\`\`\`\n`;
const ANALYSIS = [
  '---\nparams:\n  least: 1\n---\n# Towns\n',
  cell('name=best', 'SELECT max(total) AS best FROM Totals'),
  cell(
    'name=totals',
    'SELECT city, sum(price) AS total FROM input WHERE price > :least GROUP BY 1',
  ),
  cell('', 'SELECT count(*) AS n FROM input'),
].join('\n');

const create = (source, inputs = { input }) =>
  server.call('createNotebook', { body: { source, inputs } });
const run = (id, cells = 'due', waitMs = 60_000) =>
  server.call('runNotebook', { id, body: { cells, waitMs } });
const ran = async (...args) => run((await create(...args)).id);
const edit = ({ id, source }, from, to) =>
  server.call('updateNotebook', { id, body: { source: source.replace(from, to) } });
const each = ({ cells }, key) => cells.map((state) => state[key]);
const runIds = (notebook) => each(notebook, 'run').map((one) => one?.id);

test('an edit makes just the cells that depend on it stale, and just those run again', async () => {
  const first = await ran(ANALYSIS);
  expect(first.name).toBe('Towns');
  expect(await server.rows(runIds(first)[0])).toEqual([[12]]);

  const charted = await edit(first, 'name=totals', 'name=totals chart=pie x=city');
  expect(each(charted, 'stale')).toEqual([false, false, false]);
  expect(each(await edit(first, 'sum(', 'min('), 'stale')).toEqual([true, true, false]);
  expect(each(await edit(first, 'least: 1', 'least: 3'), 'stale')).toEqual([true, true, false]);

  const second = await run(first.id);
  expect(each(second, 'due')).toEqual([false, false, false]);
  expect(runIds(second).map((id, i) => id === runIds(first)[i])).toEqual([false, false, true]);
  expect(await server.rows(runIds(second)[0])).toEqual([[10]]);
  expect((await server.refusal('getRun', { id: runIds(first)[0] })).status).toBe(404);
  expect(await server.call('listRuns')).toEqual([]);

  // What read the old rows is stale even if the text is the same, as a query may be random.
  expect(each(await run(first.id, ['totals']), 'stale')).toEqual([true, false, false]);
});

test('one cell runs after what it reads, and goes stale when a dataset is read another way', async () => {
  const own = await server.upload(SALES);
  const { id } = await create(ANALYSIS, { input: own });
  expect(each(await run(id, ['best']), 'status')).toEqual(['succeeded', 'succeeded', 'idle']);
  await server.call('updateDataset', { id: own, body: { read: { 'type.date': 'text' } } });
  expect(each(await server.call('getNotebook', { id }), 'stale')).toEqual([true, true, false]);
  await server.loaded(own);
  await server.call('deleteDataset', { id: own });
  expect((await run(id)).cells[1].error.message).toMatch(/“data.csv” has been deleted/);
});

test('each mistake is told at its cell, and the cells that do not read it run', async () => {
  const source = [
    '---\nparams: { n: 1 }\n---',
    cell('name=a', 'SELECT * FROM b'),
    cell('name=b', 'SELECT * FROM a'),
    cell('name=typo', 'SELECT :n, cty FROM input'),
    cell('', 'SELECT * FROM typo'),
    cell('name=A', 'SELECT 1'),
    cell('', 'SELECT * FROM towns'),
    cell('', 'SELECT :unset'),
    cell('', 'print(1)', 'python'),
    cell('compare=1', 'SELECT 1'),
    cell('', ''),
    cell('', 'WITH a AS (SELECT 1 AS n) SELECT * FROM a'),
  ].join('\n');
  const written = await create(source);
  expect(written.cells[2].mistake.span).toEqual({ start: 11, end: 14 });
  expect([written.unbound, written.params]).toEqual([['towns'], ['n', 'unset']]);

  const { cells } = await run(written.id);
  expect(cells.map(({ status, error }) => `${status}: ${error?.message}`)).toEqual(
    [
      /failed: .*cycle: a → b → a/,
      /failed: .*cycle: a → b → a/,
      /failed: .*Did you mean `city`/,
      /skipped: It reads `typo`/,
      /failed: `A` is already the name of an earlier cell/,
      /failed: There is no table `towns`/,
      /failed: The parameter `unset` has no value/,
      /failed: Python has no sandbox/,
      /failed: A comparison takes from 2/,
      /idle/,
      /succeeded/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(cells[2].error.span).toEqual({ start: 11, end: 14 });
});

test('a save that began from an older version is refused, unless it changes nothing', async () => {
  const { id, version } = await create('One');
  const save = (source) => ({ id, body: { source, version } });
  await server.call('updateNotebook', save('Two'));
  await server.call('updateNotebook', save('Two'));
  expect((await server.refusal('updateNotebook', save('Three'))).status).toBe(409);
  expect(await server.call('downloadNotebook', { id })).toBe('Two');
});

test('a comparison cell has its result and its timings', async () => {
  const { cells } = await ran(cell('compare=1,2 repeat=1', 'SELECT sum(price) FROM input'));
  const [{ status, run, comparison }] = cells;
  expect([status, run.rows]).toEqual(['succeeded', 1]);
  expect(comparison.result.variants.map(({ workers }) => workers)).toEqual([1, 2]);
  expect(await server.call('listComparisons')).toEqual([]);
});

test("the gallery's notebooks run on their samples", async () => {
  const gallery = (await server.call('listNotebooks')).filter(({ origin }) => origin === 'gallery');
  expect(gallery.map(({ id }) => id)).toEqual(['clustering', 'sales-analysis', 'worker-study']);
  for (const { id } of gallery) {
    const sample = id === 'clustering' ? 'shoppers' : 'sales';
    const small = await server.call('createSample', { id: sample, body: { rows: 3000 } });
    const body = { gallery: id, inputs: { input: small.id } };
    const notebook = await run((await server.call('createNotebook', { body })).id);
    expect(new Set(each(notebook, 'status')), id).toEqual(new Set(['succeeded']));
    expect(Math.min(...each(notebook, 'run').map(({ rows }) => rows)), id).toBeGreaterThan(0);
  }
});

test('outputs outlive a crash and the freeing of old runs, and go with their notebook', async () => {
  const done = await ran(ANALYSIS);
  const source = cell('', ENDLESS) + cell('', 'SELECT 1');
  const { id } = await create(source, { input: await server.upload(numbers(1000)) });
  async function start() {
    expect(each(await run(id, 'all', 0), 'status')).toEqual(['running', 'queued']);
    await until(async () => {
      return (await server.call('getNotebook', { id })).cells[0].run?.status === 'running';
    });
  }
  await start();
  expect(each(await server.call('cancelNotebook', { id }), 'status')).toEqual([
    'cancelled',
    'idle',
  ]);
  await start();

  server = await server.restart();
  await server.call('freeDisk', { body: { runsBefore: '2999-01-01T00:00:00Z' } });
  expect(each(await server.call('getNotebook', { id }), 'status')).toEqual(['interrupted', 'idle']);
  expect(await server.call('getNotebook', { id: done.id })).toEqual(done);
  expect(await server.rows(runIds(done)[0])).toEqual([[12]]);

  await server.call('deleteNotebook', { id: done.id });
  const kept = readdirSync(join(server.data, 'runs'));
  expect(runIds(done).filter((one) => kept.includes(one))).toEqual([]);
});
