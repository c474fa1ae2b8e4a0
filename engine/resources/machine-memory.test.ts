import { totalmem } from 'node:os';
import { expect, onTestFinished, test, vi } from 'vitest';
import { machineMemory } from './machine-memory.ts';

test.each([
  [2 ** 28, 2 ** 28],
  [0, totalmem()],
  [undefined, totalmem()],
  [2 ** 64, totalmem()],
])("a container's limit of %s leaves %s bytes", (limit, bytes) => {
  const asked = vi.spyOn(process, 'constrainedMemory').mockReturnValue(limit);
  onTestFinished(() => asked.mockRestore());
  expect(machineMemory()).toBe(bytes);
});
