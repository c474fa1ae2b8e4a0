import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { csvOf, localRuns } from '../../../test/local-runs.ts';
import { exportTable } from '../../formats/export/index.ts';

const { table, run } = localRuns();
const sales = table(
  csvOf('city,price', 300, (i) => `city ${(i * 7) % 23},${(i * 37) % 101}.${i % 97}`),
);
const TOTALS =
  'SELECT city, sum(price) AS total, stddev(price) AS spread FROM input GROUP BY city ORDER BY total';
const RUNAWAY = `SELECT line RLIKE '^(a+)+$' FROM input`;
const trap = table(`line\n${'a'.repeat(60)}!\n`);
const settings = { workers: 2, partitionSize: 1024, reducers: 2, cache: false };

async function bytesOf({ results }) {
  const chunks = [];
  for await (const chunk of exportTable(results.result, 'csv')) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks).toString();
}

test('any number of workers gives the same bytes from the same tasks', async () => {
  const one = await run(TOTALS, sales, { settings: { ...settings, workers: 1 } });
  const three = await run(TOTALS, sales, { settings: { ...settings, workers: 3 } });
  expect(await bytesOf(three)).toBe(await bytesOf(one));
  expect(three.ofType('task-finished')).toHaveLength(one.ofType('task-finished').length);
  expect(new Set(three.ofType('task-finished').map((event) => event.executor)).size).toBe(3);
});

describe.each(['memory', 'disk'])('with the shuffle in %s', (shuffle) => {
  test('killing the worker at each task in turn changes no byte', async () => {
    const calm = await run(TOTALS, sales, { settings: { ...settings, shuffle } });
    const tasks = calm.ofType('task-started').length;
    expect(tasks).toBeGreaterThan(6);
    for (let killWorkerAfter = 1; killWorkerAfter <= tasks; killWorkerAfter++) {
      const drilled = await run(TOTALS, sales, {
        settings: { ...settings, shuffle, killWorkerAfter },
      });
      expect(await bytesOf(drilled)).toBe(await bytesOf(calm));
      expect(drilled.ofType('executor-lost')).toHaveLength(1);
      expect(drilled.ofType('task-finished')).toHaveLength(tasks);
      expect(drilled.ofType('task-finished').filter((event) => event.attempt === 2)).toHaveLength(
        1,
      );
      const { folder, parts } = drilled.results.result;
      expect(readdirSync(folder)).toHaveLength(
        new Set(parts.flat().map((block) => block.file)).size + 1,
      );
    }
  });
});

test('a task that loses its worker four times fails the run', async () => {
  const onEvent = (event, started) =>
    event.type === 'task-started' && queueMicrotask(() => started.killWorker());
  const { error, ofType } = await run(RUNAWAY, trap, { onEvent });
  expect(error.message).toMatch(/lost its worker 4 times/);
  expect(ofType('task-failed').map((event) => event.attempt)).toEqual([1, 2, 3, 4]);
});

test('an error in the job is not tried again', async () => {
  const { error, ofType, events } = await run('SELECT 1 / (price - price) FROM input', sales, {
    settings,
  });
  expect(error.message).toMatch(/zero/i);
  expect(ofType('task-started').every((event) => event.attempt === 1)).toBe(true);
  expect(events.at(-1)).toMatchObject({ type: 'run-finished', status: 'failed' });
});

test('cancelling stops a runaway task, and spares a run beside it', async () => {
  const cancel = new AbortController();
  const { promise: isRunning, resolve } = withResolvers();
  const onEvent = (event) => event.type === 'task-started' && resolve();
  const runaway = run(RUNAWAY, trap, { signal: cancel.signal, onEvent });
  await isRunning;
  const beside = run(TOTALS, sales, { settings, onEvent: () => cancel.abort() });
  expect((await runaway).events.at(-1)).toMatchObject({
    type: 'run-finished',
    status: 'cancelled',
  });
  expect((await beside).rows).toHaveLength(23);
});

function withResolvers() {
  let resolve;
  return { promise: new Promise((settle) => (resolve = settle)), resolve };
}

describe('limits', () => {
  const hurried = localRuns({ limits: { runSeconds: 0.2 } });
  const cramped = localRuns({ limits: { resultBytes: 100_000 } });

  test('a run ends at its time limit', async () => {
    expect((await hurried.run(RUNAWAY, trap)).error.message).toMatch(/time limit of 200 ms/);
  });

  test('a result ends at its size limit', async () => {
    const { error } = await cramped.run('SELECT a.price FROM input a CROSS JOIN input b', sales);
    expect(error).toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringMatching(/97.7 KB/),
    });
  });
});
