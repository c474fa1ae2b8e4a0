import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeRecords, encodeRecords } from './record-codec.ts';

test('plain records come back as they were', () => {
  const values = [
    fc.double(),
    fc.integer(),
    fc.string({ unit: 'binary' }),
    fc.constantFrom(null, undefined, true, false, -0),
  ];
  const records = fc.array(
    fc.anything({ values, key: fc.constantFrom('a', 'b', '1', '__proto__') }),
  );
  fc.assert(
    fc.property(records, (all) => void expect(decodeRecords(encodeRecords(all))).toEqual(all)),
    { seed: 1, numRuns: 300 },
  );
});

test('records may outgrow the first buffer', () => {
  const all = [
    Array.from({ length: 30_000 }, (_, i) => i + 0.5),
    Array.from({ length: 30_000 }, (_, i) => ({ i })),
  ];
  expect(decodeRecords(encodeRecords(all))).toEqual(all);
});
