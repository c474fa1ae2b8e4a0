// The sample is the distinct points with the smallest seeded hashes. Unlike a draw by position, it
// is the same however the rows are ordered or cut into partitions.
import { batchOf } from '../columns/values.ts';
import type { Sink } from '../operators/operator.ts';
import { hashPoints } from './point-hash.ts';
import { pointsOf } from './points.ts';

export const SAMPLE_POINTS = 2048;

/** Rows of a hash and then the features; only the smallest hashes stay, each once and in order. */
function smallest(rows: number[][]): number[][] {
  rows.sort((a, b) => {
    const differing = a.findIndex((value, i) => value !== b[i]);
    return differing < 0 ? 0 : a[differing]! - b[differing]!;
  });
  return rows.filter((row, i) => row[0] !== rows[i - 1]?.[0]).slice(0, SAMPLE_POINTS);
}

export function samplePoints(seed: number, next: Sink): Sink {
  let kept: number[][] = [];
  let bar = Infinity;
  return {
    push(batch) {
      const { features, skipped } = pointsOf(batch);
      hashPoints(features, batch.length, seed).forEach((hash, row) => {
        if (hash <= bar && !skipped[row]) kept.push([hash, ...features.map((f) => f[row]!)]);
      });
      if (kept.length < 2 * SAMPLE_POINTS) return;
      kept = smallest(kept);
      bar = kept[SAMPLE_POINTS - 1]?.[0] ?? Infinity;
    },
    finish() {
      next.push(
        batchOf(
          ['array<number>'],
          smallest(kept).map((row) => [row]),
        ),
      );
      next.finish();
    },
  };
}

/** The points of the whole table's sample, from the rows that `samplePoints` gave in every task. */
export function mergeSamples(rows: number[][]): number[][] {
  return smallest(rows).map((row) => row.slice(1));
}
