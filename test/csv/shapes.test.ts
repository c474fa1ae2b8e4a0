import { afterAll, expect, test } from 'vitest';
import { fileOf, open, read, removeFolder, scan } from './read.ts';

afterAll(removeFolder);

const TABLE = 'day,payee,amount\n2024-03-01,Baker,-4.5\n2024-03-02,Salary,900\n';
const ROWS = [
  ['2024-03-01', 'Baker', -4.5],
  ['2024-03-02', 'Salary', 900],
];
const details = Array.from({ length: 14 }, (_, i) => `Detail ${i}:,${i}\n`).join('');

// prettier-ignore
test.each([
  ['a title', `Statement\n${TABLE}`, 'titles-skipped'],
  ['a title with commas', `Smith, Jones, Brown, and sons\n\n${TABLE}`, 'titles-skipped'],
  ['titles padded by a spreadsheet', `Statement,,\nMarch 2024,,\n,,\n${TABLE}`, 'titles-skipped'],
  ['account details', `Account:,12345678\nBalance:,895.5\n${TABLE}`, 'titles-skipped'],
  ['more details than rows', `${details}\n${TABLE}`, 'titles-skipped'],
  ['padded details', `Owner,Ada Byron,\nCurrency,EUR,\n,,\n${TABLE}`, 'titles-skipped'],
  ['a summary above the table', `Opening,Closing\n0,895.5\n\n${TABLE}`, 'titles-skipped'],
  ['comments', `# made by a logger, v2, beta\n#\n${TABLE}`, 'titles-skipped'],
  ['group names above the header', `When,What,\n${TABLE}`, 'titles-skipped'],
  ['a full row of group names', `When,What,What\n${TABLE}`, 'titles-skipped'],
  ['a row of units', TABLE.replace('\n', '\n,,(EUR)\n'), 'units-skipped'],
  ['units, with dashes for none', TABLE.replace('\n', '\n-,-,$\n'), 'units-skipped'],
  ['blank lines inside', TABLE.replace('4.5\n', '4.5\n\n  \n'), 'empty-rows-skipped'],
  ['rows of bare delimiters', `${TABLE},,\n,,\n`, 'empty-rows-skipped'],
  ['a totals row', `${TABLE}Total,,895.50\n`, 'totals-skipped'],
  ['a totals row after a gap', `${TABLE},,\n,Gesamtsumme:,895.50\n,,\n`, 'totals-skipped'],
  ['totals and an average', `${TABLE}Total,,895.5\nAverage,,447.75\n`, 'totals-skipped'],
  ['totals without a label', `${TABLE},,895.5\n`, 'totals-skipped'],
  ['notes below', `${TABLE}\nFigures are provisional\nSource: the bank, 2024\n`, 'footer-skipped'],
  ['padded notes below', `${TABLE},,\nAll amounts in euros,,\n`, 'footer-skipped'],
  ['a row count below', `${TABLE}(2 rows)\n`, 'footer-skipped'],
  ['totals, then a note', `${TABLE}Total,,895.5\n\nSource: the bank\n`, 'footer-skipped totals-skipped'],
  ['a code fence', `\`\`\`csv\n${TABLE}\`\`\`\n`, 'titles-skipped footer-skipped'],
  ['blank lines around', `\n\n${TABLE}\n\n`, ''],
  ['padded names', TABLE.replace('day,payee', '" day ",payee '), ''],
])('%s', async (_, text, codes) => {
  const table = await read(text, {}, 16);
  expect([table.names, table.rows]).toEqual([['day', 'payee', 'amount'], ROWS]);
  expect(table.codes.join(' ')).toBe(codes);
});

