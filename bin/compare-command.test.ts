import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, it } from 'vitest';

const COMMAND = fileURLToPath(new URL('stagelight.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'stagelight-compare-'));
const file = join(folder, 'numbers.csv');
writeFileSync(file, 'n\n1\n2\n2\n');
afterAll(() => rmSync(folder, { recursive: true }));

function compare(flags) {
  const words = ['compare', '--sql', 'select n, count(*) from input group by n', file];
  return spawnSync(process.execPath, [COMMAND, ...words, ...flags.split(' ')], {
    encoding: 'utf8',
  });
}

it.each([
  ['--workers 3', ['1 worker', '3 workers']],
  [
    '--workers 2 --sequential --vary caching',
    ['Sequential', 'MapReduce style', 'Cached in memory'],
  ],
  [
    '--workers 1,2 --reducers 1,4',
    [
      '1 worker, 1 reducer',
      '1 worker, 4 reducers',
      '2 workers, 1 reducer',
      '2 workers, 4 reducers',
    ],
  ],
])('compares the variants of %s', (flags, labels) => {
  const { sameResult, variants } = JSON.parse(compare(`${flags} --repeat 2 --format json`).stdout);
  expect(sameResult).toBe(true);
  expect(variants.map(({ label, timesMs }) => [label, timesMs.length])).toEqual(
    labels.map((label) => [label, 2]),
  );
});

it.each([
  ['--workers 1', 'at least two variants'],
  ['--workers 0,2', 'at least 1'],
])('refuses %s as wrong usage', (flags, message) => {
  expect(compare(flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
