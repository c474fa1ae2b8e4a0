import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { EventLog, readLines } from './event-log.ts';

const folder = mkdtempSync(join(tmpdir(), 'stagelight-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

async function collect(batches) {
  const lines = [];
  for await (const batch of batches) lines.push(...batch);
  return lines;
}

test('a reader that stalls holds nobody up, and later gets every event', async () => {
  const path = join(folder, 'stalled');
  const log = new EventLog(path, expect.unreachable);
  // Some are longer than one read, and reads end in the middle of characters.
  const events = Array.from({ length: 500 }, (_, time) => ({
    time,
    text: '€'.repeat(time % 100 ? 99 : 50_000),
  }));
  const [quick, slow] = [collect(readLines(path, log)), readLines(path, log)];
  const first = slow.next();
  for (const event of events) {
    log.append(event);
    if (event.time % 7 === 0) await new Promise((resolve) => setImmediate(resolve, log.flush()));
  }
  log.flush();
  log.close();
  const expected = events.map((event) => JSON.stringify(event));
  expect(await quick).toEqual(expected);
  expect([...(await first).value, ...(await collect(slow))]).toEqual(expected);
});

test('a last line that was cut off is left out', async () => {
  writeFileSync(join(folder, 'cut'), '{"time":1}\n{"ti');
  expect(await collect(readLines(join(folder, 'cut')))).toEqual(['{"time":1}']);
});

test('a follower that leaves stops waiting', async () => {
  const [path, leaving] = [join(folder, 'left'), new AbortController()];
  const lines = collect(readLines(path, new EventLog(path, expect.unreachable), leaving.signal));
  leaving.abort();
  expect(await lines).toEqual([]);
});

test('a write that fails is reported once', () => {
  const onError = vi.fn();
  const log = new EventLog(join(folder, 'no-folder', 'log'), onError);
  for (const time of [1, 2]) {
    log.append({ time });
    log.flush();
  }
  expect(onError).toHaveBeenCalledOnce();
});
