// The sample is the distinct points with the smallest seeded hashes. Unlike a draw by position, it
// is the same however the rows are ordered or cut into partitions.
import type { Batch, DoubleColumn } from '../../columns/batch.ts';
import { batchOf } from '../../columns/values.ts';
import { withScratch } from '../../kernels/arena.ts';
import { arrayOf } from '../../model/sql-type.ts';
import type { Sink } from '../../operators/operator.ts';
import { pointsKernels } from './generated/points.ts';
import { PointChunks } from './points.ts';

export const SAMPLE_POINTS = 2048;

const LARGEST_HASH = 2 ** 31 - 1;

/** Rows of a hash and then the features; only the smallest hashes stay, each once and in order. */
function smallest(rows: number[][]): number[][] {
  rows.sort((a, b) => {
    const differing = a.findIndex((value, i) => value !== b[i]);
    return differing < 0 ? 0 : a[differing]! - b[differing]!;
  });
  return rows.filter((row, i) => row[0] !== rows[i - 1]?.[0]).slice(0, SAMPLE_POINTS);
}

/** Adds to `kept` the points of a batch whose hash is at most `bar`. */
function listPoints(
  chunks: PointChunks,
  seed: number,
  batch: Batch,
  bar: number,
  kept: number[][],
) {
  withScratch((scratch) => {
    const found = scratch.ints(chunks.mostRows * 2);
    chunks.forEach(batch, (start, rows) => {
      const count = pointsKernels().hashPoints(...chunks.layout, rows, seed, bar, found);
      for (let at = 0; at < count * 2; at += 2) {
        const row = start + found[at]!;
        const point = (batch.columns as DoubleColumn[]).map(({ values }) => values[row]!);
        kept.push([found[at + 1]!, ...point]);
      }
    });
  });
}

export function samplePoints(seed: number, next: Sink): Sink {
  let kept: number[][] = [];
  let bar = LARGEST_HASH;
  let chunks: PointChunks | undefined;
  return {
    push(batch) {
      listPoints((chunks ??= new PointChunks(batch.columns.length)), seed, batch, bar, kept);
      if (kept.length < 2 * SAMPLE_POINTS) return;
      kept = smallest(kept);
      bar = kept[SAMPLE_POINTS - 1]?.[0] ?? LARGEST_HASH;
    },
    finish() {
      chunks?.arena.free();
      next.push(
        batchOf(
          [arrayOf('number')],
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
