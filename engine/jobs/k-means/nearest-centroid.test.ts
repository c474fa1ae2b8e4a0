import fc from 'fast-check';
import { expect, it } from 'vitest';
import { batchOf, batchRows } from '../../columns/values.ts';
import { sinkOf } from '../../operators/batches.ts';
import { assignClusters, mergeClusterSums, sumClusters } from './nearest-centroid.ts';
import { samplePoints } from './point-sample.ts';

function through(createSink, rows) {
  const output = [];
  const sink = createSink(sinkOf((batch) => output.push(...batchRows(batch))));
  sink.push(
    batchOf(
      rows[0].map(() => 'number'),
      rows,
    ),
  );
  sink.finish();
  return output;
}

const total = (values) => values.reduce((sum, value) => sum + value, 0);
const distance = (a, b) => total(a.map((value, i) => (value - b[i]) ** 2));

function plainNearest(row, centroids) {
  if (!row.every(Number.isFinite)) return null;
  const distances = centroids.map((centroid) => distance(row, centroid));
  return distances.indexOf(Math.min(...distances));
}

it('assigns and adds up as plain loops do', () => {
  // Halves add up exactly in any order, and often lie midway between two centroids.
  const half = fc.integer({ min: -6, max: 6 }).map((n) => n / 2);
  const odd = fc.constantFrom(null, NaN, Infinity, -Infinity);
  const value = fc.oneof({ arbitrary: half, weight: 40 }, { arbitrary: odd, weight: 1 });
  const problem = fc.integer({ min: 1, max: 9 }).chain((features) => {
    const points = (item) =>
      fc.array(fc.array(item, { minLength: features, maxLength: features }), { minLength: 1 });
    return fc.tuple(points(value), points(half), fc.constantFrom(1, 1, 1, 301));
  });
  const property = fc.property(problem, ([some, centroids, copies]) => {
    const rows = Array.from({ length: copies }, () => some).flat();
    const clusters = rows.map((row) => plainNearest(row, centroids));
    const assigned = through((next) => assignClusters({ centroids }, next, () => {}), rows);
    expect(assigned.map((row) => row.at(-1))).toEqual(clusters);

    const parts = through((next) => sumClusters({ centroids }, next), rows).map(([part]) => part);
    expect(mergeClusterSums(parts, centroids.length)).toEqual(
      centroids.map((centroid, cluster) => {
        const own = rows.filter((_, i) => clusters[i] === cluster);
        const error = total(own.map((row) => distance(row, centroid)));
        const sums = centroid.map((_, i) => total(own.map((row) => row[i])));
        return { size: own.length, error, sums };
      }),
    );
  });
  fc.assert(property, { seed: 4, numRuns: 120 });
});

it('keeps what rounding takes from a sum', () => {
  const parts = through(
    (next) => sumClusters({ centroids: [[0]] }, next),
    [[1e17], [1], [-1e17], [2]],
  );
  expect(mergeClusterSums(parts.flat(), 1)[0].sums).toEqual([3]);
});

it('counts a point whose distance overflows, so that the run can refuse it', () => {
  const parts = through((next) => sumClusters({ centroids: [[0], [1]] }, next), [[1e200]]);
  expect(mergeClusterSums(parts.flat(), 2)[0]).toMatchObject({ size: 1, error: NaN });
});

it("samples points by Spark's hash, to which -0 is 0", () => {
  const rows = [
    [1.5, -2],
    [-0, 7],
    [0, 7],
    [null, 1],
    [Infinity, 1],
  ];
  const sample = through((next) => samplePoints(2 ** 32 - 1, next), rows);
  expect(sample.map(([[hash]]) => hash)).toEqual([-1984524701, -513575186]);
});
