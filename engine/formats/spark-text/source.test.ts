import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, it } from 'vitest';
import type { Value } from '../../columns/batch.ts';
import { batchRows } from '../../columns/values.ts';
import { DEFAULT_LIMITS } from '../../model/limits.ts';
import type { SqlField, SqlType } from '../../model/sql-type.ts';
import { typeOfText } from '../../model/type-text.ts';
import { csvRows, CsvSurvey } from './csv-rows.ts';
import { openSparkText, withSurveyedTypes } from './open.ts';
import { sparkTextSource, surveySplit } from './source.ts';
import type { SparkText } from './table.ts';

const folder = mkdtempSync(join(tmpdir(), 'spark-text-'));
afterAll(() => rmSync(folder, { recursive: true }));

function open(text: string, options: Record<string, string> = {}, schema?: SqlField[]) {
  const path = join(folder, 'table.csv');
  writeFileSync(path, text);
  const request = {
    options: new Map(Object.entries(options)),
    files: [{ path, name: 'table.csv' }],
  };
  return openSparkText({ ...request, format: 'csv', schema }, { folder, limits: DEFAULT_LIMITS });
}

const everything = (table: SparkText) => ({ columns: [...table.fields.keys()], filters: [] });

function read(table: SparkText, splitBytes: number): Value[][] {
  const rows: Value[][] = [];
  for (const split of sparkTextSource.splits(table, everything(table), splitBytes))
    sparkTextSource.read(split, everything(table), {
      push: (batch) => batchRows(batch).forEach((row) => rows.push(row)),
    });
  return rows;
}

/** Families of values that are alike, each with those on which the workbench's own rules differ. */
const FAMILIES = [
  [
    '1',
    '-27',
    '007',
    '+5',
    '-0',
    '2147483647',
    '2147483648',
    '9223372036854775808',
    ' 3',
    '-',
    '(4)',
  ],
  [
    '1.5',
    '-0.0',
    '.5',
    '5.',
    '1e3',
    '0.1234567890123456789',
    '1.234',
    '00.5',
    'NaN',
    '$5',
    '"1,200"',
    '5%',
  ],
  ['2024-02-29', '2023-02-29', '2024-2-3', '27/03/2024', '2024-02', '0001-01-01', '2024/02/03'],
  [
    '2024-02-29 10:15:00',
    '2024-02-29T10:15:00.25Z',
    '2024-02-29 10:15:00 PM',
    '2024-02-29 10:15',
    '2024-02-29 24:00:00',
    '2024-02-29 10:15:00+02:00',
  ],
  ['true', 'FALSE', 'yes', 't'],
  ['é', '"a,b"', '"say ""hi"""', '"a\\"b"', '5" nail', '"open', '"a" ', '#', '""', ' '],
  ['"a, 27"""', '""""', '"""a"",b"', '"a"" "', '"1"""', '"plain"'],
];
const TYPES = [
  'int',
  'bigint',
  'double',
  'float',
  'date',
  'timestamp',
  'boolean',
  'string',
  'decimal(30,2)',
];

const cells = fc
  .constantFrom(...FAMILIES)
  .chain((family) => fc.subarray([...family, '', 'NA'], { minLength: 1, maxLength: 3 }));

const tables = fc.record({
  columns: fc.array(fc.tuple(cells, fc.constantFrom(...TYPES)), { minLength: 1, maxLength: 3 }),
  picks: fc.array(fc.nat(), { minLength: 1, maxLength: 12 }),
  end: fc.constantFrom('\n', '\r\n', '\r'),
  options: fc.record(
    { nullvalue: fc.constant('NA'), escape: fc.constant('"'), mode: fc.constant('DROPMALFORMED') },
    { requiredKeys: [] },
  ),
  splitBytes: fc.constantFrom(7, 50, 2 ** 20),
});

it('reads and surveys any split of a file as the plain reader does its lines', async () => {
  const property = fc.asyncProperty(
    tables,
    async ({ columns, picks, end, options, splitBytes }) => {
      const lines = picks.map((pick) =>
        columns.map(([values], i) => values[(pick >> (i * 4)) % values.length]).join(),
      );
      const schema = columns.map(([, type], i) => ({ name: `c${i}`, type: typeOfText(type) }));
      const table = await open(lines.join(end), options, schema);
      expect(read(table, splitBytes)).toEqual(
        batchRows(csvRows(table, everything(table).columns).read(lines)),
      );

      const plain = new CsvSurvey(table);
      plain.add(lines);
      const found: SqlType[] = sparkTextSource
        .splits(table, everything(table), splitBytes)
        .map(surveySplit);
      expect(withSurveyedTypes(table, found).fields).toEqual(
        withSurveyedTypes(table, [plain.type()]).fields,
      );
    },
  );
  await fc.assert(property, { seed: 19, numRuns: 300 });
});

it('reads a line that is longer than a block, and keeps the rows around an odd block in order', async () => {
  const long = 'x'.repeat(700_000);
  const numbers = Array.from({ length: 90_000 }, (_, n) => [`${n}`, n === 50_000 ? long : 'a']);
  const table = await open(numbers.map((row) => `${row.join()}\r\n`).join(''));
  for (const splitBytes of [2 ** 19, 2 ** 24]) expect(read(table, splitBytes)).toEqual(numbers);
});

it('lets a quoted field run over blocks only under multiLine', async () => {
  const note = 'a,b\n'.repeat(100_000);
  const text = `id,note\n1,"${note}"\n2,z`;
  expect(read(await open(text, { header: 'true', multiline: 'true' }), 1000)).toEqual([
    ['1', note],
    ['2', 'z'],
  ]);
  expect(read(await open(text, { header: 'true' }), 2 ** 17)).toHaveLength(100_002);
});
