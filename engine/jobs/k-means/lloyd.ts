// Lloyd's iterations, apart from where the points live.
import { join } from 'node:path';
import type { Value } from '../../columns/batch.ts';
import { writeTable } from '../../formats/stored/block-file.ts';
import { batchOf } from '../../columns/values.ts';
import type { StoredTable } from '../../formats/stored/stored-table.ts';
import { StagelightError } from '../../model/errors.ts';
import { plural } from '../../model/figures.ts';
import type { Notice } from '../../model/notice.ts';
import type { SqlField } from '../../model/sql-type.ts';
import { firstCentroids } from './first-centroids.ts';
import type { KMeansPlan } from './plan.ts';

/** The points nearest to one centroid: how many, their squared distances from it, and their sums. */
export interface ClusterSums {
  size: number;
  error: number;
  sums: number[];
}

/** The passes over the points. A row with a missing or infinite feature is no point. */
export interface PointSet {
  /** Distinct points, the same for the same seed. Not asked for if centroids were given. */
  sample(seed: number): Promise<number[][]>;
  /** One entry per centroid. A point midway between two goes to the first. */
  sum(centroids: number[][], iteration: number): Promise<ClusterSums[]>;
  /** Stores every row, with its nearest centroid, in the given fields. */
  assign(centroids: number[][], fields: SqlField[]): Promise<StoredTable>;
}

const ITERATION_FIELDS: SqlField[] = [
  { name: 'iteration', type: 'integer' },
  { name: 'error', type: 'number' },
];

function noPoints(): StagelightError {
  return new StagelightError(
    'invalid-input',
    'K-means has no points: no row has a value in every feature. Choose other features.',
  );
}

async function start(plan: KMeansPlan, points: PointSet): Promise<number[][]> {
  if (plan.centroids) return plan.centroids;
  const sample = await points.sample(plan.seed);
  if (sample.length === 0) throw noPoints();
  return firstCentroids(sample, plan.k, plan.seed);
}

function noticesFor(sizes: number[], skipped: number, settled: boolean): Notice[] {
  const empty = sizes.filter((size) => size === 0).length;
  const messages = {
    'rows-without-cluster':
      skipped > 0 && `${plural(skipped, 'row')} lacked a feature's value and joined no cluster.`,
    'empty-clusters':
      empty > 0 &&
      `${plural(empty, 'cluster')} ended with no points. Try a smaller k or another seed.`,
    'not-converged':
      !settled && 'The centroids were still moving in the last iteration. Allow more iterations.',
  };
  return Object.entries(messages).flatMap(([code, message]) =>
    message ? [{ code, message }] : [],
  );
}

/**
 * Each centroid of the result is the mean of the rows assigned to it, and an empty cluster keeps its
 * place. An iteration's error is measured from the centroids that it began with. The first pass may
 * change the plan's fields, but not its settings.
 */
export async function runKMeans(planned: () => KMeansPlan, points: PointSet, folder: string) {
  const plan = planned();
  let centroids = await start(plan, points);
  let assignedBy = centroids;
  let sizes: number[] = [];
  let settled = false;
  const errors: number[] = [];

  while (errors.length < plan.iterations && !settled) {
    const clusters = await points.sum(centroids, errors.length + 1);
    sizes = clusters.map((cluster) => cluster.size);
    if (sizes.every((size) => size === 0)) throw noPoints();
    errors.push(clusters.reduce((sum, cluster) => sum + cluster.error, 0));
    if (!Number.isFinite(errors.at(-1))) {
      throw new StagelightError(
        'job-failed',
        'The features are too large to square. Scale them down.',
      );
    }
    assignedBy = centroids;
    centroids = clusters.map(({ size, sums }, i) =>
      size === 0 ? assignedBy[i]! : sums.map((sum) => sum / size),
    );
    settled = centroids.every((centroid, i) => centroid.every((x, j) => x === assignedBy[i]![j]));
  }

  const store = (name: string, fields: SqlField[], rows: Value[][]) =>
    writeTable(join(folder, name), fields, [
      batchOf(
        fields.map((field) => field.type),
        rows,
      ),
    ]);
  const { fields } = planned();
  const [cluster, , ...features] = fields;
  const results = {
    result: store(
      'result',
      fields,
      centroids.map((at, i) => [i, sizes[i]!, ...at]),
    ),
    assignments: await points.assign(assignedBy, [...features, cluster!]),
    iterations: store(
      'iterations',
      ITERATION_FIELDS,
      errors.map((error, i) => [i + 1, error]),
    ),
  };
  const skipped = results.assignments.rows - sizes.reduce((sum, size) => sum + size, 0);
  return { results, notices: noticesFor(sizes, skipped, settled) };
}
