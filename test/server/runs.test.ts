import { beforeAll, describe, expect, test } from 'vitest';
import { ENDLESS, numbers, SALES, until } from './client.ts';
import { TestServer } from './test-server.ts';

let server, sales, thousand;
beforeAll(async () => {
  server = await TestServer.start({ limits: { queueLength: 2 } });
  sales = await server.upload(SALES, 'sales.csv');
  thousand = await server.upload(numbers(1000), 'thousand.csv');
});

const sum = () => ({ sql: 'SELECT sum(n) FROM input', inputs: { input: thousand }, workers: 2 });
const experiment = { variants: [1, 2].map((workers) => ({ settings: { workers } })), repeat: 2 };

function compared(id) {
  return until(async () => {
    const comparison = await server.call('getComparison', { id });
    return !['queued', 'running'].includes(comparison.status) && comparison;
  });
}

test('a run shows its stages and executors, and gives its result', async () => {
  const run = await server.run({
    job: 'sales-by-city',
    inputs: { input: sales },
    params: { year: 2024 },
  });
  expect(run).toMatchObject({
    status: 'succeeded',
    rows: 2,
    inputs: { input: { name: 'sales.csv' } },
  });
  const tasks = (list) => list.reduce((total, { tasks }) => total + tasks, 0);
  expect(tasks(run.stages)).toBeGreaterThan(0);
  expect(tasks(run.executors)).toBe(tasks(run.stages));
  expect(await server.call('downloadResult', { id: run.id })).toMatch(
    /^city,total\r?\nOslo,10\r?\nLima,5.5/,
  );
});

test.each([
  [{ sql: 'SELECT nothing FROM input' }, 400, /nothing/],
  [{ job: 'sales-by-city', params: { year: 'soon' } }, 400, /year.*soon/],
  [{ job: 'region-extremes' }, 400, /region/],
  [{ job: 'no-such-job' }, 404, /sales-by-city/],
  [{ sql: 'SELECT 1', workers: 0 }, 400, /workers/],
  [{ sql: 'SELECT 1', worker: 2 }, 400, /worker/],
  [{ sql: 'SELECT 1', inputs: { input: '../../catalogue.sqlite' } }, 404, /no dataset/],
  [{}, 400, /`job`/],
])('%j is refused at once', async (body, status, message) => {
  const refusal = await server.refusal('createRun', {
    body: { inputs: { input: sales }, ...body },
  });
  expect(refusal).toMatchObject({ status, message: expect.stringMatching(message) });
});

test('a failed run ends its events with the cause, and has no result', async () => {
  const { id, status } = await server.run({ ...sum(), sql: 'SELECT 1 / n FROM input' });
  expect(status).toBe('failed');
  expect((await server.events(id)).at(-1).error.message).toMatch(/zero/i);
  expect(await server.refusal('downloadResult', { id })).toMatchObject({ status: 409 });
});

describe('events', () => {
  test('are the same live, afterwards, downloaded, and resumed from any id', async () => {
    const id = await server.start({ ...sum(), partitionSize: '64B', cache: false });
    const live = await server.events(id);
    expect(live.length).toBeGreaterThan(100);
    expect(live.map((event) => event.id)).toEqual(live.map((_, i) => i + 1));
    expect(live.at(-1)).toMatchObject({ type: 'run-finished', status: 'succeeded', rows: 1 });
    for (const after of [0, 1, 57, live.length - 1, live.length, live.length + 5]) {
      expect(await server.events(id, { 'last-event-id': after })).toEqual(live.slice(after));
    }
    const lines = (await server.call('downloadEvents', { id })).trimEnd().split('\n');
    expect(lines.map((line, i) => ({ id: i + 1, ...JSON.parse(line) }))).toEqual(live);
  });

  test('reach a follower to the end when the run is cancelled', async () => {
    const id = await server.startEndless(thousand);
    const following = server.events(id);
    expect(await server.call('getRun', { id })).toMatchObject({
      status: 'running',
      elapsedMs: expect.any(Number),
    });
    await server.call('cancelRun', { id });
    expect((await following).at(-1)).toMatchObject({ type: 'run-finished', status: 'cancelled' });
  });
});

test('a killed worker is replaced', async () => {
  const id = await server.startEndless(thousand);
  await until(async () => (await server.call('killWorker', { id })).killed);
  await until(async () => /executor-added/.test(await server.call('downloadEvents', { id })));
  await server.call('deleteRun', { id });
  expect((await server.refusal('getRun', { id })).status).toBe(404);
});

test('a run is repeated with other settings, and found again by filters', async () => {
  const first = await server.run({ ...sum(), name: 'Grand 100% total', partitionSize: '1KB' });
  const again = await server.ended(
    (await server.call('repeatRun', { id: first.id, body: { workers: 1 } })).id,
  );
  expect(again).toMatchObject({
    source: first.source,
    settings: { workers: 1, partitionSize: 1024 },
  });
  const found = async (query) => (await server.call('listRuns', { query })).map(({ id }) => id);
  expect(await found({ search: 'grand 100%' })).toEqual([again.id, first.id]);
  expect(await found({ search: 'THOUSAND', status: 'succeeded', offset: 1, limit: 1 })).toEqual([
    first.id,
  ]);
  expect(await found({ search: 'grand', dataset: sales })).toEqual([]);
});

describe('a comparison', () => {
  test('is stored, and downloads as CSV', async () => {
    const { id } = await server.call('createComparison', { body: { ...sum(), experiment } });
    const { result, verdict } = await compared(id);
    expect(result).toMatchObject({ sameResult: true, verdict });
    expect(result.variants.map(({ timesMs }) => timesMs.length)).toEqual([2, 2]);
    expect(await server.call('downloadComparison', { id })).toMatch(/speedup|speed-up/i);
    await server.call('deleteComparison', { id });
    expect(await server.call('listComparisons')).toEqual([]);
  });

  test('of past runs tells whether their results agree', async () => {
    const runs = [
      (await server.run(sum())).id,
      (await server.run({ ...sum(), sql: 'SELECT 1' })).id,
    ];
    const { id } = await server.call('comparePastRuns', { body: { runs } });
    expect(await compared(id)).toMatchObject({ runs, result: { sameResult: false } });
  });

  test('runs alone: others queue behind it, up to the limit', async () => {
    const body = { ...sum(), sql: ENDLESS, experiment };
    const { id } = await server.call('createComparison', { body });
    await until(async () => (await server.call('getComparison', { id })).progress);
    const [first, second] = [await server.start(sum()), await server.start(sum())];
    expect(await server.call('getRun', { id: second })).toMatchObject({
      status: 'queued',
      queuePosition: 2,
    });
    expect((await server.refusal('createRun', { body: sum() })).message).toMatch(/queue is full/);

    await server.call('cancelRun', { id: second });
    expect(await server.events(second)).toMatchObject([
      { type: 'run-finished', status: 'cancelled' },
    ]);
    await server.call('cancelComparison', { id });
    expect((await compared(id)).status).toBe('cancelled');
    expect((await server.ended(first)).status).toBe('succeeded');
  });
});

test('a runaway join ends at the time limit, in a message', async () => {
  const limited = await TestServer.start({ limits: { runSeconds: 0.5 } });
  const inputs = { input: await limited.upload(numbers(1000)) };
  const { error } = await limited.run({ sql: ENDLESS, inputs, workers: 1 });
  expect(error).toMatchObject({
    code: 'limit-exceeded',
    message: expect.stringMatching(/time limit/),
  });
  expect(await limited.call('health')).toEqual({ status: 'ok' });
});
