import { afterAll, expect, test } from 'vitest';
import { read, removeFolder } from './read.ts';

afterAll(removeFolder);

// prettier-ignore
test.each([
  ['bars', 'a|b\nx, y|1\n', [['x, y', 1]]],
  ['tabs around commas and semicolons', 'a\tb\nx, y; z\t1\n', [['x, y; z', 1]]],
  ['commas around lists', 'id,tags\n1,a|b|c\n2,d|e|f\n', [[1, 'a|b|c'], [2, 'd|e|f']]],
  ['commas around semicolons', 'id,to\n1,a;b\n2,c;d\n', [[1, 'a;b'], [2, 'c;d']]],
  ['semicolons and decimal commas, no header', '1,5;2,5\n3,5;4,25\n', [[1.5, 2.5], [3.5, 4.25]]],
  ['semicolons with commas in the header too', 'Name, Vorname;Betrag, netto\nOtt, Eva;1,5\n', [['Ott, Eva', 1.5]]],
  ['single spaces', '1 oak 2.5\n2 elm 3\n', [[1, 'oak', 2.5], [2, 'elm', 3]]],
  ['spaces between small numbers', 'width height\n100 200\n300 400\n', [[100, 200], [300, 400]]],
  ['spaces and quotes', 'n name\n1 "red oak"\n2 "elm"\n', [[1, 'red oak'], [2, 'elm']]],
  ['columns lined up with spaces', ' n  tree   h\n 1  oak    2.5\n10  larch 13\n', [[1, 'oak', 2.5], [10, 'larch', 13]]],
  ['a space after each comma', 'a, b, c\n1, "x, y", z\n2, w, v\n', [[1, 'x, y', 'z'], [2, 'w', 'v']]],
  ['a sep= line', 'sep=|\na|b\n1,5|x;y\n', [[1.5, 'x;y']]],
  ['mixed line ends', 'a,b\r\n1,x\n2,y\r3,z', [[1, 'x'], [2, 'y'], [3, 'z']]],
  ['doubled carriage returns', 'a,b\r\r\n1,x\r\r\n2,y\r\r\n', [[1, 'x'], [2, 'y']]],
  ['an end-of-file mark', 'a,b\r\n1,2\r\n\x1a', [[1, 2]]],
  ['single quotes', "a,b\n1,'x, y'\n2,'it''s'\n", [[1, 'x, y'], [2, "it's"]]],
  ['apostrophes', "a,b\n1,'tis\n2,O'Neil\n3,'90s\n", [[1, "'tis"], [2, "O'Neil"], [3, "'90s"]]],
  ['backslash escapes', 'a,b\n1,"say \\"hi\\", go"\n2,"c:\\\\"\n', [[1, 'say "hi", go'], [2, 'c:\\']]],
  ['escaped delimiters', 'a,b\n1,x\\, y\n2,z\n', [[1, 'x, y'], [2, 'z']]],
  ['backslashes that are text', 'a,b\n"C:\\dir\\",1\nD:\\,2\n"\\\\host",3\n', [['C:\\dir\\', 1], ['D:\\', 2], ['\\\\host', 3]]],
  ['inch marks', 'a,b\n3" pipe,1\n"x, y",2\n12"",3\n', [['3" pipe', 1], ['x, y', 2], ['12""', 3]]],
  ['quotes that nobody escaped', 'a,b\n"a "b" c",1\n"Big" Joe,2\n', [['a "b" c', 1], ['"Big" Joe', 2]]],
  ['a quoted empty cell', 'a,b\n"",1\nx,""\n', [[null, 1], ['x', null]]],
  ['a delimiter after every line', 'a;b;\n1;x;\n2;y;\n', [[1, 'x'], [2, 'y']]],
  ['a delimiter after rows only', 'a,b\n1,x,\n2,y,\n', [[1, 'x'], [2, 'y']]],
  ['a delimiter after the header only', 'a,b,\n1,x\n2,y\n', [[1, 'x'], [2, 'y']]],
  ['one column of names', 'full name\nAda Byron\nAlan Turing\n', [['Ada Byron'], ['Alan Turing']]],
  ['one column with commas', 'name\nByron, Ada\nTuring, Alan\n', [['Byron, Ada'], ['Turing, Alan']]],
  ['one column with the odd comma', 'note\nfine\nlate, wet\nfine\nlost\n', [['fine'], ['late, wet'], ['fine'], ['lost']]],
  ['one column of decimal commas', 'Betrag\n1,5\n20,25\n3\n', [[1.5], [20.25], [3]]],
  ['one column of times', 'logged at\n2024-03-27 10:00\n2024-03-28 11:30\n', [['2024-03-27 10:00:00'], ['2024-03-28 11:30:00']]],
  ['one column of addresses', 'address\n12 High St\n14 Mill Rd\n', [['12 High St'], ['14 Mill Rd']]],
  ['one column with a gap', 'n\n1\n\n3\n\n', [[1], [null], [3]]],
])('%s', async (_, text, rows) => {
  expect((await read(text, {}, 5)).rows).toEqual(rows);
});

const filler = (count) => Array.from({ length: count }, (_, i) => `${i},"plain, text"\n`).join('');

test('backslash escapes that first appear at the end apply to the whole file', async () => {
  const { rows } = await read(`a,b\n${filler(9000)}7,"say \\"hi\\", go"\n`, {}, 20_000);
  expect(rows.at(-1)).toEqual([7, 'say "hi", go']);
});

test('a value in an unnamed last column is not lost, however late it comes', async () => {
  const { names, rows } = await read(`a,b,\n${filler(9000).replaceAll('\n', ',\n')}7,x,late\n`);
  expect([names, rows.at(-1)]).toEqual([
    ['a', 'b', 'column_3'],
    [7, 'x', 'late'],
  ]);
});

test('spaces around some text are kept, with a notice that offers to trim them', async () => {
  const text = 'city,n\nOslo,1\n Oslo ,2\n';
  const { rows, notices } = await read(text);
  expect(rows[1][0]).toBe(' Oslo ');
  expect((await read(text, notices[0].remedy.read)).rows[1][0]).toBe('Oslo');
});

test('format=lines keeps every line as it is', async () => {
  const { names, rows } = await read('\ufeffa,"b\r\n\n 12 \rlast', { format: 'lines' }, 3);
  expect([names, rows.flat()]).toEqual([['line'], ['a,"b', '', ' 12 ', 'last']]);
});
