import { expect, it } from 'vitest';
import { runName } from './run-name.ts';

it.each([
  [
    'sql',
    'SELECT city,\n  sum(price)\nFROM input\nGROUP BY city',
    'city, sum(price) GROUP BY city',
  ],
  ['sql', 'SELECT *\nFROM input\nLIMIT 100\n', 'SELECT * FROM input LIMIT 100'],
  ['sql', '/*--- sample: sales ---*/\n-- Best months.\nSELECT 1', 'Best months'],
  ['sql', `SELECT ${'a'.repeat(99)}`, `${'a'.repeat(71)}…`],
  ['script', 'export function map(row, emit) {\n  emit(row.city, 1);\n}', 'emit(row.city, 1)'],
  ['k-means', '/*--- kind: k-means ---*/', undefined],
])('names a run of %s %j', (kind, source, name) => {
  expect(runName(kind, source)).toBe(name);
});
