import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { describeReading } from '../../engine/formats/csv/index.ts';
import { SharedStrings } from '../../engine/formats/xlsx/shared-strings.ts';
import { folder, read, removeFolder } from './read.ts';
import { workbookOf, workbookParts, zipOf } from './workbooks.ts';

afterAll(removeFolder);

const moment = (value) => ({ value, format: 22 });
const sheet = (rows, options?, more?) => read(workbookOf({ One: rows }, more), options);
const column = async (cells, options?, more?) => {
  const table = await sheet([['id', 'x'], ...cells.map((cell, i) => [i + 1, cell])], options, more);
  return { ...table, values: table.rows.map((row) => row[1]) };
};

const WORKBOOK = workbookOf({
  Blank: [],
  Chart: { type: 'chartsheet' },
  Lists: { state: 'hidden', rows: [['choice'], [7]] },
  Sales: [
    ['Sales report'],
    [],
    ['code', 'amount', 'day', 'at', 'paid', 'note'],
    ['007', 1.234, moment(45378), moment(45378.104166666664), true, 'a, "b"'],
    ['012', 0.1 + 0.2, moment(45379), moment(45379), false, null],
  ],
  Staff: [['n'], [1], [{ attributes: 't="e"', value: '#DIV/0!' }], [2]],
});

describe('sheets', () => {
  test('the first visible one with anything in it is read, and the others are offered', async () => {
    const { rows, notices, codes, reading } = await read(WORKBOOK);
    expect(rows).toEqual([
      ['007', 1.234, '2024-03-27', '2024-03-27 02:30:00', true, 'a, "b"'],
      ['012', 0.1 + 0.2, '2024-03-28', '2024-03-28 00:00:00', false, null],
    ]);
    expect(codes).toEqual(['sheet-chosen', 'titles-skipped']);
    expect(notices[0].message).toContain('also has Lists (hidden), Staff. To read Staff');
    const [setting] = describeReading(reading).settings;
    expect(setting.choices.map((choice) => choice.value)).toEqual(['Lists', 'Sales', 'Staff']);
  });

  test('one is chosen by name or number', async () => {
    const staff = await read(WORKBOOK, { sheet: 'staff' });
    expect([staff.rows.flat(), staff.codes]).toEqual([[1, null, 2], ['error-cells']]);
    expect((await read(WORKBOOK, { sheet: '5' })).names).toEqual(['n']);
    await expect(read(WORKBOOK, { sheet: 'Costs' })).rejects.toThrow(
      'Its sheets are: Blank, Chart',
    );
    await expect(read(WORKBOOK, { sheet: 'Chart' })).rejects.toThrow('only a chart');
    await expect(read(workbookOf({ Blank: [] }))).rejects.toThrow('is empty');
  });
});

describe("a cell's own type", () => {
  test('keeps numbers as they are beside a text with a decimal comma', async () => {
    const cells = [1.234, '2,5', 12.375];
    const { values, notices } = await column(cells);
    expect(values).toEqual(['1.234', '2,5', '12.375']);
    expect((await column(cells, notices[0].remedy.read)).values).toEqual([1.234, 2.5, 12.375]);
    expect((await column([1.234], { decimal: 'comma' })).values).toEqual([1.234]);
  });

  test.each([
    [
      ['4.1', '4.10'],
      ['4.1', '4.10'],
    ],
    [
      [4.1, '4.10'],
      ['4.1', '4.10'],
    ],
    [
      ['10115', '20095'],
      ['10115', '20095'],
    ],
    [
      [1.5, '12', 'N/A'],
      [1.5, 12, null],
    ],
    [
      [{ value: '9007199254740993' }, { value: '1E+3' }],
      ['9007199254740993', 1000],
    ],
  ])('reads %j as %j', async (cells, values) =>
    expect((await column(cells)).values).toEqual(values),
  );

  test.each([
    ['yyyymmdd', 45378, '2024-03-27'],
    ['[$-407]d\\.\\ mmmm\\ yyyy;@', 45378, '2024-03-27'],
    [31, 45378, '2024-03-27'],
    [14, 59, '1900-02-28'],
    [14, 61, '1900-03-01'],
    [14, -1, '1899-12-29'],
    [14, 3e6, 3e6],
    ['h:mm AM/PM', 0.5625, '13:30:00'],
    ['mm:ss.0', 1.5 / 86_400, '00:00:01.500'],
    ['[h]:mm', 1.5625, 37.5],
    [46, 6.75, 162],
    ['[mm]:ss', 0.0625, 90],
    ['0.0 "days"', 2.5, 2.5],
    ['[Red]#,##0\\ \\m', 45378, 45378],
    ['General', 45378, 45378],
    ['0.00E+00', 45378, 45378],
  ])('follows the format %s', async (format, value, expected) => {
    expect((await column([{ format, value }])).values).toEqual([expected]);
  });

  test.each(['1', 'true'])('counts from 1904 where date1904 is %s', async (flag) => {
    const properties = `<workbookPr date1904="${flag}"/><ext><x15:workbookPr/></ext>`;
    expect((await column([moment(43916)], {}, { properties })).values).toEqual(['2024-03-27']);
  });

  test('takes an ISO moment as it is written', async () => {
    const cells = ['2024-03-27T02:30:00', '2024-03-28T00:00:00.000Z'].map((value) => ({
      attributes: 't="d"',
      value,
    }));
    expect((await column(cells)).values).toEqual(['2024-03-27 02:30:00', '2024-03-28 00:00:00']);
  });
});

