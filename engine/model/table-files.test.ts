import { expect, it } from 'vitest';
import { tableFiles } from './table-files.ts';

it.each([
  [['a.csv', 'b.txt', 'c.parquet', 'd.json'], 'a.csv'],
  [['b.txt', 'c.parquet', 'd.json'], 'b.txt'],
  [['_SUCCESS', 'README.txt', 'c.snappy.parquet', 'd.json.gz'], 'c.snappy.parquet'],
  [['d.json', 'e.png'], 'd.json'],
])('of %j, reads %s', (names, taken) => {
  expect(tableFiles(names).taken).toEqual([taken]);
});
