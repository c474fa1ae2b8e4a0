import fc from 'fast-check';
import { expect, test } from 'vitest';
import { arrayOf } from '../model/sql-type.ts';
import { decodeBatch, encodeBatch } from './codec.ts';
import { concatBatches } from './concat.ts';
import { sliceBatch, takeBatch } from './select.ts';
import { batchOf, batchRows, narrowInteger } from './values.ts';

const TYPES = ['number', 'integer', 'boolean', 'text', arrayOf('text')] as const;
const text = fc.string({ unit: 'grapheme', maxLength: 4 });
const integer = fc.oneof(fc.integer(), fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n).map(narrowInteger));
const values = [
  fc.double(),
  integer,
  fc.boolean(),
  text,
  fc.array(fc.option(text), { maxLength: 3 }),
];
const rows = fc.array(fc.tuple(...values.map((value) => fc.option(value))), { maxLength: 20 });
const seeded = { seed: 1, numRuns: 200 };

test('any slice of a batch comes back from its block', () => {
  fc.assert(
    fc.property(rows, fc.nat(20), (all, skip) => {
      const start = Math.min(skip, all.length);
      const slice = sliceBatch(batchOf(TYPES, all), start, all.length);
      expect(batchRows(decodeBatch(encodeBatch(slice)))).toEqual(all.slice(start));
    }),
    seeded,
  );
});

test('batches join, and rows are taken, whatever their storage', () => {
  fc.assert(
    fc.property(rows, rows, (a, b) => {
      const joined = concatBatches([batchOf(TYPES, a), batchOf(TYPES, b)]);
      const backwards = Int32Array.from({ length: joined.length }, (_, i) => joined.length - 1 - i);
      expect(batchRows(takeBatch(joined, backwards))).toEqual([...a, ...b].reverse());
    }),
    seeded,
  );
});

test('a block leaves out the dictionary entries that its rows do not use', () => {
  const batch = batchOf(
    ['text'],
    Array.from({ length: 1000 }, (_, i) => [`value ${i}`]),
  );
  expect(encodeBatch(sliceBatch(batch, 0, 2)).length).toBeLessThan(128);
});
