import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { parseJob, planJob } from '@/engine/jobs/index.ts';
import { batchCells, Engine, readBatches } from '@/engine/library.ts';
import { parameterNames } from '@/engine/model/parameter-names.ts';
import { canMeasure, MEASURES, TESTS, writeQuery } from './write-query.ts';

const city = { name: 'city', type: 'text' };
const price = { name: 'Unit `Price`', type: 'number' };
const day = { name: 'order', type: 'date' };
const paid = { name: 'paid', type: 'boolean' };
const seen = { name: 'größe', type: 'timestamp' };
const fields = [city, price, day, paid, seen];
const blank = { table: 'input', filters: [], groups: [], measures: [] };

const plan = (form) =>
  planJob(parseJob(writeQuery({ ...blank, ...form })), { tables: { input: fields } });

it('writes a filtered top N', () => {
  const form = {
    table: 'input',
    filters: [
      { field: city, test: 'contains', value: "l'_" },
      { field: day, test: '>=', value: '2024-01-01' },
    ],
    groups: [{ field: city }, { field: day, period: 'year' }],
    measures: [{ kind: 'sum', field: price }],
    top: 5,
  };
  expect(writeQuery(form).split('\n')).toEqual([
    'SELECT',
    '  city,',
    '  year(`order`) AS year_order,',
    '  sum(`Unit ``Price```) AS sum_unit_price',
    'FROM input',
    "WHERE city ILIKE '%l\\'\\\\_%'",
    "  AND `order` >= DATE '2024-01-01'",
    'GROUP BY city, year(`order`)',
    'ORDER BY sum_unit_price DESC',
    'LIMIT 5',
    '',
  ]);
});

it('writes SQL that plans, for every choice in the form', () => {
  const values = {
    text: "o'\\",
    number: '-1.5',
    date: '2024-01-01',
    boolean: 'true',
    timestamp: '2024-01-01',
  };
  for (const field of fields) {
    for (const test of Object.keys(TESTS).filter((it) => it !== 'contains' || field === city)) {
      expect(
        plan({ filters: [{ field, test, value: values[field.type] }] }).root.fields,
      ).toMatchObject(fields);
    }
    for (const kind of Object.keys(MEASURES).filter((it) => canMeasure(it, field.type))) {
      const groups = [{ field }, { field: seen, period: 'month' }];
      expect(plan({ groups, measures: [{ kind, field }] }).root.fields).toHaveLength(3);
    }
  }
});

describe('on rows', () => {
  const folder = mkdtempSync(join(tmpdir(), 'stagelight-form-'));
  const path = join(folder, 'rows.csv');
  writeFileSync(
    path,
    'at,city,Margin $,Margin %\n2024-02-29 23:59:59,Oslo,1,9\n2024-03-01 00:00:00,,3,8\n2024-03-01 18:30:00,Lima,4,7\n2024-03-31 12:00:00,Oslo,2,6\n',
  );
  const engine = new Engine();
  afterAll(async () => {
    await engine.close();
    rmSync(folder, { recursive: true });
  });
  async function rows(form) {
    const tables = { input: { kind: 'files', files: [{ path, name: 'rows.csv' }] } };
    const { result } = (
      await engine.run({ job: parseJob(writeQuery({ ...blank, ...form })), tables })
    ).results;
    return [
      result.fields.map(({ name }) => name),
      ...[...readBatches(result)].flatMap((batch) => batchCells(batch, result.fields)),
    ];
  }
  const at = { name: 'at', type: 'timestamp' };
  const [dollars, percent] = ['$', '%'].map((unit) => ({
    name: `Margin ${unit}`,
    type: 'integer',
  }));

  it.each([
    [at, '=', '2024-03-01', [3, 4]],
    [at, '<=', '2024-03-31', [1, 3, 4, 2]],
    [at, '>', '2024-03-01', [2]],
    [at, '<>', '2024-03-01', [1, 2]],
    [city, '<>', 'Oslo', [3, 4]],
  ])('keeps those where %j %s %s', async (field, test, value, kept) => {
    expect(
      (await rows({ filters: [{ field, test, value }] })).slice(1).map((row) => row[2]),
    ).toEqual(kept);
  });

  it('keeps the largest as the top, and names like columns apart', async () => {
    expect((await rows({ top: 2, rankBy: dollars })).slice(1).map((row) => row[2])).toEqual([4, 3]);
    const measures = [dollars, percent].map((field) => ({ kind: 'sum', field }));
    expect(await rows({ measures })).toEqual([
      ['sum Margin $', 'sum Margin %'],
      [10, 30],
    ]);
  });
});

it('finds the parameters of a query, and none in its text or comments', () => {
  expect(parameterNames("SELECT ':no', x::int, :a -- :b\n/* :c */ WHERE y > :min AND :a")).toEqual([
    'a',
    'min',
  ]);
});
