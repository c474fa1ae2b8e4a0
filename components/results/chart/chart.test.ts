import { describe, expect, it } from 'vitest';
import { canDraw, defaultChart, fits, withKind } from './chart-choice.ts';
import { toPlotted } from './chart-data.ts';

function result(header, rows, total = rows.length) {
  const columns = header.split(' ').map((column) => {
    const [name, type] = column.split(':');
    return { name, type };
  });
  return { columns, rows, total };
}

const sales = result('city:text year:integer total:number', [
  ['Oslo', 2022, 1],
  ['Oslo', 2023, 2],
  ['Oslo', 2024, 6],
  ['Bergen', 2024, 4],
  [null, 2024, 'NaN'],
]);
const daily = Array.from({ length: 36 }, (_, i) => [
  `2024-01-0${1 + (i % 3)}`,
  `c${Math.floor(i / 3)}`,
  i,
]);
const raw = (labels) => Array.from({ length: 600 }, (_, i) => [`c${i % labels}`, 1.5]);

describe('the default chart', () => {
  it.each([
    [sales, { kind: 'line', x: 'year', y: ['total'], series: 'city', aggregate: 'sum' }],
    ...['date', 'text'].map((type) => [
      result(`day:${type} city:text revenue:number`, daily),
      { kind: 'line', x: 'day', y: ['revenue'], series: 'city', aggregate: 'sum' },
    ]),
    [result('city:text price:number', raw(12), 5000), { kind: 'bar', x: 'city', y: ['price'] }],
    [
      result('rank:integer host:text listings:integer', [
        [1, 'a', 9],
        [2, 'b', 7],
      ]),
      { kind: 'bar', x: 'host', y: ['listings'] },
    ],
    [
      result('width:number height:number', [
        [1, 2],
        [3, 4],
      ]),
      { kind: 'scatter', x: 'width', y: ['height'] },
    ],
    [result('city:text price:number', raw(300), 5000), { kind: 'histogram', x: 'price', y: [] }],
    [result('city:text', [['a'], ['a'], ['b']]), { kind: 'bar', x: 'city', y: [] }],
    [result('low:number high:number', [[1, 2]]), { kind: 'bar', x: '', y: ['low', 'high'] }],
  ])('suits result %#', (data, chart) => {
    expect(defaultChart(data)).toEqual(chart);
  });

  it('becomes every kind that the columns allow', () => {
    for (const data of [
      sales,
      result('a:text', [['x']]),
      result('n:integer', [[1]]),
      result('d:date', [[null]]),
    ]) {
      for (const kind of ['bar', 'line', 'scatter', 'pie', 'histogram', 'heatmap', 'box']) {
        if (!canDraw(kind, data.columns)) continue;
        expect(fits(withKind(defaultChart(data), kind, data.columns), data.columns), kind).toBe(
          true,
        );
      }
    }
  });

  it('does not take a saved chart of columns that are gone', () => {
    expect(fits({ kind: 'bar', x: 'city', y: ['price'] }, sales.columns)).toBe(false);
  });
});

it('leaves off a log axis what has no place on it, and says so', () => {
  const data = { series: [], notes: [], groups: [{ x: 'a', values: [2, 0, -1] }] };
  expect(toPlotted({ kind: 'bar', log: true }, sales.columns[0], data)).toMatchObject({
    groups: [{ values: [2, null, null] }],
    notes: [expect.stringContaining('2 values')],
  });
});
