import type { Batch } from '../columns/batch.ts';
import { batchOf } from '../columns/values.ts';
import type { Sink } from '../operators/operator.ts';
import type { ClusterSums } from './lloyd.ts';
import { pointsOf } from './points.ts';

/** Each row's nearest centroid, the first of equals, and its squared distance from it. */
function nearest(features: Float64Array[], rows: number, centroids: number[][]) {
  const clusters = new Int32Array(rows);
  const least = new Float64Array(rows).fill(Infinity);
  const distances = new Float64Array(rows);
  centroids.forEach((centroid, cluster) => {
    distances.fill(0);
    features.forEach((values, feature) => addSquares(distances, values, centroid[feature]!));
    for (let row = 0; row < rows; row++) {
      if (distances[row]! < least[row]!) {
        least[row] = distances[row]!;
        clusters[row] = cluster;
      }
    }
  });
  return { clusters, least };
}

function addSquares(distances: Float64Array, values: Float64Array, centre: number): void {
  for (let row = 0; row < distances.length; row++) {
    const gap = values[row]! - centre;
    distances[row]! += gap * gap;
  }
}

/** Sums that keep, beside each total, what rounding took from it. */
class Totals {
  readonly high: Float64Array;
  readonly low: Float64Array;

  constructor(count: number) {
    this.high = new Float64Array(count);
    this.low = new Float64Array(count);
  }

  add(at: number, value: number): void {
    const before = this.high[at]!;
    const after = (this.high[at] = before + value);
    const added = after - before;
    this.low[at]! += before - (after - added) + (value - added);
  }
}

// A cluster's totals are its size, its squared error, and then one sum per feature.
const SIZE = 0;
const ERROR = 1;
const FIRST_FEATURE = 2;

/** Gives two rows, the high and low parts of every cluster's totals. */
export function sumClusters(centroids: number[][], next: Sink): Sink {
  const width = FIRST_FEATURE + centroids[0]!.length;
  const totals = new Totals(centroids.length * width);
  return {
    push(batch) {
      const { features, skipped } = pointsOf(batch);
      const { clusters, least } = nearest(features, batch.length, centroids);
      for (let row = 0; row < batch.length; row++) {
        if (skipped[row]) continue;
        const at = clusters[row]! * width;
        totals.high[at + SIZE]!++;
        totals.add(at + ERROR, least[row]!);
        for (let i = 0; i < features.length; i++) {
          totals.add(at + FIRST_FEATURE + i, features[i]![row]!);
        }
      }
    },
    finish() {
      next.push(batchOf(['array<number>'], [[[...totals.high]], [[...totals.low]]]));
      next.finish();
    },
  };
}

/** Adds up the rows that `sumClusters` gave in every task. */
export function mergeClusterSums(parts: number[][], clusters: number): ClusterSums[] {
  const totals = new Totals(parts[0]!.length);
  for (const part of parts) part.forEach((value, at) => totals.add(at, value));
  const sums = Array.from(totals.high, (high, at) => high + totals.low[at]!);
  const width = sums.length / clusters;
  return Array.from({ length: clusters }, (_, cluster) => {
    const own = sums.slice(cluster * width, (cluster + 1) * width);
    return { size: own[SIZE]!, error: own[ERROR]!, sums: own.slice(FIRST_FEATURE) };
  });
}

/** Appends each row's cluster, which is missing for a row that is no point. */
export function assignClusters(centroids: number[][], next: Sink): Sink {
  return {
    push(batch: Batch) {
      const { features, skipped } = pointsOf(batch);
      const values = new Float64Array(nearest(features, batch.length, centroids).clusters);
      const cluster = {
        kind: 'double',
        values,
        nulls: skipped.includes(1) ? skipped : null,
      } as const;
      next.push({ length: batch.length, columns: [...batch.columns, cluster] });
    },
    finish: () => next.finish(),
  };
}
