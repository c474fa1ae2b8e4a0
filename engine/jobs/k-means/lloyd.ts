// Lloyd's iterations, apart from where the points live.
import { join } from 'node:path';
import type { Value } from '../../columns/batch.ts';
import { writeTable } from '../../formats/stored/block-file.ts';
import { batchOf } from '../../columns/values.ts';
import type { StoredTable } from '../../formats/stored/stored-table.ts';
import { StagelightError } from '../../model/errors.ts';
import { formatCount, plural } from '../../model/figures.ts';
import type { Notice } from '../../model/notice.ts';
import type { SqlField } from '../../model/sql-type.ts';
import { quoted } from '../../sql/near-miss.ts';
import type { JobResults } from '../kind.ts';
import { costAtMeans } from './costs.ts';
import { firstCentroids } from './first-centroids.ts';
import { fitSample } from './fit-sample.ts';
import type { Centroids } from './nearest-centroid.ts';
import type { KMeansPlan } from './plan.ts';
import { unweighted, weighted, weightOf, type Spread } from './spread.ts';

/** The points nearest to one centroid: how many, their squared distances from it, and their sums. */
export interface ClusterSums {
  size: number;
  error: number;
  sums: number[];
}

/** The passes over the points. A row with a missing or infinite feature is no point. */
export interface PointSet {
  /** Distinct points, the same for the same seed. */
  sample(seed: number): Promise<number[][]>;
  /** One entry per feature. Asked for only if they are scaled. */
  spread(): Promise<Spread[]>;
  /** One entry per centroid. A point midway between two goes to the first. */
  sum(centroids: Centroids, label: string): Promise<ClusterSums[]>;
  /** Stores every row, with its nearest centroid, in the given fields. */
  assign(centroids: Centroids, fields: SqlField[]): Promise<StoredTable>;
  /** How many rows lack each feature. Asked for after `assign`, if any do. */
  lacking(): Promise<number[]>;
}

const ITERATION_FIELDS: SqlField[] = [
  { name: 'iteration', type: 'integer' },
  { name: 'error', type: 'number' },
];

const COST_FIELDS: SqlField[] = [
  { name: 'k', type: 'integer' },
  { name: 'cost', type: 'number' },
];

const tooLarge = () =>
  new StagelightError('job-failed', 'The features are too large to square. Scale them down.');

function noPoints(): StagelightError {
  return new StagelightError(
    'invalid-input',
    'K-means has no points: no row has a value in every feature. Choose other features.',
  );
}

/** The weights if features are scaled, a weighted sample if it is needed, and the first centroids. */
async function start({ scale, centroids, maxK, k, seed }: KMeansPlan, points: PointSet) {
  const weights = scale ? (await points.spread()).map(weightOf) : undefined;
  if (weights?.includes(0)) throw tooLarge();
  if (centroids && maxK === 0) return { weights, sample: [], first: centroids };
  const sample = (await points.sample(seed)).map((point) => weighted(point, weights));
  if (sample.length === 0) throw noPoints();
  // Without scaling there is one start, so that job files keep their results.
  const choose = scale ? fitSample : firstCentroids;
  const first = centroids ?? choose(sample, k, seed).map((at) => unweighted(at, weights));
  return { weights, sample, first };
}

function describeSkipped(skipped: number, features: string[], lacking: number[]): string {
  const counts = features.flatMap((name, i) =>
    lacking[i] ? `${quoted(name)} (${formatCount(lacking[i])})` : [],
  );
  return `${plural(skipped, 'row')} joined no cluster, for lack of a value in ${counts.join(', ')}. Leave such a column out of the features to cluster them too.`;
}

function noticesFor(sizes: number[], skipped: string | false, settled: boolean): Notice[] {
  const empty = sizes.filter((size) => size === 0).length;
  const messages = {
    'rows-without-cluster': skipped,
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
  const { weights, sample, first } = await start(plan, points);
  let centroids = first;
  let assignedBy = centroids;
  let sizes: number[] = [];
  let settled = false;
  const errors: number[] = [];

  while (errors.length < plan.iterations && !settled) {
    const clusters = await points.sum({ centroids, weights }, `Iteration ${errors.length + 1}`);
    sizes = clusters.map((cluster) => cluster.size);
    if (sizes.every((size) => size === 0)) throw noPoints();
    errors.push(clusters.reduce((sum, cluster) => sum + cluster.error, 0));
    if (!Number.isFinite(errors.at(-1))) throw tooLarge();
    assignedBy = centroids;
    centroids = clusters.map(({ size, sums }, i) =>
      size === 0 ? assignedBy[i]! : sums.map((sum) => sum / size),
    );
    settled = centroids.every((centroid, i) => centroid.every((x, j) => x === assignedBy[i]![j]));
  }

  const costs: number[][] = [];
  for (let k = 1; k <= Math.min(plan.maxK, sample.length); k++) {
    const fitted = fitSample(sample, k, plan.seed).map((at) => unweighted(at, weights));
    const clusters = await points.sum({ centroids: fitted, weights }, `Cost of k = ${k}`);
    costs.push([k, costAtMeans(clusters, fitted, weights)]);
  }

  const store = (name: string, fields: SqlField[], rows: Value[][]) =>
    writeTable(join(folder, name), fields, [
      batchOf(
        fields.map((field) => field.type),
        rows,
      ),
    ]);
  const { fields, root, features, notices = [] } = planned();
  const columns = root.fields.map(({ name, type }): SqlField => ({ name, type }));
  const assigned = columns.toSpliced(features.length, 0, fields[0]!);
  const results = {
    result: store(
      'result',
      fields,
      centroids.map((at, i) => [i, sizes[i]!, ...at]),
    ),
    assignments: await points.assign({ centroids: assignedBy, weights }, assigned),
    iterations: store(
      'iterations',
      ITERATION_FIELDS,
      errors.map((error, i) => [i + 1, error]),
    ),
    ...(costs.length > 0 && { costs: store('costs', COST_FIELDS, costs) }),
  } satisfies JobResults;
  const skipped = results.assignments.rows - sizes.reduce((sum, size) => sum + size, 0);
  const dropped = skipped > 0 && describeSkipped(skipped, features, await points.lacking());
  return { results, notices: [...notices, ...noticesFor(sizes, dropped, settled)] };
}
