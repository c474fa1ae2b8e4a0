import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { describeReading } from '../../engine/formats/csv/index.ts';
import { fileOf, folder, open, read, removeFolder, scan } from './read.ts';
import { workbookOf, zipOf } from './workbooks.ts';

afterAll(removeFolder);

function folderOf(files) {
  const root = mkdtempSync(join(folder, 'table-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), content);
  }
  return root;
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

const MONTHS = {
  'jan.csv': 'date,amount\n2024-01-01,1\n2024-01-02,2\nTotal,3\n',
  'feb.csv': 'date,amount\n2024-02-01,10\n2024-02-02,20\nTotal,31\n',
  'mar.csv': 'date,amount\n2024-03-01,100\n2024-03-02,200\n',
};
const sumOf = ({ rows }) => rows.reduce((sum, row) => sum + row[1], 0);

test('a remedy or a setting for one file leaves the others alone', async () => {
  const months = folderOf(MONTHS);
  const { remedy, message } = scan(await open(months)).notices.find(
    ({ code }) => code === 'totals-kept',
  );
  expect(message).toMatch(/To leave it out, set footer@feb.csv=1.$/);
  expect(sumOf(scan(await open(months, remedy.read)))).toBe(333);

  const titled = folderOf({ ...MONTHS, 'feb.csv': 'x,y\ndate,amount\n2024-02-01,30\n' });
  const table = scan(await open(titled, { 'skip@feb.csv': '1' }));
  expect(sumOf(table)).toBe(333);
  expect(describeReading(table.reading).files.map(({ layout }) => layout.skip)).toEqual([
    '1',
    '0',
    '0',
  ]);
  await expect(open(months, { 'skip@may.csv': '1' })).rejects.toThrow('names no file');
  await expect(open(months, { 'dates@feb.csv': 'dmy' })).rejects.toThrow('cannot be given for one');
});

test('one remedy mends many like files, and files of one name are told apart', async () => {
  const paths = [...Array(5).fill(MONTHS['feb.csv']), MONTHS['mar.csv']].map((text) =>
    fileOf(text),
  );
  const [notice, ...others] = scan(await open(paths)).notices.filter(
    ({ code }) => code === 'totals-kept',
  );
  expect([others, notice.message]).toEqual([[], expect.stringContaining('4 more files')]);
  expect(sumOf(scan(await open(paths, notice.remedy.read)))).toBe(450);
});

test('what a folder holds beside its table is listed, and each file can be taken or left', async () => {
  const root = folderOf({
    'jan.txt': 'n\n1\n',
    'feb.txt': 'n\n2\n',
    '_mar.txt': 'n\n4\n',
    'README.txt': 'About\nthese\n',
    'apr.txt': '\ufeff\r\n',
    _SUCCESS: '',
  });
  const { rows, notices, reading } = scan(await open(root));
  expect(rows.flat()).toEqual([2, 1]);
  expect(describeReading(reading).leftOut.map(({ name, reason }) => `${name} ${reason}`)).toEqual([
    'README.txt notes',
    '_SUCCESS marker',
    '_mar.txt underscore',
    'apr.txt empty',
  ]);
  expect(notices.map(({ message }) => message).join()).toMatch(/_mar.txt.*README.txt.*apr.txt/);
  const read = { ...notices[0].remedy.read, 'include@feb.txt': 'false' };
  expect(scan(await open(root, read)).rows.flat()).toEqual([4, 1]);
});

test('a file that is refused can be left out of its table', async () => {
  const root = folderOf({
    'a.csv': 'n\n1\n',
    'b.csv': '%PDF-1.7\n',
    'c.xlsx': workbookOf({ Blank: [] }),
  });
  const { message, offer } = await open(root).catch((error) => error);
  expect(message).toMatch(/b.csv is a PDF.*set include@b.csv=false/);
  expect(scan(await open(root, offer.remedies[0].read)).rows).toEqual([[1]]);
});

test('each workbook has a sheet of its own', async () => {
  const book = (first) => workbookOf({ Plan: [['n'], [first]], Actual: [['n'], [first + 1]] });
  const root = folderOf({ 'a.xlsx': book(1), 'b.xlsx': book(10) });
  expect(scan(await open(root, { 'sheet@b.xlsx': 'Actual' })).rows.flat()).toEqual([1, 11]);
});
