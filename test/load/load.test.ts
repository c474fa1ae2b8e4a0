// `npm run test:load`: a bounded load on a server of its own, on loopback. It asserts outcomes and
// prints times, which docs/team.md quotes.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { packagePath } from '../../engine/package-path.ts';
import { numbers, parseEvents, SALES } from '../server/client.ts';
import { served } from '../server/served.ts';

const FOLLOWERS = 20;
const QUEUED_RUNS = 50;
const RUNS_IN_A_ROW = 1000;
/** A megabyte of rows. A file is so many of them. */
const BLOCK_ROWS = 2 ** 15;
const BLOCK = Buffer.from(
  Array.from(
    { length: BLOCK_ROWS },
    (_, i) => `2024-03-27,city ${i % 8},${i % 4},some words..\n`,
  ).join(''),
);
const QUERIED_MB = 64;
const UPLOADED_MB = 512;

let data, server, client;
beforeEach(async () => {
  data = mkdtempSync(join(tmpdir(), 'stagelight-load-'));
  const execArgv = ['--expose-gc', '--import', new URL('probe.js', import.meta.url).href];
  server = await served(packagePath('bin', 'stagelight.js'), ['serve', '--data', data], {
    execArgv,
  });
  client = server.client;
});
afterEach(async () => {
  await server.stop();
  rmSync(data, { recursive: true, force: true });
});

async function uploadMegabytes(count) {
  const sending = client.raw('/api/datasets?name=large.csv', { method: 'POST' });
  const answered = once(sending, 'response');
  await pipeline(['date,city,price,note\n', ...Array(count).fill(BLOCK)], sending);
  const [answer] = await answered;
  return JSON.parse(Buffer.concat(await answer.toArray())).id;
}

/** Follows a run as a browser on a bad connection would: it drops out once, and resumes. */
async function followWithBreak(id) {
  let text = '';
  for await (const chunk of (await client.send('followRun', { id })).body) {
    text += Buffer.from(chunk).toString();
    if (parseEvents(text).length > 0) break;
  }
  const before = parseEvents(text);
  return [...before, ...(await client.events(id, { 'last-event-id': before.at(-1).id }))];
}

/** Does `action` again and again until `ended` resolves, and gives its times in words. */
async function timeWhile(ended, action) {
  let going = true;
  ended.then(
    () => (going = false),
    () => (going = false),
  );
  const times = [];
  for (; going; await sleep(100)) {
    const began = performance.now();
    await action();
    times.push(Math.round(performance.now() - began));
  }
  times.sort((a, b) => a - b);
  return `median ${times[times.length >> 1]} ms, slowest ${times.at(-1)} ms, of ${times.length}`;
}

test(`${FOLLOWERS} followers, ${QUEUED_RUNS} queued runs and two large uploads at once`, async () => {
  const [small, large] = [await client.upload(SALES), await uploadMegabytes(QUERIED_MB)];
  const many = await client.upload(numbers(120_000));
  await client.loaded(large);
  const began = performance.now();

  // This run has megabytes of events, and its follower takes none until all else has ended.
  const tiny = { partitionSize: '64B', cache: false };
  const chatty = await client.start({
    sql: 'SELECT count(*) FROM input',
    inputs: { input: many },
    ...tiny,
  });
  const [stalled] = await once(client.raw(`/api/runs/${chatty}/events`).end(), 'response');

  const sql = 'SELECT sum(price) + :i, count(DISTINCT city) FROM input';
  const queue = (i) =>
    client.start({
      sql,
      inputs: { input: large },
      params: { i },
      partitionSize: '1MB',
      cache: false,
    });
  const runs = await Promise.all(Array.from({ length: QUEUED_RUNS }, (_, i) => queue(i)));
  const uploads = Promise.all([uploadMegabytes(UPLOADED_MB), uploadMegabytes(UPLOADED_MB)]);
  const following = Promise.all(
    Array.from({ length: FOLLOWERS }, async (_, follower) => {
      const seen = [];
      for (const id of runs.filter((_, i) => i % 5 === follower % 5)) {
        seen.push([id, await followWithBreak(id)]);
      }
      return seen;
    }),
  );

  let overtakes = 0;
  async function smallRun() {
    const { id } = await client.run({
      sql: 'SELECT sum(price) FROM input',
      inputs: { input: small },
    });
    expect(await client.rows(id)).toEqual([[17.5]]);
    if ((await client.call('getSystem')).queued > 0) overtakes++;
  }
  const everything = Promise.all([uploads, following, client.ended(chatty)]);
  const [smallRuns, health] = await Promise.all([
    timeWhile(everything, smallRun),
    timeWhile(everything, () => client.call('health')),
  ]);
  await everything;
  const seconds = Math.round((performance.now() - began) / 100) / 10;

  expect(overtakes).toBeGreaterThan(0);
  for (const [i, id] of runs.entries()) {
    expect(await client.rows(id)).toEqual([[QUERIED_MB * BLOCK_ROWS * 1.5 + i, 8]]);
  }
  let events = 0;
  for (const [id, seen] of (await following).flat()) {
    expect(seen).toEqual(await client.events(id));
    events += seen.length;
  }
  const late = Buffer.concat(await stalled.toArray()).toString();
  expect(JSON.stringify(parseEvents(late))).toBe(JSON.stringify(await client.events(chatty)));
  for (const id of await uploads)
    expect((await client.loaded(id)).rows).toBe(UPLOADED_MB * BLOCK_ROWS);

  const stalledMB = Math.round(late.length / 2 ** 20);
  console.log({ seconds, smallRuns, health, events, stalledMB });
});

test(`${RUNS_IN_A_ROW} runs in a row leave memory, threads and open files flat`, async () => {
  const input = await client.upload(SALES);
  const usage = {};
  const began = performance.now();
  for (let done = 1; done <= RUNS_IN_A_ROW; done++) {
    const { id } = await client.run({ job: 'sales-by-city', inputs: { input } });
    expect(await client.call('downloadResult', { id })).toContain('Oslo,12');
    if (done % (RUNS_IN_A_ROW / 4) > 0) continue;
    server.child.send('measure');
    [usage[done]] = await once(server.child, 'message');
  }
  console.table(usage);
  console.log({ msPerRun: Math.round((performance.now() - began) / RUNS_IN_A_ROW) });

  const [warm, last] = [usage[RUNS_IN_A_ROW / 4], usage[RUNS_IN_A_ROW]];
  expect(last.heapMB).toBeLessThan(warm.heapMB * 1.1);
  expect(last.residentMB).toBeLessThan(warm.residentMB * 1.3);
  expect(last.threads ?? 0).toBeLessThanOrEqual((warm.threads ?? 0) + 2);
  expect(last.openFiles ?? 0).toBeLessThanOrEqual((warm.openFiles ?? 0) + 8);
});
