import { describe, expect, it } from 'vitest';
import { canDraw, defaultChart, fits, withKind } from './chart-choice.ts';
import { toGroups, toPoints, toSlices } from './chart-data.ts';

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
const raw = [
  ['a', 1.5],
  ['a', 2.5],
];

describe('the default chart', () => {
  it.each([
    [sales, { kind: 'line', x: 'year', y: ['total'], series: 'city' }],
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
    [result('city:text price:number', raw, 5000), { kind: 'histogram', x: 'price', y: [] }],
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
      for (const kind of ['bar', 'line', 'scatter', 'pie', 'histogram']) {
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

describe('chart data', () => {
  it('adds up bars that share a label, and says so', () => {
    const { groups, notes } = toGroups({ kind: 'bar', x: 'city', y: ['total'] }, sales);
    expect(groups.map(({ label, values }) => [label, ...values])).toEqual([
      ['Oslo', 9],
      ['Bergen', 4],
      ['(missing)', null],
    ]);
    expect(notes).toEqual(['Rows with the same city are added up.']);
  });

  it('averages the points of a line', () => {
    const { groups } = toGroups({ kind: 'line', x: 'year', y: ['total'] }, sales);
    expect(groups.at(-1)).toEqual({ label: '2024', position: 2024, values: [5] });
  });

  it('splits rows into series', () => {
    const { series, points } = toPoints(
      { kind: 'scatter', x: 'year', y: ['total'], series: 'city' },
      sales,
    );
    expect(points.map((point) => series[point.series].label)).toEqual([
      'Oslo',
      'Oslo',
      'Oslo',
      'Bergen',
    ]);
  });

  it('gathers small slices and leaves out negative ones', () => {
    const values = [-1, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
    const { slices, notes } = toSlices(
      values.map((value) => ({ label: `${value}`, values: [value] })),
    );
    expect(slices.at(-1)).toMatchObject({ label: '2 others', value: 3 });
    expect(notes).toEqual(['Leaves out 1 negative value.']);
  });
});
