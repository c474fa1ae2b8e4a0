import { afterAll, expect, test } from 'vitest';
import { fileOf, open, read, removeFolder, scan } from './read.ts';

afterAll(removeFolder);

async function column(cells, options = {}, delimiter = ',') {
  const lines = cells.map((cell, i) => `${i}${delimiter}"${cell}"\n`);
  const table = await read(`id${delimiter}v\n${lines.join('')}`, options, 16);
  return { ...table, type: table.types[1], values: table.rows.map((row) => row[1]) };
}

// prettier-ignore
test.each([
  [['1', '-2', '+3', ' 4 ', ''], 'integer', [1, -2, 3, 4, null]],
  [['1', '9223372036854775807', '-9007199254740993'], 'integer', [1, '9223372036854775807', '-9007199254740993']],
  [['1,234', '12,345,678'], 'integer', [1234, 12_345_678]],
  [['1', '2.0', '.5', '1e3', '-1.5E-3', '-inf'], 'number', [1, 2, 0.5, 1000, -0.0015, '-Infinity']],
  [['1.234,5', '7', '1.000'], 'number', [1234.5, 7, 1000]],
  [['1\u00a0234,5', '2\u202f000'], 'number', [1234.5, 2000]],
  [["1'234.50", '12,34,567.8'], 'number', [1234.5, 1_234_567.8]],
  [['$1,200.50', '($3.00)', '-$4', '$-5', '$ (6.00)', ' $ -   '], 'number', [1200.5, -3, -4, -5, -6, null]],
  [['12,50 €', '-3,00 €', '4,00- €'], 'number', [12.5, -3, -4]],
  [['CHF 5.50', '6.00 CHF'], 'number', [5.5, 6]],
  [['5.25-', '−6', '１２', '7.00 DR', '8.00 CR'], 'number', [-5.25, -6, 12, -7, 8]],
  [['12.5%', '7 %', '(1.1%)'], 'number', [0.125, 0.07, -0.011]],
  [['1', 'NA', 'N/A', 'null', '-', '#N/A', 'NaN', '..'], 'integer', [1, null, null, null, null, null, null, null]],
  [['true', 'FALSE', 'True', 'NA'], 'boolean', [true, false, true, null]],
  [['2024-02-29', '2024/3/7', '0000-00-00'], 'date', ['2024-02-29', '2024-03-07', null]],
  [['03/04/2024', '13/04/2024'], 'date', ['2024-04-03', '2024-04-13']],
  [['3/4/49', '4/13/50'], 'date', ['2049-03-04', '1950-04-13']],
  [['99-12-31', '01-02-03'], 'date', ['1999-12-31', '2001-02-03']],
  [['7 Mar 2024', 'March 8th, 2024', '09-MAR-24', '10MAR2024', 'Mon, 11 Mar 2024'], 'date', ['2024-03-07', '2024-03-08', '2024-03-09', '2024-03-10', '2024-03-11']],
  [['7. März 2024', '1er août 2024', '2 de enero de 2024', '2024年3月4日'], 'date', ['2024-03-07', '2024-08-01', '2024-01-02', '2024-03-04']],
  [['2024-03-27', '2024-03-27T02:30Z', '2024-03-27 02:30:00.250'], 'timestamp', ['2024-03-27 00:00:00', '2024-03-27 02:30:00', '2024-03-27 02:30:00.25']],
  [['2024-03-27T01:00:00+02:00', '2024-03-27 23:00:00 -0130', '2024-03-27 12:00:00+01'], 'timestamp', ['2024-03-26 23:00:00', '2024-03-28 00:30:00', '2024-03-27 11:00:00']],
  [['3/27/2024 12:05 AM', '3/27/2024, 1:05:09 pm'], 'timestamp', ['2024-03-27 00:05:00', '2024-03-27 13:05:09']],
  [['10/Oct/2000:13:55:36 -0700', 'Wed Mar 27 02:30:00 UTC 2024'], 'timestamp', ['2000-10-10 20:55:36', '2024-03-27 02:30:00']],
])('%j is %s', async (cells, type, values) => {
  expect(await column(cells)).toMatchObject({ type, values });
});

// prettier-ignore
test.each([
  [['420', '00420']], [['+4930123456', '+4940123456']], [['1', '99999999999999999999']], [['NA', 'ZM', 'null']],
  [['NA', '-']], [['yes', 'no']], [['1.2.10', '1.3.11']], [['10.0.0.1', '192.168.100.200']], [['10:30', '11:00']],
  [['2023-02-29', '2023-02-30']], [['1', '2024-03-27']], [['1-2', '3-4']],
])('%j stays text', async (cells) => {
  expect(await column(cells)).toMatchObject({ type: 'text', values: cells });
});

test.each([
  [['$5', '€6'], 'mixed-currencies'],
  [['1.5', '2,5'], 'mixed-spellings'],
  [['13/01/2024', '01/13/2024'], 'mixed-spellings'],
  [['1', '2', 'tbc', '#DIV/0!', '3'], 'stray-values'],
  [['5 kg', '6.5 kg', '7 kg'], 'units-in-values'],
])('%j is text, with a notice', async (cells, code) => {
  expect(await column(cells)).toMatchObject({ type: 'text', values: cells, codes: [code] });
});

