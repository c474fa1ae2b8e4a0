// The sample is the distinct points with the smallest seeded hashes. Unlike a draw by position, it
// is the same however the rows are ordered or cut into partitions.
import { mixWords } from '../columns/mix.ts';
import { batchOf } from '../columns/values.ts';
import type { Sink } from '../operators/operator.ts';
import { pointsOf } from './points.ts';

const SAMPLE_POINTS = 2048;

/** Rows of a hash and then the features; only the smallest hashes stay, each once and in order. */
function smallest(rows: number[][]): number[][] {
  rows.sort((a, b) => {
    const differing = a.findIndex((value, i) => value !== b[i]);
    return differing < 0 ? 0 : a[differing]! - b[differing]!;
  });
  return rows.filter((row, i) => row[0] !== rows[i - 1]?.[0]).slice(0, SAMPLE_POINTS);
}

function hashRows(features: Float64Array[], rows: number, seed: number): Int32Array {
  const hashes = new Int32Array(rows).fill(seed);
  for (const values of features) {
    const words = new Int32Array(values.buffer, values.byteOffset, rows * 2);
    for (let row = 0; row < rows; row++) {
      hashes[row] = mixWords(mixWords(hashes[row]!, words[row * 2]!), words[row * 2 + 1]!);
    }
  }
  return hashes;
}

export function samplePoints(seed: number, next: Sink): Sink {
  let kept: number[][] = [];
  let bar = Infinity;
  return {
    push(batch) {
      const { features, skipped } = pointsOf(batch);
      hashRows(features, batch.length, seed).forEach((hash, row) => {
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
