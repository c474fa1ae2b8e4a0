import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { laneOf, Queue } from './queue.ts';

let queue, running, enders;
beforeEach(() => {
  vi.useFakeTimers();
  [queue, running, enders] = [new Queue(), [], {}];
});
afterEach(() => vi.useRealTimers());

const settle = () => vi.advanceTimersByTimeAsync(0);

/** An entry's id is its lane and a number. */
function add(...ids) {
  for (const id of ids) {
    queue.run({ id, lane: id.replace(/\d+/, '') }, () => {
      running.push(id);
      return new Promise((resolve) => (enders[id] = resolve));
    });
  }
  return settle();
}

function end(...ids) {
  running = running.filter((id) => !ids.includes(id));
  for (const id of ids) enders[id]();
  return settle();
}

test('lanes follow the size of the input', () => {
  expect([1e3, 1e8, 1e10].map(laneOf)).toEqual(['small', 'medium', 'large']);
});

test('a small run passes large ones, and each lane keeps its order', async () => {
  await add('large1', 'large2', 'large3', 'small1');
  expect(running).toEqual(['large1', 'small1']);
  expect(queue.position('large3')).toBe(2);
  await end('large1');
  expect(running).toEqual(['small1', 'large2']);
});

test('small runs that turn out long make room, up to a bound', async () => {
  await add(...Array.from({ length: 12 }, (_, i) => `small${i}`));
  expect(running).toHaveLength(2);
  await vi.advanceTimersByTimeAsync(2000);
  expect(running).toHaveLength(4);
  await vi.advanceTimersByTimeAsync(60_000);
  expect(running).toHaveLength(8);
});

test('an entry that must be alone waits for all, is not starved, and lets only previews by', async () => {
  await add('large1', 'alone1', 'medium1', 'small1');
  expect(running).toEqual(['large1', 'small1']);
  await end('large1');
  await add('small2');
  expect(running).toEqual(['small1']);
  await end('small1');
  await add('interactive1');
  expect(running).toEqual(['alone1', 'interactive1']);
  await end('alone1');
  expect(running).toEqual(['interactive1', 'medium1', 'small2']);
});

test('an entry that is cancelled while it waits never starts, and a failure frees its slot', async () => {
  await add('large1');
  const [controller, work] = [new AbortController(), vi.fn()];
  const cancelled = queue.run({ lane: 'large', signal: controller.signal }, work);
  const failing = queue.run({ lane: 'large' }, () => Promise.reject(new Error('broken')));
  controller.abort(new Error('not wanted'));
  await expect(cancelled).rejects.toThrow('not wanted');
  await Promise.all([add('large2'), end('large1'), expect(failing).rejects.toThrow('broken')]);
  expect(work).not.toHaveBeenCalled();
  expect(running).toEqual(['large2']);
});
