import { expect, test } from 'vitest';
import { cellsOf, csvOf, localRuns } from '../../../test/local-runs.ts';
import { galleryJob } from '../../workspace/gallery/index.ts';
import { parseJob } from '../job-file.ts';

const { table, run } = localRuns();
const { job } = galleryJob('k-means');
const codesOf = ({ notices }) => notices.map((notice) => notice.code);
const blobs = table(
  csvOf('x,y', 6000, (i) => `${(i % 3) * 100 + ((i * 7) % 101) / 10},${((i * 13) % 97) / 10}`),
);

test('from given centroids it moves until nothing changes, one stage per iteration', async () => {
  const input = table('name,x,y\na,0,0\nb,0,2\nc,10,0\nd,,5\ne,10,4\n');
  const output = await run(job, input, {
    params: {
      centroids: [
        [0, 0],
        [9, 0],
      ],
    },
  });
  expect(output.rows).toEqual([
    [0, 2, 0, 1],
    [1, 2, 10, 2],
  ]);
  expect(cellsOf(output.results.iterations)).toEqual([
    [1, 22],
    [2, 10],
  ]);
  expect(cellsOf(output.results.assignments).map((row) => row[2])).toEqual([0, 0, 1, null, 1]);
  expect(codesOf(output)).toEqual(['rows-without-cluster']);
  expect(output.events.flatMap((event) => event.stages ?? []).map((stage) => stage.name)).toEqual([
    'Cache the points',
    'Iteration 1',
    'Iteration 2',
    'Assign rows',
  ]);
});

test('the seed alone decides the clusters, however the points are cut or kept', async () => {
  const whole = await run(job, blobs, { settings: { sequential: true } });
  expect(whole.rows.map((row) => row[1])).toEqual([2000, 2000, 2000]);
  for (const settings of [
    { partitionSize: 4096 },
    { partitionSize: 9000, cache: false, shuffle: 'disk' },
  ]) {
    expect((await run(job, blobs, { settings })).rows).toEqual(whole.rows);
  }
});

test('more clusters than distinct points leaves some empty, and none NaN', async () => {
  const output = await run(job, table('x\n1\n1\n1\n5\n'), { params: { k: 4 } });
  expect(
    output.rows
      .filter((row) => row[1] > 0)
      .map((row) => row.slice(1))
      .sort(),
  ).toEqual([
    [1, 5],
    [3, 1],
  ]);
  expect(output.rows.flat().every(Number.isFinite)).toBe(true);
  expect(codesOf(output)).toEqual(['empty-clusters']);
});

test('without a complete row it says so', async () => {
  expect((await run(job, table('x,y\n1,\n,2\n'))).error.message).toMatch(
    /no row has a value in every feature/,
  );
});

/** Two kinds by `rate`, which is narrow, and none by `income`, which is wide. */
const people = table(
  csvOf('customer_id,name,income,rate', 600, (i) => {
    return `${i},n${i},${i === 7 ? '' : 1e9 + ((i * 7919) % 1000) * 50},${(i % 2) + (i % 5) / 100}`;
  }),
);

test('scaled, a narrow feature counts as much as a wide one, in any partitions', async () => {
  const rates = ({ rows }) => rows.map((row) => Math.round(row[3] * 10) / 10).sort();
  expect(rates(await run(job, people, { params: { k: 2 } }))).toEqual([0.5, 0.5]);
  const params = { k: 2, scale: true };
  for (const seed of [2, 3, 4])
    expect(rates(await run(job, people, { params: { ...params, seed } }))).toEqual([0, 1]);
  const scaled = await run(job, people, { params });
  expect(rates(scaled)).toEqual([0, 1]);
  expect(scaled.rows[0][2]).toBeGreaterThan(1e9);
  const cut = await run(job, people, { params, settings: { partitionSize: 2048 } });
  expect(cut.rows).toEqual(scaled.rows);
});

test('it leaves ids out, names what it dropped, and keeps the other columns', async () => {
  const { results, notices } = await run(job, people);
  expect(notices.map(({ message }) => message)).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^`customer_id` is named like an id, and so left out/),
      expect.stringMatching(/^1 row joined no cluster, for lack of a value in `income` \(1\)\./),
    ]),
  );
  const names = results.assignments.fields.map(({ name }) => name);
  expect(names).toEqual(['income', 'rate', 'cluster', 'customer_id', 'name']);
  expect(cellsOf(results.assignments)[7]).toEqual([null, 1.02, null, 7, 'n7']);
});

test('a job file that states none of the options clusters every number as it is', async () => {
  const output = await run(parseJob('/*--- kind: k-means ---*/'), people);
  const names = output.results.assignments.fields.map(({ name }) => name);
  expect(names).toEqual(['customer_id', 'income', 'rate', 'cluster']);
  expect(Object.keys(output.results)).toEqual(['result', 'assignments', 'iterations']);
  expect(codesOf(output)).toContain('ids-as-features');
});

test('the cost of each k is the sum of squared distances from the means', async () => {
  const input = table('x,same\n0,0.1\n2,0.1\n2,0.1\n10,0.1\n16,0.1\n');
  const costs = async (scale) =>
    cellsOf((await run(job, input, { params: { max_k: 8, scale } })).results.costs);
  const near = (values) => values.map((cost, i) => [i + 1, expect.closeTo(cost, 9)]);
  const plain = [184, 8 / 3 + 18, 8 / 3, 0];
  expect(await costs(false)).toEqual(near(plain));
  expect(await costs(true)).toEqual(near(plain.map((cost) => cost / (184 / 5))));
});
