import { afterAll, expect, test } from 'vitest';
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
  ['[{"a": 1, "b": 2}]', 'is JSON'],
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
