import { expect, it } from 'vitest';
import { tableText } from './table-text.ts';

const fields = [
  { name: '=first_name', type: 'text' },
  { name: 'n', type: 'number' },
];
const rows = [
  ['=1+1', -1234.56789],
  ['a\t"b"\n|<i>', null],
];

it('pastes into a spreadsheet cell by cell, and formulas stay text', () => {
  expect(tableText('spreadsheet', fields, rows, true)).toBe(
    `'=first_name\tn\n'=1+1\t-1234.56789\n"a\t""b""\n|<i>"\t`,
  );
});

it('writes Markdown in which text stays text', () => {
  expect(tableText('markdown', fields, rows, false)).toBe(
    '| =first_name | n |\n| --- | --: |\n| =1+1 | -1234.56789 |\n| a\t"b"<br>\\|\\<i\\> |  |\n',
  );
});
