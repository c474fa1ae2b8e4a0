// The fixture is what LibreOffice 7.4 wrote for the flat document beside it:
//   soffice --headless --convert-to xlsx libreoffice.fods
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { open, removeFolder, scan } from './read.ts';

afterAll(removeFolder);

const sheet = async (options?) =>
  scan(await open(fileURLToPath(new URL('fixtures/libreoffice.xlsx', import.meta.url)), options));

test('a workbook that LibreOffice wrote keeps every kind of cell', async () => {
  const { names, rows, codes } = await sheet();
  expect(names).toEqual([
    'region',
    'code',
    'amount',
    'share',
    'day',
    'at',
    'starts',
    'worked',
    'paid',
    'double',
    'note',
  ]);
  expect(rows).toEqual([
    [
      'Nord',
      '4.10',
      1234.5,
      0.125,
      '2024-03-27',
      '2024-03-27 02:30:00',
      '09:05:00',
      37.5,
      true,
      2469,
      'Köln & "Bonn"',
    ],
    [
      'Nord',
      '4.1',
      -0.001,
      1,
      '1899-06-01',
      '1999-12-31 23:59:59',
      '13:15:30',
      0.75,
      false,
      null,
      'two\nlines',
    ],
  ]);
  expect(codes).toEqual([
    'sheet-chosen',
    'error-cells',
    'merged-cells',
    'titles-skipped',
    'stored-as-text',
    'durations',
  ]);
  expect((await sheet({ sheet: 'Lists' })).rows).toEqual([[7]]);
});