// prettier-ignore
test.each([
  ['years', 'country,2019,2020\nPeru,5,6\nChad,7,8\n', ['country', '2019', '2020']],
  ['one year', 'country,2020\nPeru,5\nChad,7\n', ['country', '2020']],
  ['dates', 'region,1/22/20,1/23/20\nWest,5,6\n', ['region', '1/22/20', '1/23/20']],
  ['an unnamed index', ',a,b\n0,x,y\n1,z,w\n', ['column_1', 'a', 'b']],
  ['numbered columns', ',0,1\n0,5,6\n1,7,8\n', ['column_1', '0', '1']],
  ['row names left out by R', '"a" "b"\n"r1" 1 2\n"r2" 3 4\n', ['column_1', 'a', 'b']],
  ['only text', 'name,city\nAda,Paris\nBo,Rome\n', ['name', 'city']],
  ['a hash for a name', '#,name\n1,Ada\n2,Bo\n', ['#', 'name']],
  ['a name that starts like a comment', '# of rooms,street\n1,High\n2,Mill\n', ['# of rooms', 'street']],
  ['repeated names', 'a,A,a_2,\n1,2,3,4\n', ['a', 'A_3', 'a_2', 'column_4']],
  ['a line break in a name', '"unit\nprice",n\n1,2\n', ['unit price', 'n']],
  ['nothing below it', 'id,total\n', ['id', 'total']],
  ['a title and nothing below', 'Report\n\nid,day,total\n', ['id', 'day', 'total']],
  ['two columns below two-column details', 'Report,Sales\nYear,2024\n\nitem,amount\nnut,1\nbolt,2\nrope,3\n', ['item', 'amount']],
  ['a gap and a word in the data', 'item,amount\nnut,1\nbolt,2\n\nrope,pending\nhook,3\n', ['item', 'amount']],
  ['mostly short rows', 'a,b,c,d\n1,2\n3,4\n5,6,7,8\n', ['a', 'b', 'c', 'd']],
  ['a title over one column', 'Sales report\n\namount\n5\n6\n', ['amount']],
  ['comments among spaces', '# a logger\n# year and mean\n1958 3 315.7\n1958 4 317.4\n', ['column_1', 'column_2', 'column_3']],
  ['numbers only', '1,2\n3,4\n', ['column_1', 'column_2']],
  ['a missing word first', 'x,NA\ny,4\nz,5\n', ['column_1', 'column_2']],
  ['text that repeats below', 'Ada,red\nBo,blue\nCy,red\n', ['column_1', 'column_2']],
  ['a title and no header', 'Readings\n1,2.5\n2,3.5\n', ['column_1', 'column_2']],
])('the header, given %s', async (_, text, names) => {
  expect((await read(text)).names).toEqual(names);
});

test('a header that looks like its rows is taken with a notice', async () => {
  expect((await read('Ada,Paris\nBo,Rome\n')).codes).toEqual(['header-assumed']);
});

test.each([
  ['a company called Total', 'firm,sales\nShell,5\nEni,7\nTotal,9\n', ['totals-kept']],
  ['a last row called Mean', 'grade,n\nKind,5\nFair,7\nMean,6\n', []],
  ['a sum by chance', 'firm,sales\nShell,5\nEni,7\nBP,12\n', []],
  ['a last row without a name', 'firm,sales\nShell,5\nEni,7\n,9\n', []],
  ['a short last row', 'firm,sales,staff\nShell,5,1\nEni,7,2\nBP\n', ['short-rows-padded']],
  ['a last row with one value', 'firm,sales,staff\nShell,5,1\nEni,7,2\nSource Energy,,\n', []],
])('%s is data', async (_, text, codes) => {
  const table = await read(text);
  expect([table.rows.length, table.codes]).toEqual([3, codes]);
});

test('totals are checked against the whole file, whichever columns are asked for', async () => {
  const body = Array.from({ length: 20_000 }, (_, i) => `${i},shop,0.10\n`).join('');
  const count = async (total) => {
    const reading = await open(fileOf(`id,place,amount\n${body}Total,,${total}\n`));
    return scan(reading, 50_000, ['place']).rows.length;
  };
  expect([await count('2000.00'), await count('2100.00')]).toEqual([20_000, 20_001]);
});

test.each([
  [`Statement\n${TABLE}`, 4],
  [`${TABLE}Total,,895.5\n`, 3],
  [`${TABLE}\nSource: the bank\n`, 3],
  [TABLE.replace('4.5\n', '4.5\n,,\n'), 3],
  [TABLE.replace('\n', '\n,,(EUR)\n'), 3],
])('the remedy keeps what was skipped from %j', async (text, rows) => {
  const [notice] = (await read(text)).notices;
  expect((await read(text, notice.remedy.read)).rows).toHaveLength(rows);
});

test('skip and footer count lines', async () => {
  const table = await read(`x,y,z\n\n${TABLE}1,2,3\n4,5,6\n`, { skip: '2', footer: '2' });
  expect([table.rows, table.codes]).toEqual([ROWS, []]);
});
