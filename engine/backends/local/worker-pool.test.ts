import { expect, onTestFinished, test, vi } from 'vitest';
import { WorkerPool } from './worker-pool.ts';

test('an idle thread rests while another is kept busy, and that one after a minute', async () => {
  const pool = new WorkerPool();
  const threads = [pool.borrow(), pool.borrow()];
  await Promise.all(threads.map((thread) => thread.started));
  const calls = threads.map((thread) => vi.spyOn(thread, 'call'));
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => (vi.useRealTimers(), pool.close()));

  function restsAfter(seconds) {
    for (let i = 0; i < seconds * 2; i++) {
      pool.giveBack(pool.borrow());
      vi.advanceTimersByTime(500);
    }
    return calls.map(({ mock }) => mock.calls.filter(([name]) => name === 'rest').length);
  }
  for (const thread of threads) pool.giveBack(thread);
  expect(restsAfter(2)).toEqual([1, 0]);
  expect(restsAfter(60)).toEqual([1, 1]);
});