test('texts are joined from their runs, without phonetic guides or escapes', async () => {
  const strings = [
    '<r><t>a &amp; </t></r><r><rPr/><t>b&#x1F600;</t></r>',
    '<t>東京</t><rPh><t>トウキョウ</t></rPh>',
    '<t>one_x000A_two_x005F_x000A_</t>',
  ];
  const cells = [0, 1, 2].map((value) => ({ attributes: 't="s"', value }));
  expect((await column(cells, {}, { strings })).values).toEqual([
    'a & b😀',
    '東京',
    'one\ntwo_x000A_',
  ]);
});

test('texts that outgrow their memory are read back from disk', () => {
  const strings = new SharedStrings(folder, 20);
  const texts = Array.from({ length: 3000 }, (_, i) => `é${i}`.repeat(i % 4));
  for (const text of texts) strings.add(text);
  expect(texts.map((_, i) => strings.get(i))).toEqual(texts);
  strings.close();
});

test('formulas without results are pointed out', async () => {
  const formula = (rest, attributes?) => ({ xml: `<f>A1</f>${rest}`, attributes });
  const { values, notices } = await column([
    formula('<v>2</v>'),
    formula('<v/>'),
    formula(''),
    formula('<v></v>', 't="str"'),
  ]);
  expect(values).toEqual([2, null, null, null]);
  expect(notices[0].message).toMatch(/^Read 2 formulas \(the first in B3 of/);
  const properties = '<calcPr fullCalcOnLoad="1"/>';
  expect((await column([formula('<v>0</v>')], {}, { properties })).codes).toEqual([
    'formulas-uncalculated',
  ]);
});

describe('the grid', () => {
  test('gives a merged value to each row that it spans', async () => {
    const rows = [
      ['region', 'sold'],
      ['North', 4],
      [null, 6],
      ['South', 1],
      [null, 5],
      [null, 9],
    ];
    const table = await read(workbookOf({ One: { rows, merges: ['A4:A5', 'A2:A3'] } }));
    expect(table.rows.map((row) => row[0])).toEqual(['North', 'North', 'South', 'South', null]);
  });

  const OFFSET = [[], [null, null, 'shop', 'sold'], [null, null, 'A', 4]];
  test('starts where the table does', async () => {
    expect((await sheet(OFFSET)).names).toEqual(['shop', 'sold']);
    const { names, rows, codes } = await sheet([['Report'], ...OFFSET]);
    expect([names, rows, codes]).toEqual([['shop', 'sold'], [['A', 4]], ['titles-skipped']]);
  });

  test("stays as it was under the first release's rules", async () => {
    expect((await sheet(OFFSET, { rules: '1' })).names).toEqual([
      'column_1',
      'column_2',
      'shop',
      'sold',
    ]);
    expect((await read(WORKBOOK, { rules: '1' })).names).toEqual(['choice']);
    const { types } = await sheet(
      [
        ['a', 'b'],
        ['4.10', { format: 'yyyymmdd', value: 45378 }],
      ],
      { rules: '1' },
    );
    expect(types).toEqual(['number', 'integer']);
  });

  test('needs no references, and takes prefixed names', async () => {
    const row = (...values) =>
      `<x:row>${values.map((v) => `<x:c><x:v>${v}</x:v></x:c>`).join('')}</x:row>`;
    const xml = `${row(1, 2)}<x:row><x:c/><x:c><x:v>4</x:v></x:c></x:row>${row(5, 6)}`;
    expect((await read(workbookOf({ One: { xml } }))).rows).toEqual([
      [1, 2],
      [null, 4],
      [5, 6],
    ]);
  });

  test('widens for a row far below the top', async () => {
    const rows = [['a'], ...Array.from({ length: 20_000 }, (_, i) => [i]), [1, 'late']];
    const table = await sheet(rows);
    expect([table.rows.length, table.rows.at(-1)]).toEqual([20_001, [1, 'late']]);
  });

  test("names a value in the sheet's last cell, and costs no more for it", async () => {
    const xml =
      '<row r="1"><c t="str"><v>a</v></c></row><row><c><v>1</v></c></row><row r="1048576"><c r="XFD1048576"><v>2</v></c></row>';
    const { rows, notices } = await read(workbookOf({ One: { xml } }));
    expect(rows).toEqual([
      [1, null],
      [null, 2],
    ]);
    expect(notices[0].message).toContain('Cell XFD1048576');
  });

  test('is refused where cells are scattered thinly over all of it', async () => {
    const letters = (n) =>
      n < 0 ? '' : letters(Math.floor(n / 26) - 1) + String.fromCharCode(65 + (n % 26));
    const xml = Array.from(
      { length: 16_384 },
      (_, i) => `<row><c r="${letters(i)}${i + 1}"><v>1</v></c></row>`,
    ).join('');
    await expect(read(workbookOf({ One: { xml } }))).rejects.toThrow(
      /scattered .* as far as [A-Z]+\d+,/,
    );
  });
});

describe('a damaged workbook', () => {
  test.each([
    ['<a>'.repeat(300), 'nests more than 256 deep'],
    ['<row><c t="s"><v>5</v></c></row>', 'cell A1 refers to a text that is not there'],
    ['<row r="2"/><row r="1"/>', 'a row numbered 1 follows row 2'],
    ['<row r="1e12"/>', 'a row numbered 1e12'],
    ['<row><c r="ZZZZ1"><v>1</v></c></row>', 'outside the sheet'],
    ['<row><c><v>1</v></row>', 'closing tag mismatch'],
    [`<row><c t="str"><v>${'x'.repeat(9e6)}</v></c></row>`, 'a text of more than 8 MB'],
  ])('is refused by its cause: %#', async (xml, cause) => {
    await expect(read(workbookOf({ One: { xml } }))).rejects.toThrow(cause);
  });

  const parts = workbookParts({
    One: {
      rows: [
        ['a', 'b'],
        ['x', moment(45378)],
        [null, 1.5],
      ],
      merges: ['A2:A3'],
    },
  });
  const readOrRefused = (bytes) =>
    read(bytes).catch((error) => void expect(error.name, error.stack).toBe('StagelightError'));

  test('is never read with other values, whichever byte is changed or cut', async () => {
    const whole = zipOf(parts);
    const { rows } = await read(whole);
    const damage = fc.tuple(
      fc.integer({ min: 4, max: whole.length - 1 }),
      fc.nat(255),
      fc.boolean(),
    );
    const property = fc.asyncProperty(damage, async ([at, byte, isCut]) => {
      const table = await readOrRefused(isCut ? whole.subarray(0, at) : whole.with(at, byte));
      if (table) expect(table.rows).toEqual(rows);
    });
    await fc.assert(property, { seed: 7, numRuns: 80 });
  });

  test('is read or refused, whatever is done to its XML', async () => {
    const piece = fc.constantFrom(
      '',
      '<',
      '>',
      '"',
      '&#x110000;',
      '-',
      '9'.repeat(30),
      '<c>',
      '</row>',
      '<v/>',
      'e',
      '\0',
    );
    const edit = fc.tuple(fc.constantFrom(...Object.keys(parts)), fc.nat(), fc.nat(12), piece);
    const property = fc.asyncProperty(edit, async ([name, place, length, text]) => {
      const at = place % parts[name].length;
      await readOrRefused(
        zipOf({
          ...parts,
          [name]: parts[name].slice(0, at) + text + parts[name].slice(at + length),
        }),
      );
    });
    await fc.assert(property, { seed: 7, numRuns: 80 });
  });
});
