import { unzipSync } from 'fflate';
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buffer, json, text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { awkwardTable, storedTable, testFolder } from '../../../test/stored-tables.ts';
import { exportInThread, exportTable, renderTable, writeParts } from './index.ts';

const csvOf = (table, options?) => text(exportTable(table, 'csv', options));

describe('CSV', () => {
  it('writes every type', async () => {
    expect(await csvOf(awkwardTable())).toBe(
      't,i,n,b,d,ts,a\n' +
        '"say ""hi"",\n\tZoë 😀 <&>\\",-7,0.30000000000000004,true,2024-03-27,2024-03-27 02:30:00.25,"[1,null]"\n' +
        ',,,,,,\n' +
        "'=1+1,9007199254740993,NaN,false,1860-06-26,1969-12-31 23:59:59.999999,[]\n",
    );
  });

  it('tells empty text from missing text, and writes no blank line', async () => {
    expect(await csvOf(storedTable({ a: 'text', b: 'text' }, [['', null]]))).toBe('a,b\n"",\n');
    expect(await csvOf(storedTable({ a: 'integer' }, [[null]]))).toBe('a\n""\n');
  });

  it.each([
    ['=SUM(A1)', "'=SUM(A1)"],
    ['+cmd|x', "'+cmd|x"],
    ['-2+3', "'-2+3"],
    ['@A1', "'@A1"],
    ['\t=1', "'\t=1"],
    ['  =1', "'  =1"],
    ['＝1', "'＝1"],
    ['=f("a",1)', '"\'=f(""a"",1)"'],
    ['-12.5', '-12.5'],
    ['-', '-'],
    ['a=b', 'a=b'],
  ])('writes the cell and header %j as %j', async (value, written) => {
    const table = storedTable({ [value]: 'text', n: 'number' }, [[value, -1]]);
    expect(await csvOf(table)).toBe(`${written},n\n${written},-1\n`);
    expect(await csvOf(table, { raw: true })).not.toContain("'");
  });
});

describe('JSON', () => {
  it('writes every type, and the notices', async () => {
    const notices = [{ code: 'example', message: 'Take care.' }];
    const table = awkwardTable();
    expect(await json(exportTable(table, 'json', { notices }))).toEqual({
      columns: table.fields,
      rows: [
        [
          'say "hi",\n\tZoë 😀 <&>\\',
          -7,
          0.1 + 0.2,
          true,
          '2024-03-27',
          '2024-03-27 02:30:00.25',
          [1, null],
        ],
        [null, null, null, null, null, null, null],
        ['=1+1', '9007199254740993', 'NaN', false, '1860-06-26', '1969-12-31 23:59:59.999999', []],
      ],
      notices,
    });
  });

  it('takes no rows, and text that outgrows a chunk once escaped', async () => {
    const rowsOf = async (rows) =>
      (await json(exportTable(storedTable({ t: 'text' }, rows), 'json'))).rows;
    expect(await rowsOf([])).toEqual([]);
    const long = [['\0'.repeat(1e6)], ['x']];
    expect(await rowsOf(long)).toEqual(long);
  });
});

describe('parts', () => {
  const inTwoParts = () => {
    const table = storedTable({ k: 'text', n: 'integer' }, [
      ['a\tb\n\\', 1],
      ['"c"', null],
      ['=d', 3],
    ]);
    return { ...table, parts: table.parts[0].map((block) => [block]) };
  };
  const FILES = {
    _SUCCESS: '',
    'part-r-00000': 'a\\tb\\n\\\\\t1\n"c"\t\n',
    'part-r-00001': '=d\t3\n',
  };

  it('are a folder with one line for each row, which is never overwritten', async () => {
    const folder = join(testFolder(), 'out');
    await writeParts(inTwoParts(), folder);
    await expect(writeParts(awkwardTable(), folder)).rejects.toThrow('already exists');
    const read = (name) => [name, readFileSync(join(folder, name), 'utf8')];
    expect(Object.fromEntries(readdirSync(folder).map(read))).toEqual(FILES);
  });

  it('stream as a zip', async () => {
    const files = Object.entries(unzipSync(await buffer(exportTable(inTwoParts(), 'parts'))));
    const read = ([name, bytes]) => [name, Buffer.from(bytes).toString()];
    expect(Object.fromEntries(files.map(read))).toEqual(FILES);
  });

  it('leave nothing behind when they fail', async () => {
    const [table, parent] = [inTwoParts(), testFolder()];
    rmSync(join(table.folder, 'part-0.columns'));
    await expect(writeParts(table, join(parent, 'out'))).rejects.toThrow('ENOENT');
    await expect(buffer(exportTable(table, 'parts'))).rejects.toThrow('ENOENT');
    expect(readdirSync(parent)).toEqual([]);
  });
});

describe('threads', () => {
  const rows = Array.from({ length: 20_000 }, (_, i) => [i, `row ${i}`]);
  const large = () => storedTable({ i: 'integer', t: 'text' }, rows, 3000);

  it.each(['csv', 'json', 'parquet', 'xlsx', 'parts'])('give the same %s', async (format) => {
    const table = large();
    const here = await buffer(exportTable(table, format));
    expect((await buffer(exportInThread(table, format))).equals(here)).toBe(true);
  });

  it('keep the order of rows when several encode', async () => {
    const once = large();
    const table = { ...once, rows: once.rows * 80, parts: Array(80).fill(once.parts[0]) };
    const [one, two] = [1, 2].map((threads) => buffer(exportTable(table, 'csv', { threads })));
    expect((await two).equals(await one)).toBe(true);
  });

  it('pass on a refusal', async () => {
    const table = storedTable({ t: 'text' }, [['x'.repeat(70_000)]]);
    await expect(buffer(exportInThread(table, 'xlsx'))).rejects.toMatchObject({
      code: 'limit-exceeded',
    });
  });
});

it('aligns a table for a terminal, and spells out what a terminal would obey', () => {
  const rows = [
    ['東京', 0.1 + 0.2],
    ['\x1b[2J\n', null],
    ['left out', 1],
  ];
  expect(renderTable(storedTable({ city: 'text', total: 'number' }, rows), 2).split('\n')).toEqual([
    'city         total',
    '───────────  ─────',
    '東京           0.3',
    '\\u001b[2J\\n   NULL',
    '(first 2 of 3 rows)',
    '',
  ]);
});
