import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { afterAll, expect, test } from 'vitest';
import { describeReading } from '../../engine/formats/csv/index.ts';
import { fileOf, folder, open, read, removeFolder, scan } from './read.ts';

afterAll(removeFolder);

function folderOf(files) {
  const root = mkdtempSync(join(folder, 'table-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
}

const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, strToU8(text)])));

function cellXml(cell, column, row) {
  const at = `r="${'ABCDEF'[column]}${row + 1}"`;
  if (cell === null) return '';
  if (typeof cell === 'string') return `<c ${at} t="inlineStr"><is><t>${cell}</t></is></c>`;
  if (typeof cell === 'boolean') return `<c ${at} t="b"><v>${+cell}</v></c>`;
  if (cell.error) return `<c ${at} t="e"><v>${cell.error}</v></c>`;
  return cell.serial ? `<c ${at} s="1"><v>${cell.serial}</v></c>` : `<c ${at}><v>${cell}</v></c>`;
}

function workbookOf(sheets) {
  const each = (write) => Object.keys(sheets).map(write).join('');
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const rowXml = (cells, row) =>
    `<row r="${row + 1}">${cells.map((cell, i) => cellXml(cell, i, row)).join('')}</row>`;
  const parts = Object.values(sheets).map((rows, i) => [
    `xl/worksheets/sheet${i}.xml`,
    `<worksheet><sheetData>${rows.map(rowXml).join('')}</sheetData></worksheet>`,
  ]);
  return zipOf({
    'xl/workbook.xml': `<workbook xmlns:r="${type}"><sheets>${each((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="r${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Type="${type}/worksheet" Target="worksheets/sheet${i}.xml"/>`)}<Relationship Id="s" Type="${type}/styles" Target="styles.xml"/></Relationships>`,
    'xl/styles.xml':
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>',
    ...Object.fromEntries(parts),
  });
}

test('gzip is known by its content, and may have several members', async () => {
  const packed = Buffer.concat([gzipSync('a;b\n1;2,5\n'), gzipSync('3;4\n')]);
  expect((await read(packed)).rows).toEqual([
    [1, 2.5],
    [3, 4],
  ]);
  await expect(read(packed.subarray(0, 20))).rejects.toThrow('damaged or cut-off gzip');
});

test('nothing inflates past the limit', async () => {
  const text = 'a,b\n'.repeat(10_000);
  for (const packed of [gzipSync(text), zipOf({ 'a.csv': text }), workbookOf({ One: [[text]] })]) {
    await expect(open(fileOf(packed), {}, { inflatedBytes: 2048 })).rejects.toThrow(
      'limit of 2 KB',
    );
  }
});

test('files are matched by column name, each in its own dialect', async () => {
  const paths = [
    fileOf('id,Price\n1,2.5\n'),
    fileOf(gzipSync('price;note;id\r\n3,5;x;2\r\n')),
    fileOf(''),
  ];
  const { names, rows, codes } = scan(await open(paths));
  expect(names).toEqual(['id', 'Price', 'note']);
  expect(rows).toEqual([
    [1, 2.5, null],
    [2, 3.5, 'x'],
  ]);
  expect(codes).toEqual(['files-skipped', 'columns-absent']);
});

test('one file widens a column, or proves its date order, for all', async () => {
  const { rows, codes } = scan(
    await open([fileOf('d,n\n02/03/2024,1\n'), fileOf('d,n\n13/03/2024,007\n')]),
  );
  expect([rows, codes]).toEqual([
    [
      ['2024-03-02', '1'],
      ['2024-03-13', '007'],
    ],
    [],
  ]);
});

test('a folder is read in natural order, without its marker files', async () => {
  const files = {
    '10.csv': 'n\n10\n',
    '2.csv': 'n\n2\n',
    'later/1.csv': 'n\n11\n',
    _SUCCESS: '',
    '.2.csv.crc': '\0',
    'logo.png': '\0',
  };
  const { rows, notices } = scan(await open(folderOf(files)));
  expect(rows.flat()).toEqual([2, 10, 11]);
  expect(notices[0].message).toContain('logo.png');
  await expect(open(folderOf({}))).rejects.toThrow('holds no data files');
});

test('pieces without a header take the first one', async () => {
  const { names, rows } = scan(
    await open(folderOf({ 'part-0': 'tree,n\noak,1\n', 'part-1': 'elm,2\nash,3\n' })),
  );
  expect([names, rows.length]).toEqual([['tree', 'n'], 3]);
});

test('a zip archive is read like a folder', async () => {
  const archive = zipOf({ 'b.csv': 'n\n2\n', 'a.csv': 'n\n1\n', '__MACOSX/._a.csv': '\0' });
  expect((await read(archive)).rows.flat()).toEqual([1, 2]);
});

const WORKBOOK = workbookOf({
  Blank: [],
  Sales: [
    ['Sales report'],
    [],
    ['code', 'amount', 'day', 'at', 'paid', 'note'],
    ['007', 1.234, { serial: 45378 }, { serial: 45378.104166666664 }, true, 'a, "b"'],
    ['012', '0.30000000000000004', { serial: 45379 }, { serial: 45379 }, false, null],
  ],
  Staff: [['n'], [1], [{ error: '#DIV/0!' }], [2]],
});

test("a workbook's first sheet with anything in it is read, and the others are offered", async () => {
  const { rows, codes, reading } = await read(WORKBOOK);
  expect(rows).toEqual([
    ['007', 1.234, '2024-03-27', '2024-03-27 02:30:00', true, 'a, "b"'],
    ['012', 0.1 + 0.2, '2024-03-28', '2024-03-28 00:00:00', false, null],
  ]);
  expect(codes).toEqual(['sheet-chosen', 'titles-skipped']);
  const [sheet] = describeReading(reading).settings;
  expect(sheet.choices.map((choice) => choice.value)).toEqual(['Sales', 'Staff']);
});

test('a sheet is chosen by name or number', async () => {
  expect((await read(WORKBOOK, { sheet: 'staff' })).rows.flat()).toEqual([1, null, 2]);
  expect((await read(WORKBOOK, { sheet: '3' })).names).toEqual(['n']);
  await expect(read(WORKBOOK, { sheet: 'Costs' })).rejects.toThrow(
    'Its sheets are: Blank, Sales, Staff',
  );
  await expect(read(WORKBOOK.subarray(0, 300))).rejects.toThrow('damaged XLSX');
});
