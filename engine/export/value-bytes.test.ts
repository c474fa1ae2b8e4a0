import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatDate, formatTimestamp } from '../columns/calendar.ts';
import { LONGEST_VALUE, writeDate, writeNumber, writeTimestamp } from './value-bytes.ts';

const decimals = fc
  .tuple(fc.maxSafeInteger(), fc.nat(15), fc.nat(8))
  .map(([digits, dropped, places]) => Number(`${Math.trunc(digits / 10 ** dropped)}e-${places}`));

it.each([
  ['numbers', writeNumber, String, fc.oneof(decimals, fc.double(), fc.integer())],
  ['dates', writeDate, formatDate, fc.oneof(fc.nat(40_000), fc.integer({ min: -4e6, max: 4e6 }))],
  [
    'timestamps',
    writeTimestamp,
    formatTimestamp,
    fc.oneof(
      fc.maxSafeInteger(),
      fc.integer().map((s) => s * 1e7),
    ),
  ],
])('writes %s as their plain formatter does', (_, write, format, values) => {
  const out = Buffer.alloc(LONGEST_VALUE);
  const agrees = (value) => out.toString('latin1', 2, write(out, 2, value)) === format(value);
  expect(
    fc.check(fc.property(values, agrees), { seed: 4, numRuns: 20_000 }).counterexample,
  ).toBeNull();
});
