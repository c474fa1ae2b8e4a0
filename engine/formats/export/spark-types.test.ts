import { buffer, text } from 'node:stream/consumers';
import { strFromU8, unzipSync } from 'fflate';
import { expect, it } from 'vitest';
import { sparkTypesTable } from '../../../test/stored-tables.ts';
import { batchCells, readBatches } from '../../library.ts';
import { exportTable } from './index.ts';

const ROW = [
  -10.5,
  '100000000000000000000.01',
  1.1,
  '/wA=',
  '01:00:00.5',
  "INTERVAL '1' DAY",
  { x: 1, tags: [['a']] },
  { '1970-01-02': 0.5 },
];

it('JSON has each value as a cell', async () => {
  const { rows } = JSON.parse(await text(exportTable(sparkTypesTable(), 'json')));
  expect(rows).toEqual([ROW, ROW.map(() => null)]);
});

it('CSV has all the places of a decimal, and nested values as JSON', async () => {
  const [, first, second] = (await text(exportTable(sparkTypesTable(), 'csv'))).split(/\r?\n/);
  expect(first).toBe(
    `-10.50,100000000000000000000.01,1.1,/wA=,01:00:00.5,INTERVAL '1' DAY,"{""x"":1,""tags"":[[""a""]]}","{""1970-01-02"":0.5}"`,
  );
  expect(second).toBe(',,,,,,,');
});

it('a workbook has a decimal as a number only if Excel would keep its digits', async () => {
  const sheet = strFromU8(
    unzipSync(await buffer(exportTable(sparkTypesTable(), 'xlsx')))['xl/worksheets/sheet1.xml'],
  );
  expect(sheet).toContain('<v>-10.5</v>');
  expect(sheet).toContain('>100000000000000000000.01</t>');
  expect(sheet).toContain('>{"1970-01-02":0.5}</t>');
});

it('the library gives decimals as doubles, and their cells exactly', () => {
  const table = sparkTypesTable();
  const [batch] = readBatches(table);
  expect(batch.columns[0]).toMatchObject({ kind: 'double', values: new Float64Array([-10.5, 0]) });
  expect(batchCells(batch, table.fields)[0]).toEqual(ROW);
});
