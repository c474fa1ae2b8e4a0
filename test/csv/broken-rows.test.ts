import { afterAll, describe, expect, test } from 'vitest';
import { badRows, describeReading } from '../../engine/formats/csv/index.ts';
import { fileOf, open, read, removeFolder, scan } from './read.ts';

afterAll(removeFolder);

const BROKEN =
  'id,note\n1,"two\nlines"\n2,"never closed\n3,fine\n4,"closed"\n5,one,too many\n6,fine\n';

test('an unclosed quote fails with its line, even where a later quote could close it', async () => {
  await expect(read(BROKEN, {}, 8)).rejects.toThrow(
    /^Line 4 of data.csv opens a quote that is never closed:\n {2}2,"never closed\n.*bad-rows=skip. 1 more row/,
  );
});

test('too many fields fail with the line, counted across partitions and quoted line breaks', async () => {
  const text = `Title\n\nid,note\n${'1,"a\r\nb"\r\n'.repeat(20_000)}2,x,y\n`;
  await expect(read(text, {}, 7000)).rejects.toThrow(
    'Line 40004 of data.csv has too many fields: 3, where the header has 2:\n  2,x,y',
  );
});

test.each([
  'a,b\n1,2,3\n4,5\n',
  'a,b\nx,y,z\nu,v\nw,t\n',
  'a,b\nx,1,5\ny,2,5\n',
  '"a,b\n1,2\n3,4\n',
])('a fault at the top of %j is not mistaken for a title', (text) =>
  expect(read(text)).rejects.toThrow(/^Line [12] of/),
);

test('bad-rows=skip leaves broken rows out, counts them and lists them', async () => {
  const { rows, notices, reading } = await read(BROKEN, { 'bad-rows': 'skip' }, 8);
  expect(rows.map((row) => row[0])).toEqual([1, 3, 4, 6]);
  expect(notices[0].message).toMatch(/2 broken rows .*first on line 4/);
  expect(describeReading(reading).badRows).toBe(2);
  expect(Buffer.concat([...badRows(reading)]).toString()).toBe(
    'file,line,cause,text\n' +
      '"data.csv",4,"opens a quote that is never closed","2,""never closed"\n' +
      '"data.csv",7,"has too many fields: 3, where the header has 2","5,one,too many"\n',
  );
});

test('short rows are padded, with a notice', async () => {
  const { rows, notices } = await read('a,b,c\n1,2,3\n4,5\n6,7,8\n');
  expect(rows[1]).toEqual([4, 5, null]);
  expect(notices[0].message).toMatch(/1 short row .*line 3/);
});

test.each([
  ['', 'data.csv is empty'],
  ['\ufeff\n \n', 'data.csv is empty'],
  [Buffer.from([0, 1, 2, 3, 4, 5, 200, 0, 0, 7]), 'data.csv is a binary file'],
  ['%PDF-1.7\n', 'a PDF document'],
  ['<!DOCTYPE html>\n<html>', 'HTML or XML'],
])('%j is refused by name', (content, message) => expect(read(content)).rejects.toThrow(message));

test.each([
  [{ delimeter: ';' }, 'no read setting "delimeter"'],
  [{ header: 'maybe' }, 'It takes one of true, false'],
  [{ 'type.c': 'text' }, 'names no column. The columns are: a, b'],
])('the settings %j are refused', (options, message) =>
  expect(read('a,b\n1,2\n', options)).rejects.toThrow(message),
);

test('limits on columns and on the length of a field', async () => {
  await expect(open(fileOf('a,b,c\n1,2,3\n'), {}, { columns: 2 })).rejects.toThrow(
    'limit of 2 columns',
  );
  for (const length of [2000, 3_000_000]) {
    const path = fileOf(`a,b\n1,x\n2,${'x'.repeat(length)}\n3,x\n`);
    const reading = await open(path, { 'bad-rows': 'skip' }, { fieldBytes: 1024 });
    expect(() => scan(reading, 500_000)).toThrow(/Line 3 .* longer than the limit of 1 KB/);
  }
});

const remedyOf = ({ notices }, code) => notices.find((notice) => notice.code === code).remedy.read;

