import { afterEach, expect, test, vi } from 'vitest';
import { RunFeed } from './run-feed.ts';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test('a silent line is opened anew, and counts as lost only if that gets no answer', () => {
  const lines = [];
  vi.useFakeTimers();
  const listeners = { addEventListener() {}, removeEventListener() {} };
  vi.stubGlobal('window', { setTimeout, clearTimeout, ...listeners });
  vi.stubGlobal(
    'EventSource',
    class {
      constructor() {
        lines.push(this);
      }
      close() {}
    },
  );
  const feed = new RunFeed((after) => `/events?after=${after}`);
  const unsubscribe = feed.subscribe(() => {});

  lines[0].onopen();
  vi.advanceTimersByTime(21_000);
  lines[1].onopen();
  vi.advanceTimersByTime(21_000);
  expect([lines.length, feed.getSnapshot().connection]).toEqual([3, 'live']);
  vi.advanceTimersByTime(9100);
  expect(feed.getSnapshot().connection).toBe('lost');
  unsubscribe();
});
