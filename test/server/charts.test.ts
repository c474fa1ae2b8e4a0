import { beforeAll, expect, test } from 'vitest';
import { TestServer } from './test-server.ts';

let server;
beforeAll(async () => {
  server = await TestServer.start();
});

async function charted(header, rows, sql = 'SELECT * FROM input') {
  const input = await server.upload([header, ...rows.map((row) => row.join(','))].join('\n'));
  const { id } = await server.run({ sql, inputs: { input } });
  return (chart) => server.call('getChart', { id, query: { chart } });
}

const range = (length, row) => Array.from({ length }, (_, i) => row(i));
const marks = ({ groups }) => groups.map(({ x, values }) => [x, ...values]);
const day = (i) => new Date(Date.UTC(2000, 0, 1 + i)).toISOString().slice(0, 10);

test('bars, slices, counts and boxes are of every row', async () => {
  // The first rows are all of the smallest city.
  const chart = await charted(
    'city,amount',
    range(60_000, (i) => (i < 3000 ? ['early', 1] : [`city ${i % 40}`, 10 + (i % 40)])),
  );
  const bars = await chart({ kind: 'bar', x: 'city', y: ['amount'] });
  expect(marks(bars)[0]).toEqual(['city 39', 49 * 1425]);
  expect(bars.notes).toEqual([
    'Shows the 30 largest of 41 values of city.',
    'Rows with the same city are added up.',
  ]);
  expect(marks(await chart({ kind: 'bar', x: 'city' }))[0]).toEqual(['early', 3000]);
  expect(marks(await chart({ kind: 'bar', x: '', y: ['amount'], aggregate: 'max' }))).toEqual([
    ['All rows', 49],
  ]);

  const slices = marks(await chart({ kind: 'pie', x: 'city', y: ['amount'] }));
  expect(slices.at(-1)[0]).toBe('33 others');
  expect(slices.reduce((sum, [, value]) => sum + value, 0)).toBe(3000 + 1180 * 1425);
  expect(marks(await chart({ kind: 'box', x: '', y: ['amount'] }))).toEqual([
    ['All rows', 1, 18, 28, 39, 49],
  ]);
  expect(
    (await chart({ kind: 'scatter', x: 'amount', y: ['amount'], series: 'city' })).groups,
  ).toHaveLength(2000);
});

test('the largest series are drawn, or the chosen ones, and the rest as one', async () => {
  const chart = await charted(
    'day,city,revenue',
    range(36, (i) => [day(i % 3), `c${Math.floor(i / 3)}`, Math.floor(i / 3) + 1]),
  );
  const line = { kind: 'line', x: 'day', y: ['revenue'], series: 'city', aggregate: 'sum' };
  const largest = await chart(line);
  expect(largest.series.map(({ label }) => label).join()).toBe('c11,c10,c9,c8,c7,c6,c5,c4,Other');
  expect(marks(largest)[0]).toEqual(['2000-01-01', 12, 11, 10, 9, 8, 7, 6, 5, 10]);
  expect(largest.notes).toEqual(['“Other” is the 4 smaller values of city, added up.']);
  expect(marks(await chart({ ...line, only: ['c0'] }))[0]).toEqual(['2000-01-01', 1, 77]);
  expect((await chart({ ...line, kind: 'heatmap' })).series).toHaveLength(12);
});

test('means are not added up, and a sorted result keeps its order', async () => {
  const rows = [
    ['b', 1, 2],
    ['b', 2, 4],
    ['a', 1, 9],
    ['', 1, 1],
  ];
  const sql =
    'SELECT city, year, round(avg(price), 1) AS typical, sum(price) AS total, max(price) AS max_price FROM input GROUP BY 1, 2 ORDER BY 1 DESC';
  const chart = await charted('city,year,price', rows, sql);
  const first = async (y) => marks(await chart({ kind: 'bar', x: 'city', y: [y] }))[0];
  expect(await Promise.all(['typical', 'total', 'max_price'].map(first))).toEqual([
    ['b', 3],
    ['b', 6],
    ['b', 4],
  ]);
  const ranked = await chart({ kind: 'bar', x: 'city', y: ['total'], largestFirst: true });
  expect(marks(ranked)).toEqual([
    ['a', 9],
    ['b', 6],
    [null, 1],
  ]);
});

test.each([
  ['date', 30, day],
  ['date', 9000, day],
  ['timestamp', 9000, (i) => new Date(i * 10).toISOString().replace('T', ' ').slice(0, -1)],
  ['number', 9000, (i) => i / 8],
])('a line over %s with %i points keeps its peak and its gap', async (_, length, x) => {
  const rows = range(length, (i) => [x(i), i === 7 ? 1000 : i % 5]).toSpliced(
    length / 3,
    length / 3,
  );
  const { groups } = await (await charted('x,y', rows))({ kind: 'line', x: 'x', y: ['y'] });
  expect(groups.length).toBeLessThan(1000);
  expect(Math.max(...groups.map(({ values }) => values[0]))).toBe(1000);
  const broken = groups.flatMap(({ gaps }, i) => (gaps ? [i / groups.length] : []));
  expect(broken).toEqual([expect.closeTo(0.5, 1)]);
});