describe('rows between two stray quotes', () => {
  const lines = (count) => Array.from({ length: count }, (_, i) => `${i},pipe ${i},${i * 2}`);
  const fileWith = (closing, count = 40) =>
    [
      'id,item,qty',
      ...lines(count)
        .with(count - 30, '7,"valve,1')
        .with(count - 10, closing),
    ].join('\n');

  test.each([40, 30_000])('are pointed out among %i, and can be read as rows', async (count) => {
    const text = fileWith('8,pipe 12",3', count);
    const folded = await read(text, {}, 50_000);
    expect(folded.notices[0].message).toContain(
      `In 1 row (line ${count - 28} of data.csv), a quote runs on`,
    );
    expect((await read(text, remedyOf(folded, 'rows-in-quotes'))).rows).toHaveLength(count);
  });

  test('are pointed out where the quotes stand in different columns', async () => {
    expect((await read(fileWith('8,pipe,12"'))).codes).toContain('rows-in-quotes');
    await expect(read(fileWith('12",pipe,3'))).rejects.toThrow('runs on over 21 lines');
  });

  test.each(['1,"High Street 4\nLeeds, UK"', '1,"a, b\n\nc, d, e\nf"'])(
    'are not seen in %j',
    async (row) => {
      expect((await read(`id,text\n${row}\n2,x\n`)).codes).toEqual([]);
    },
  );
});

test('a row shifted by an unquoted comma can be skipped', async () => {
  const text = 'id,name,amount,note\n1,Lee,1,\n2,Smith, J,2,\n3,Kim,3,ok\n';
  for (const options of [
    remedyOf(await read(text), 'empty-fields-dropped'),
    { 'bad-rows': 'skip' },
  ]) {
    const { rows, reading } = await read(text, options);
    expect(rows.map((row) => row[2])).toEqual([1, 3]);
    expect(Buffer.concat([...badRows(reading)]).toString()).toContain('2,Smith, J,2,');
  }
  expect((await read('a,b\n1,2\n3,4,\n5,6\n', { 'bad-rows': 'skip' })).rows).toHaveLength(3);
  await expect(read(`${text}4,a,b,c,d\n`, { 'long-rows': 'skip' })).rejects.toThrow('Line 5');
});

test.each([
  ['13.02.2024', '31.02.2024', 3],
  ['02/13/2024', '02/31/2024', 30_000],
])('among dates like %s, %s can be missing, skipped or text', async (good, bad, count) => {
  const path = fileOf(`day,n\n${`${good},1\n`.repeat(count)}${bad},2\n${good},3\n`);
  const given = { 'type.day': 'date' };
  const tableWith = async (more, names?) =>
    scan(await open(path, { ...given, ...more }), 100_000, names);
  const { offer, message } = await tableWith({}).catch((error) => error);
  expect(message).toContain(`Line ${count + 2} of data.csv has "${bad}" in day`);
  const [missing, skip, text] = offer.remedies.map((remedy) => remedy.read);

  expect((await tableWith(missing)).rows.slice(-2)).toEqual([
    [null, 2],
    ['2024-02-13', 3],
  ]);
  expect((await tableWith(text)).rows.at(-2)).toEqual([bad, 2]);
  const skipped = await tableWith(skip);
  expect(skipped.rows.slice(-2)).toEqual([
    ['2024-02-13', 1],
    ['2024-02-13', 3],
  ]);
  expect(Buffer.concat([...badRows(skipped.reading)]).toString()).toContain('which is not a date');
  // The rows are the same whichever columns are read.
  expect((await tableWith({ 'bad-rows': 'skip' }, ['n'])).rows).toHaveLength(count + 1);
});

test('broken rows are counted over all files', async () => {
  const paths = [1, 2, 3, 4].map((count) =>
    fileOf(`a,b\n1,2\n3,4\n${'5,6,7\n8,9\n'.repeat(count)}`, `${count}.csv`),
  );
  await expect(open(paths).then((reading) => scan(reading))).rejects.toThrow(
    '9 more rows are broken, in 4 files in all.',
  );
  const { notices } = scan(await open(paths, { 'bad-rows': 'skip' }));
  expect(notices[0].message).toMatch(/^Skipped 10 broken rows .*in 4 files/);
});
