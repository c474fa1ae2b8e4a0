import { expect, test } from 'vitest';
import { spawnWorkerEarly } from './spawn-worker.ts';
import { WorkerPool } from './worker-pool.ts';

test('a thread that was ready before its pool took it counts as started', async () => {
  await spawnWorkerEarly();
  const pool = new WorkerPool();
  const thread = pool.borrow();
  await thread.started;
  expect(thread.isWarm).toBe(true);
  await pool.close();
});
