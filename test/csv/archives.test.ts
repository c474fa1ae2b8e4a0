// The fixtures hold `seq 0 2999` below the header `n`, as zstd, bzip2 and GNU tar packed it.
import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { fileOf, open, read, removeFolder } from './read.ts';
import { zipOf } from './workbooks.ts';

afterAll(removeFolder);

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const NUMBERS = Array.from({ length: 3000 }, (_, n) => n);
const NAMES = ['numbers.csv.zst', 'numbers.csv.bz2', 'gnu.tar.gz', 'pax.tar.zst'];

test.each(NAMES)('%s is read, within the limit', async (name) => {
  expect((await read(fixture(name))).rows.map((row) => row[0])).toEqual(NUMBERS);
  await expect(open(fileOf(fixture(name)), {}, { inflatedBytes: 2048 })).rejects.toThrow(
    'limit of 2 KB',
  );
});

test.each(['gnu.tar.gz', 'pax.tar.zst'])(
  '%s keeps a long path, and lists what it leaves out',
  async (name) => {
    const { names, rows, notices } = await read(fixture(name));
    expect([names, rows[0]]).toEqual([
      ['n', 'key'],
      [0, 'x'.repeat(120)],
    ]);
    expect(notices[0].message).toContain('README');
  },
);

test.each(['numbers.csv.zst', 'numbers.csv.bz2'])('%s may be joined end to end', async (name) => {
  expect((await read(Buffer.concat([fixture(name), fixture(name)]))).rows).toHaveLength(6000);
});

test.each(NAMES)('%s, cut or changed anywhere, is refused or read the same', async (name) => {
  const whole = fixture(name);
  const damage = fc.tuple(
    fc.integer({ min: 10, max: whole.length - 1 }),
    fc.nat(255),
    fc.boolean(),
  );
  const property = fc.asyncProperty(damage, async ([at, byte, isCut]) => {
    const table = await read(isCut ? whole.subarray(0, at) : whole.with(at, byte)).catch(
      (error) => error,
    );
    if (table instanceof Error) expect(table.message).toMatch(/damaged or cut-off/);
    else expect(table.rows.map((row) => row[0])).toEqual(NUMBERS);
  });
  await fc.assert(property, { seed: 7, numRuns: 30 });
});

test('a tar archive that is cut short is refused', async () => {
  await expect(read(gunzipSync(fixture('gnu.tar.gz')).subarray(0, 8192))).rejects.toThrow(
    'cut-off tar',
  );
});

test('packings inside one another are bounded in depth and in their sum', async () => {
  const packed = gzipSync('1\n'.repeat(1000));
  await expect(read(gzipSync(gzipSync(gzipSync(packed))))).rejects.toThrow(
    'more than 3 times over',
  );
  const archive = fileOf(zipOf({ 'a.csv.gz': packed, 'b.csv.gz': packed }));
  await expect(open(archive, {}, { inflatedBytes: 3072 })).rejects.toThrow('limit of 3 KB');
});
