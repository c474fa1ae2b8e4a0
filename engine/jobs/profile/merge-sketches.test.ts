import { expect, test } from 'vitest';
import { csvOf, localRuns } from '../../../test/local-runs.ts';

const { engine, table } = localRuns();

async function profileOf(text, settings = {}) {
  const { profile } = await engine.load(await engine.open(table(text).files), { settings });
  return profile;
}

test('each type gets its counts, range and shape', async () => {
  const [city, price, day, open, id] = await profileOf(
    'city,price,day,open,id\n' +
      'Fès,0.29,2024-01-01,true,9007199254740993\n' +
      'Agadir,0.3,2024-01-03,false,1\n' +
      'Fès,,2024-01-03,true,9007199254740992\n',
  );
  expect(city).toMatchObject({
    missing: 0,
    distinct: 2,
    distinctIsExact: true,
    min: 'Agadir',
    max: 'Fès',
  });
  expect(city.commonest).toEqual([
    { value: 'Fès', rows: 2 },
    { value: 'Agadir', rows: 1 },
  ]);
  expect(price).toMatchObject({ missing: 1, distinct: 2, min: 0.29, max: 0.3 });
  expect([price.histogram[0].from, price.histogram.at(-1).from]).toEqual([0.29, 0.3]);
  expect(day.histogram.map(({ from, rows }) => [from, rows])).toEqual([
    ['2024-01-01', 1],
    ['2024-01-02', 0],
    ['2024-01-03', 2],
  ]);
  expect(open.commonest[0]).toEqual({ value: true, rows: 2 });
  expect(id).toMatchObject({ distinct: 3, min: 1, max: '9007199254740993' });
});

test('past the exact limit distinct values are estimated, the same for any partitions', async () => {
  const text = csvOf('n,name', 100_000, (i) => `${i - 50_000},${i % 4 ? `name ${i}` : 'common'}`);
  const [n, name] = await profileOf(text);
  expect(n.distinctIsExact).toBe(false);
  expect(Math.abs(n.distinct / 100_000 - 1)).toBeLessThan(0.04);
  expect(Math.abs(name.distinct / 75_001 - 1)).toBeLessThan(0.04);
  expect(name.commonest[0]).toEqual({ value: 'common', rows: 25_000 });
  expect(n.histogram.map((bin) => bin.rows)).toEqual(Array(20).fill(5000));
  expect((await profileOf(text, { partitionSize: 50_000 }))[0]).toEqual(n);
});

test('the least and greatest text are found past any shared start', async () => {
  for (const shared of [1, 15, 16, 17, 40].map((length) => 'm'.repeat(length))) {
    const texts = ['b', 'é', '', 'bz', 'éa', 'a'].map((end) => shared + end);
    const [column] = await profileOf(['text', ...texts].join('\n'));
    expect(column).toMatchObject({ distinct: 6, min: shared, max: `${shared}éa` });
  }
});

test('a column of one value, and one of none', async () => {
  const [same, empty] = await profileOf('same,empty\n0,\n0,\n');
  expect(same.histogram).toEqual([{ from: 0, to: 1, rows: 2 }]);
  expect(empty).toMatchObject({ missing: 2, distinct: 0, min: null, max: null });
});

test('whole numbers are counted exactly while their bins widen, among missing rows', async () => {
  const valueOf = (i) =>
    i % 9 ? ((i * 7919) % (i < 30_000 ? 1500 : 5000)) * (i < 30_000 ? 1 : 2) - 700 : '';
  const values = Array.from({ length: 50_001 }, (_, i) => valueOf(i)).filter(
    (value) => value !== '',
  );
  const [, n] = await profileOf(csvOf('id,n', 50_001, (i) => `${i},${valueOf(i)}`));
  expect(n).toMatchObject({
    missing: 50_001 - values.length,
    distinct: new Set(values).size,
    distinctIsExact: true,
    min: Math.min(...values),
    max: Math.max(...values),
  });
  for (const { from, to, rows } of n.histogram) {
    expect(rows).toBe(values.filter((value) => value >= from && value < to).length);
  }
});
