import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { SALES, until } from './client.ts';
import { filesIn, TestServer } from './test-server.ts';

let server, input;
beforeAll(async () => {
  server = await TestServer.start();
  input = await server.upload(SALES, 'sales.csv');
  await server.loaded(input);
});

const program = (body) => `export default function main(sc, args) {\n${body}\n}`;
const cell = (words, text) => `~~~${words}\n${text}\n~~~`;

test('a program takes arguments, prints and saves files, which go with its run', async () => {
  const source = program(`const lines = sc.textFile(args[0], 1);
    console.log(lines.count(), args[1]);
    lines.map((line) => line.length).saveAsTextFile(args[1]);`);
  const run = await server.run({ source, inputs: { input }, args: ['sales.csv', 'out/sizes'] });
  const { id } = run;
  expect(run).toMatchObject({ kind: 'program', sandboxed: true, results: [{ name: 'result' }] });
  expect(await server.call('getPrinted', { id })).toEqual([
    { stream: 'stdout', text: '4 out/sizes\n' },
  ]);
  expect(await server.call('listSavedFiles', { id })).toEqual({
    entries: [{ path: 'out', files: 2, bytes: 12 }],
    total: 1,
  });
  const download = (path) => server.call('downloadSavedFile', { id, query: { path } });
  expect(await download('out/sizes/part-00000')).toBe('15\n18\n19\n17\n');
  expect(await download('out/sizes')).toMatch(/^PK[^]*sizes\/part-00000/);
  expect((await server.refusal('getRows', { id, query: { result: 'files' } })).status).toBe(404);

  const again = await server.call('repeatRun', { id, body: {} });
  expect((await server.ended(again.id)).params).toEqual({ args: ['sales.csv', 'out/sizes'] });
  expect(await server.rows(again.id)).toEqual([['4 out/sizes']]);

  // What a Python program could leave in its folder.
  const results = join(server.data, 'runs', id, 'results');
  mkdirSync(join(results, 'beside'));
  writeFileSync(join(results, 'beside', 'other'), 'not saved');
  symlinkSync(join(results, 'beside'), join(results, 'files', 'link'));
  for (const path of ['../beside/other', 'out/../../beside', 'link', 'link/other', '..', 'a\0'])
    expect((await server.refusal('downloadSavedFile', { id, query: { path } })).status, path).toBe(
      404,
    );
  expect(await download('')).not.toContain('link');

  await server.call('deleteRun', { id });
  expect(filesIn(server.data).filter((path) => path.includes(id))).toEqual([]);
});

test('a run that fails keeps the files that it had saved, and no result', async () => {
  const source = program(`sc.range(0, 3, 1, 1).saveAsTextFile('first');
    sc.range(3).saveAsResult();
    sc.range(3).map((x) => x.a.b).saveAsTextFile('second');`);
  const { id } = await server.call('createRun', { body: { source } });
  expect(await server.ended(id)).toMatchObject({ status: 'failed', results: [] });
  expect((await server.call('listSavedFiles', { id })).entries).toMatchObject([{ path: 'first' }]);
  const query = { path: 'first/part-00000' };
  expect(await server.call('downloadSavedFile', { id, query })).toBe('0\n1\n2\n');
  expect(readdirSync(join(server.data, 'runs', id, 'results'))).toEqual(['files']);
});

test('Python is refused unless it is allowed, though it can be saved and checked', async () => {
  const source = 'open("words.txt").read()\n';
  const { id, kind } = await server.call('createJob', { body: { source, fileName: 'mine.py' } });
  const renamed = await server.call('updateJob', { id, body: { name: 'Other' } });
  expect([kind, renamed.kind, renamed.fileName]).toEqual(['python', 'python', 'other.py']);
  const check = await server.call('checkJob', { body: { job: id, source } });
  expect(check).toMatchObject({ tables: ['words.txt'], error: { code: 'forbidden' } });
  expect((await server.refusal('createRun', { body: { job: id } })).message).toMatch(
    /--allow-python/,
  );
});

test('a program fits only data that is shaped as its sample is', async () => {
  const programs = async (id) =>
    (await server.call('listFittingJobs', { id })).flatMap(({ job }) =>
      ['program', 'python'].includes(job.kind) ? job.id : [],
    );
  const links = await server.upload('source,target,clicks\n1,2,3\n');
  await server.loaded(links);
  expect([await programs(input), await programs(links)]).toEqual([[], ['pagerank']]);
});

test('a program is compared with and without its cache, and is not swept', async () => {
  const source = program(`const lines = sc.textFile(args[0]).cache();
    console.log(lines.count(), lines.count());`);
  const variants = [false, true].map((cache) => ({ settings: { cache, workers: 1 } }));
  const body = { source, inputs: { input }, experiment: { variants, repeat: 1 } };
  const { id } = await server.call('createComparison', { body });
  const { status, result } = await until(async () => {
    const comparison = await server.call('getComparison', { id });
    return !['queued', 'running'].includes(comparison.status) && comparison;
  });
  expect([status, ...result.variants.map(({ label }) => label)]).toEqual([
    'succeeded',
    'No cache',
    'Cached',
  ]);
  const swept = { ...body, experiment: { variants, sweep: true } };
  expect((await server.refusal('createComparison', { body: swept })).message).toMatch(/swept/);
});

test('ts cells read and give tables, go stale, and point at their own lines', async () => {
  const notebook = (least) =>
    [
      `---\nparams: { least: ${least}, code: '007' }\n---`,
      cell('sql name=totals', 'SELECT city, sum(price) AS total FROM input GROUP BY city'),
      cell(
        'ts name=large',
        `console.log(params.code);\nreturn sc.table('totals').filter((row) => row.total > params.least);`,
      ),
      cell(
        'ts name=named',
        `for (const name of ['large']) sc.table(name).createOrReplaceTempView('named');`,
      ),
      cell('sql', 'SELECT city FROM named'),
      cell('ts', `console.log(sc.textFile('sales.csv').count());`),
      cell('ts', 'null.x;'),
    ].join('\n');
  const { id, cells: written } = await server.call('createNotebook', {
    body: { source: notebook(6), inputs: { input } },
  });
  expect(written.map(({ mistake }) => mistake)).toEqual(Array(6).fill(undefined));
  const { cells } = await server.call('runNotebook', { id, body: { waitMs: 60_000 } });
  expect(await server.call('getPrinted', { id: cells[1].run.id })).toMatchObject([
    { text: '007\n' },
  ]);
  expect(await server.rows(cells[3].run.id)).toEqual([['Oslo']]);
  expect(await server.rows(cells[4].run.id)).toEqual([['4']]);
  expect(cells[5].error.span).toEqual({ start: 0, end: 7 });
  const changed = await server.call('updateNotebook', { id, body: { source: notebook(1) } });
  expect(changed.cells.map(({ stale }) => stale)).toEqual([false, true, true, true, false, false]);
});
