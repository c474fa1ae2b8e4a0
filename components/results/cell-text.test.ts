import { expect, test } from 'vitest';
import { columnFormatter, exactText } from './cell-text.ts';

test('structs and maps show their members', () => {
  expect(exactText([{ n: 1, tags: ['a', null] }])).toBe('[{n: 1, tags: [a, (missing)]}]');
});

test('a decimal shows its places, and every digit of one too long for a double', () => {
  const format = (sqlType, cells) =>
    cells.map(columnFormatter({ name: 'price', type: 'number', sqlType }, cells));
  expect(format('decimal(30,2)', [-1234.5, 2, 1e21, '12345678901234567.89'])).toEqual([
    '-1,234.50',
    '2.00',
    '1,000,000,000,000,000,000,000.00',
    '12,345,678,901,234,567.89',
  ]);
  expect(format('decimal(12,6)', [0.333333])).toEqual(['0.3333']);
});
