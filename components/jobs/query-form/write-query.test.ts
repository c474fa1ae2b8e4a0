import { expect, it } from 'vitest';
import { parseJob, planJob } from '@/engine/jobs/index.ts';
import { parameterNames } from '../sql-text.ts';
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
      expect(plan({ filters: [{ field, test, value: values[field.type] }] }).root.fields).toEqual(
        fields,
      );
    }
    for (const kind of Object.keys(MEASURES).filter((it) => canMeasure(it, field.type))) {
      const groups = [{ field }, { field: seen, period: 'month' }];
      expect(plan({ groups, measures: [{ kind, field }] }).root.fields).toHaveLength(3);
    }
  }
});

it('finds the parameters of a query, and none in its text or comments', () => {
  expect(parameterNames("SELECT ':no', x::int, :a -- :b\n/* :c */ WHERE y > :min AND :a")).toEqual([
    'a',
    'min',
  ]);
});
