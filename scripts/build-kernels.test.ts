import { relative } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../engine/package-path.ts';
import { sourcesOf } from './build-kernels.js';

test("a kernel's sources include what it imports from other folders, however indirectly", () => {
  const entry = packagePath('engine/operators/kernel/operator.kernel.as.ts');
  const sources = [...sourcesOf(entry)].map((file) => relative(packagePath(), file));
  expect(sources).toEqual(
    expect.arrayContaining(['engine/kernels/span.as.ts', 'engine/kernels/layout.as.ts']),
  );
});
