import { strFromU8, unzipSync } from 'fflate';
import { buffer } from 'node:stream/consumers';
import readWorkbook from 'read-excel-file/node';
import { expect, it } from 'vitest';
import { awkwardTable, storedTable } from '../../../test/stored-tables.ts';
import { exportTable } from '../export/index.ts';
import { columnLetters, textCell } from './write-cells.ts';

const workbookOf = (table) => buffer(exportTable(table, 'xlsx'));

it('stores text as text, and as text too whatever Excel would change', async () => {
  const [{ sheet, data }] = await readWorkbook(await workbookOf(awkwardTable()));
  expect(sheet).toBe('Result');
  expect(data).toEqual([
    ['t', 'i', 'n', 'b', 'd', 'ts', 'a'],
    [
      'say "hi",\n\tZoë 😀 <&>\\',
      -7,
      0.1 + 0.2,
      true,
      new Date('2024-03-27'),
      expect.any(Date),
      '[1,null]',
    ],
    [null, null, null, null, null, null, null],
    ['=1+1', '9007199254740993', 'NaN', false, '1860-06-26', expect.any(Date), '[]'],
  ]);
  expect(Math.abs(data[1][5] - new Date('2024-03-27T02:30:00.250Z'))).toBeLessThanOrEqual(1);
});

it('escapes what XML cannot hold', () => {
  expect(textCell('A1', '\0\r_x0041_')).toContain('>_x0000_&#13;_x005F_x0041_<');
});

it('names columns as Excel does', () => {
  expect([0, 25, 26, 701, 702, 16_383].map(columnLetters)).toEqual([
    'A',
    'Z',
    'AA',
    'ZZ',
    'AAA',
    'XFD',
  ]);
});

it('goes on to a second sheet when the first is full', async () => {
  const rows = Array.from({ length: 1024 }, (_, i) => [i === 1023 ? i : null]);
  const once = storedTable({ n: 'integer' }, rows, 1024);
  const files = unzipSync(
    await workbookOf({ ...once, rows: 2 ** 20, parts: Array(1024).fill(once.parts[0]) }),
  );
  const [first, second] = [1, 2].map((n) =>
    strFromU8(files[`xl/worksheets/sheet${n}.xml`].subarray(-400)),
  );
  expect(first).toMatch(/<row r="1048576"><\/row><\/sheetData>/);
  expect(second).toMatch(
    />n<\/t>.*<row r="2"><c r="A2" s="4"><v>1023<\/v><\/c><\/row><\/sheetData>/,
  );
  expect(strFromU8(files['xl/workbook.xml'])).toContain('name="Result 2"');
});

it('refuses a cell that is too long before it writes a byte', async () => {
  const table = storedTable({ note: 'text' }, [['é'.repeat(32_767)], [null], ['x'.repeat(32_768)]]);
  await expect(exportTable(table, 'xlsx').next()).rejects.toThrow('Row 3 of the column note');
});