test.each([
  [['1', 'tbc', '2'], ',', [1, null, 2]],
  [
    [...'abcdefghijkl', ...Array(60).fill('1')],
    ',',
    [...Array(12).fill(null), ...Array(60).fill(1)],
  ],
  [['03/04/2024'], ',', ['2024-04-03']],
  [['03.04.2024'], ',', ['2024-03-04']],
  [['1,234'], ';', [1234]],
  [['1.234'], ';', [1234]],
  [['24-03-27'], ',', ['2024-03-27']],
])('the remedy for %j gives the other reading', async (cells, delimiter, values) => {
  const [notice] = (await column(cells, {}, delimiter)).notices;
  expect((await column(cells, notice.remedy.read, delimiter)).values).toEqual(values);
});

test('a given type takes what detection would not', async () => {
  const values = async (cells, type) => (await column(cells, { 'type.v': type })).values;
  expect(await values(['007', '8.0'], 'integer')).toEqual([7, 8]);
  expect(await values(['Y', 'no', '1'], 'boolean')).toEqual([true, false, true]);
  expect(await values(['20240327', '45378'], 'date')).toEqual(['2024-03-27', '2024-03-27']);
  await expect(values(['1', '2.5'], 'integer')).rejects.toThrow(
    'Line 3 of data.csv has "2.5" in v',
  );
});

test('given words are missing, in numbers and in text', async () => {
  const { rows } = await read('a,b\n-999,?\n5,x\n', { missing: '["-999", "?"]' });
  expect(rows).toEqual([
    [null, null],
    [5, 'x'],
  ]);
});

const many = (line) => line.repeat(Math.ceil(200_000 / line.length));

// prettier-ignore
test.each([
  ['1', '2.5', 'number', 1], ['1', 'x', 'text', '1'], ['1', '007', 'text', '1'], ['NA', '7', 'integer', null],
  ['1', '9007199254740993', 'integer', 1], ['1.500', '2,5', 'number', 1500], ['', '2024-03-27', 'date', null],
  ['2024-03-27', '2024-03-27 10:00', 'timestamp', '2024-03-27 00:00:00'], ['02/03/2024', '27/03/2024', 'date', '2024-03-02'],
])('after many %j, one %j makes the column %s', async (usual, late, type, first) => {
  const { types, rows, passes } = await read(`k\tv\n${many(`k\t${usual}\n`)}k\t${late}\n`, { header: 'true' }, 150_000);
  expect([types[1], rows[0][1]]).toEqual([type, first]);
  expect(passes).toBeLessThanOrEqual(2);
});

test('a late value in another column proves the date order, though that column is not asked for', async () => {
  const path = fileOf(`ordered,shipped\n${many('02/03/2024,04/03/2024\n')}02/03/2024,13/03/2024\n`);
  const { rows, codes } = scan(await open(path), 50_000, ['ordered']);
  expect([rows[0], codes]).toEqual([['2024-03-02'], []]);
});

test('a surprise in a column that is only a witness costs the others no rows', async () => {
  const body = `${many('02/03/2024,04/03/2024\n')}02/03/2024,soon\n`;
  const { rows, codes } = scan(await open(fileOf(`ordered,shipped\n${body}`)), 50_000, ['ordered']);
  expect([rows.length, codes]).toEqual([body.split('\n').length - 1, ['date-order-assumed']]);
});

test('another column proves the decimal mark', async () => {
  expect((await read('n;price\n1.200;0,5\n')).rows).toEqual([[1200, 0.5]]);
});

test('only the columns that are asked for are confirmed', async () => {
  const first = scan(await open(fileOf(`a,b\n${many('1,2\n')}1,x\n`)), 50_000, ['a']);
  expect(first.reading.columns.map((state) => state.confirmed)).toEqual([true, false]);
  const second = scan(first.reading);
  expect([second.types, second.passes, scan(second.reading).passes]).toEqual([
    ['integer', 'text'],
    2,
    1,
  ]);
});

test.each([
  ['amount;lat\n12,50;48.137\n3,20;52.520\n', 48_137, 48.137],
  ['amount,lat\n"12,50",48.137\n"3,20",52.520\n', 48_137, 48.137],
  ['amount\tlat\n12.50\t48,137\n3.20\t52,520\n', 48_137, 48.137],
])(
  'a column that can be read both ways says so, and takes a mark of its own: %j',
  async (text, assumed, other) => {
    const { rows, notices } = await read(text);
    expect([rows[0], notices]).toMatchObject([
      [12.5, assumed],
      [{ code: 'decimal-assumed', column: 'lat' }],
    ]);
    const chosen = await read(text, notices[0].remedy.read);
    expect([chosen.rows[0], chosen.notices]).toEqual([[12.5, other], []]);
  },
);

test('a column takes a date order of its own', async () => {
  const { rows } = await read('a,b\n01/02/2024,01/02/2024\n', { dates: 'dmy', 'dates.b': 'mdy' });
  expect(rows).toEqual([['2024-02-01', '2024-01-02']]);
});
