import { statfsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { expect, test } from 'vitest';
import { Resources } from './index.ts';

const MB = 2 ** 20;
const options = { memoryBytes: 100 * MB, cacheBytes: 10 * MB, scratchFolder: tmpdir() };

test('scratch files leave room on the disk, unless their limit is stated', () => {
  const [unstated, stated] = [undefined, 2 ** 40].map((scratchBytes) => {
    const resources = new Resources({ ...options, scratchBytes });
    resources.admit();
    return resources.disk.open().capacity;
  });
  const { bavail, bsize } = statfsSync(tmpdir());
  expect(unstated).toBeGreaterThan(0);
  expect(unstated).toBeLessThan(bavail * bsize * 0.75);
  expect(stated).toBe(2 ** 40);
});

test('overlapping runs share the memory of one, and a larger budget lasts only for its run', () => {
  const resources = new Resources(options);
  const account = resources.memory.open();
  resources.admit();
  resources.admit();
  expect(account.capacity).toBe(85 * MB);
  const large = resources.admit(200 * MB);
  expect(account.capacity).toBe(160 * MB);
  large.leave();
  expect(account.capacity).toBe(85 * MB);
});
