import { expect, test } from 'vitest';
import {
  civilFromDays,
  daysFromCivil,
  daysInMonth,
  formatDate,
  formatTimestamp,
} from './calendar.ts';

test('every day of a 400-year cycle agrees with Date, both ways', () => {
  const wrong = [];
  for (let days = -73_000; days < 74_000; days++) {
    const date = new Date(days * 86_400_000);
    const { year, month, day } = civilFromDays(days);
    const agrees =
      year === date.getUTCFullYear() &&
      month === date.getUTCMonth() + 1 &&
      day === date.getUTCDate();
    if (!agrees || daysFromCivil(year, month, day) !== days) wrong.push(days);
  }
  expect(wrong).toEqual([]);
});

test('months have their lengths, and February follows the leap rule', () => {
  expect(Array.from({ length: 12 }, (_, i) => daysInMonth(2023, i + 1))).toEqual([
    31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31,
  ]);
  expect([1900, 2000, 2024].map((year) => daysInMonth(year, 2))).toEqual([28, 29, 29]);
});

test('early years are padded', () => {
  expect(formatDate(daysFromCivil(1, 1, 1))).toBe('0001-01-01');
});

test.each([
  [0, '1970-01-01 00:00:00'],
  [-1, '1969-12-31 23:59:59.999999'],
  [Date.UTC(2024, 2, 27, 2, 30, 10, 500) * 1000, '2024-03-27 02:30:10.5'],
  [253_402_300_799_999_999n, '9999-12-31 23:59:59.999999'],
])('%s microseconds are %s', (micros, text) => {
  expect(formatTimestamp(micros)).toBe(text);
});
