// Loaded into the server under test, to tell the test what the process holds.
import { existsSync, readdirSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const countIn = (folder) => (existsSync(folder) ? readdirSync(folder).length : undefined);

if (isMainThread) {
  process.on('message', () => {
    globalThis.gc();
    const { rss, heapUsed } = process.memoryUsage();
    process.send({
      residentMB: Math.round(rss / 2 ** 20),
      heapMB: Math.round((heapUsed / 2 ** 20) * 10) / 10,
      // Where the system does not list them, these two go unmeasured.
      threads: countIn('/proc/self/task'),
      openFiles: countIn('/dev/fd'),
    });
  });
}
