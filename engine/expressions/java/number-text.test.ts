import fc from 'fast-check';
import { expect, it } from 'vitest';
import { doubleToString, roundDecimal } from './number-text.ts';

it.each([
  [0.001, '0.001'],
  [9_999_999, '9999999.0'],
  [1e7, '1.0E7'],
  [-1.5e-10, '-1.5E-10'],
  [-0, '-0.0'],
  [NaN, 'NaN'],
])('spells %d as %s', (value, text) => expect(doubleToString(value)).toBe(text));

it('rounds the digits as they are written', () => {
  const thousandths = fc.integer({ min: -1e14, max: 1e14 });
  const property = fc.property(thousandths, fc.boolean(), (digits, isTie) => {
    const written = isTie ? Math.trunc(digits / 10) * 10 + 5 : digits;
    const hundredths = Math.sign(written) * Math.floor((Math.abs(written) + 5) / 10);
    expect(roundDecimal(Number(`${written}e-3`), 2, 'away')).toBe(Number(`${hundredths}e-2`));
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
});

it('rounds at the far ends of the range', () => {
  expect(roundDecimal(1e300, 2, 'away')).toBe(1e300);
  expect(roundDecimal(5e-21, 20, 'away')).toBe(1e-20);
  expect(roundDecimal(49, -3, 'away')).toBe(0);
  expect(roundDecimal(-Infinity, 0, 'even')).toBe(-Infinity);
});
