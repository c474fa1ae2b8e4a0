import type { Batch } from '../../columns/batch.ts';
import { integerColumn } from '../../columns/numbers.ts';
import { batchOf } from '../../columns/values.ts';
import { cleared } from '../../kernels/arena.ts';
import { copyTo } from '../../kernels/bytes.ts';
import { arrayOf } from '../../model/sql-type.ts';
import { roundingError } from '../../operators/aggregate/number-sum.ts';
import type { Sink } from '../../operators/operator.ts';
import { pointsKernels } from './generated/points.ts';
import type { ClusterSums } from './lloyd.ts';
import { PointChunks } from './points.ts';
import { weighted } from './spread.ts';

export interface Centroids {
  centroids: number[][];
  /** What each feature is multiplied by before distances are measured. */
  weights?: number[];
}

/** For each row of a chunk, its nearest centroid and its squared distance from it. */
class Nearest extends PointChunks {
  readonly clusters = this.arena.ints(this.mostRows);
  readonly distances = this.arena.doubles(this.mostRows);
  private readonly centroids: readonly [coordinates: Float64Array, count: number];
  private readonly weights?: number[];
  /** The points that distances are measured from: a copy, where they are weighted. */
  private readonly measured: Float64Array;

  constructor({ centroids, weights }: Centroids) {
    super(centroids[0]!.length);
    const coordinates = centroids.flatMap((centroid) => weighted(centroid, weights));
    this.centroids = [this.arena.join([new Float64Array(coordinates)]), centroids.length];
    this.weights = weights;
    this.measured = weights ? this.arena.doubles(this.layout[0].length) : this.layout[0];
  }

  private weigh(rows: number): void {
    const [all, stride] = this.layout;
    const { measured } = this;
    this.weights?.forEach((weight, i) => {
      const first = (i * stride) / all.BYTES_PER_ELEMENT;
      for (let at = first; at < first + rows; at++) measured[at] = all[at]! * weight;
    });
  }

  override forEach(batch: Batch, visit: (start: number, rows: number) => void): void {
    const { measured, centroids, clusters, distances } = this;
    const [, stride, features] = this.layout;
    super.forEach(batch, (start, rows) => {
      this.weigh(rows);
      pointsKernels().findNearest(
        measured,
        stride,
        features,
        rows,
        ...centroids,
        clusters,
        distances,
      );
      visit(start, rows);
    });
  }
}

// A cluster's totals are its size, its squared error, and then one sum per feature.
const SIZE = 0;
const ERROR = 1;
const FIRST_FEATURE = 2;

// The kernel adds up two columns at a time. For each cluster it keeps both high parts, then both low.
const [HIGH, LOW, PARTS] = [0, 2, 4];

/** Gives two rows, the high and low parts of every cluster's totals. */
export function sumClusters(given: Centroids, next: Sink): Sink {
  const { centroids } = given;
  const nearest = new Nearest(given);
  const { arena } = nearest;
  const ones = arena.doubles(nearest.mostRows).fill(1);
  const columns = [ones, nearest.distances, ...nearest.features];
  // One more cluster takes the rows that are no points.
  const totalCount = (centroids.length + 1) * PARTS;
  const pairs = Array.from({ length: Math.ceil(columns.length / 2) }, (_, pair) => ({
    a: columns[pair * 2]!,
    b: columns[pair * 2 + 1] ?? ones,
    totals: cleared(arena.doubles(totalCount)),
  }));

  function add(_: number, rows: number): void {
    for (const { a, b, totals } of pairs)
      pointsKernels().addToTotals(a, b, nearest.clusters, rows, totals);
  }

  return {
    push: (batch) => nearest.forEach(batch, add),
    finish() {
      const totals = pairs.map((pair) => pair.totals);
      const row = (part: number) =>
        centroids.flatMap((_, cluster) =>
          columns.map((_, i) => totals[i >> 1]![cluster * PARTS + part + (i & 1)]!),
        );
      next.push(batchOf([arrayOf('number')], [[row(HIGH)], [row(LOW)]]));
      arena.free();
      next.finish();
    },
  };
}

function compensatedSum(values: number[]): number {
  let [high, low] = [0, 0];
  for (const value of values) {
    low += roundingError(high, value, high + value);
    high += value;
  }
  return high + low;
}

/** Adds up the rows that `sumClusters` gave in every task. */
export function mergeClusterSums(parts: number[][], clusters: number): ClusterSums[] {
  const sums = parts[0]!.map((_, at) => compensatedSum(parts.map((part) => part[at]!)));
  const width = sums.length / clusters;
  return Array.from({ length: clusters }, (_, cluster) => {
    const own = sums.slice(cluster * width, (cluster + 1) * width);
    return { size: own[SIZE]!, error: own[ERROR]!, sums: own.slice(FIRST_FEATURE) };
  });
}

/**
 * Puts each row's cluster after its features, missing for a row that is no point. Reports how many
 * rows lack each feature.
 */
export function assignClusters(
  given: Centroids,
  next: Sink,
  report: (lacking: number[]) => void,
): Sink {
  const { centroids } = given;
  const nearest = new Nearest(given);
  const { arena, clusters, mostRows, features } = nearest;
  const lacking = features.map(() => 0);
  const [numbers, flags] = [arena.doubles(mostRows), arena.octets(mostRows)];
  return {
    push(batch) {
      const values = new Float64Array(batch.length);
      let nulls: Uint8Array | null = null;
      nearest.forEach(batch, (start, rows) => {
        const missing = pointsKernels().spellClusters(
          clusters,
          rows,
          centroids.length,
          numbers,
          flags,
        );
        copyTo(numbers.subarray(0, rows), values.buffer, start * values.BYTES_PER_ELEMENT);
        if (missing === 0) return;
        const unassigned = flags.subarray(0, rows);
        (nulls ??= new Uint8Array(batch.length)).set(unassigned, start);
        for (let row = 0; row < rows; row++) {
          if (!unassigned[row]) continue;
          for (let i = 0; i < features.length; i++)
            if (!Number.isFinite(features[i]![row])) lacking[i]!++;
        }
      });
      next.push({
        length: batch.length,
        columns: batch.columns.toSpliced(features.length, 0, integerColumn(values, nulls)),
      });
    },
    finish() {
      arena.free();
      report(lacking);
      next.finish();
    },
  };
}
