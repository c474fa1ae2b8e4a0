import { expect, it, vi } from 'vitest';
import { localCluster, sparkStatus } from '../../engine/backends/spark/index.ts';
import { requestOf, runOnSpark, setUpEngines } from './both-engines.ts';
import { releasedPort } from './local-ports.ts';
import { jobsAfter, newestJobId } from './rest-api.ts';

const { engine, newEngine, csv } = setUpEngines();
const numbers = csv(
  'numbers.csv',
  `n\n${Array.from({ length: 20_000 }, (_, i) => i).join('\n')}\n`,
);
const one = requestOf('SELECT 1');

it('names a cluster that cannot be reached', async () => {
  const url = `sc://127.0.0.1:${await releasedPort()}`;
  await expect(runOnSpark(newEngine({ spark: { url } }), one)).rejects.toThrow(
    `Spark at ${url} cannot be reached: nothing is listening there.`,
  );
});

it('says that a token is wrong', async () => {
  const { url } = await localCluster({});
  await expect(runOnSpark(newEngine({ spark: { token: 'wrong' } }), one)).rejects.toThrow(
    `Spark at ${url} refused the token.`,
  );
});

it('runs without a UI that does not answer', async () => {
  const ui = `http://127.0.0.1:${await releasedPort()}`;
  const { rows, notices } = await runOnSpark(newEngine({ spark: { ui } }), one);
  expect(rows).toEqual([[1]]);
  expect(notices[0].message).toContain(`Spark's UI at ${ui} cannot be read`);
});

it("gives a failed query's cause and no stack trace", async () => {
  const events = [];
  const request = requestOf('SELECT sum(1 / n) FROM input', numbers);
  const error = await runOnSpark(engine, request, { onEvent: (event) => events.push(event) }).catch(
    (e) => e,
  );
  expect(error.message).toMatch(
    /^Spark could not run the job: \[DIVIDE_BY_ZERO\] Division by zero\.[^\n]*$/,
  );
  expect(events.map(({ type }) => type)).toContain('task-failed');
});

it('stops the job on the cluster when a run is cancelled', async () => {
  const before = await newestJobId();
  const endless = 'SELECT max(a.n * b.n % (c.n + 1)) FROM input a, input b, input c';
  const stopper = new AbortController();
  const running = async () =>
    (await jobsAfter(before)).filter(({ status }) => status === 'RUNNING');
  const run = runOnSpark(engine, requestOf(endless, numbers), { signal: stopper.signal }).catch(
    (error) => error,
  );

  // The two broadcasts come first, and end by themselves.
  const isJoining = async () =>
    (await running()).some(
      (job) => job.numActiveTasks > 0 && !/broadcast/.test(job.jobTags.join()),
    );
  await vi.waitUntil(isJoining, { timeout: 120_000, interval: 200 });
  stopper.abort();
  expect(await run).toMatchObject({ code: 'cancelled' });
  await expect.poll(running, { timeout: 60_000 }).toEqual([]);
  expect((await jobsAfter(before)).map(({ status }) => status)).toContain('FAILED');
  const activeTasks = async () => (await sparkStatus({})).executors.map((one) => one.activeTasks);
  await expect.poll(activeTasks, { timeout: 120_000, interval: 500 }).toEqual([0, 0]);
});
