import { expect, test } from 'vitest';
import { cellsOf, csvOf, localRuns } from '../../../test/local-runs.ts';
import { galleryJob } from '../../workspace/gallery/index.ts';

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
