// The sample is the distinct points with the smallest seeded hashes. Unlike a draw by position, it
// is the same however the rows are ordered or cut into partitions.
import type { Batch, DoubleColumn } from '../../columns/batch.ts';
import { batchOf } from '../../columns/values.ts';
import type { Sink } from '../../operators/operator.ts';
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

/** Gives a function that adds to `kept` the points of a batch whose hash is at most `bar`. */
function pointLister(features: number, seed: number) {
  const chunks = new PointChunks(features);
  const { kernel, layout } = chunks;
  const listed = chunks.allocateColumn();
  return (batch: Batch, bar: number, kept: number[][]) =>
    chunks.forEach(batch, (start, rows) => {
      const count = kernel.run.hashPoints(...layout, rows, seed, bar, listed);
      const found = new Int32Array(kernel.bytes.buffer, listed, count * 2);
      for (let at = 0; at < found.length; at += 2) {
        const row = start + found[at]!;
        const point = (batch.columns as DoubleColumn[]).map(({ values }) => values[row]!);
        kept.push([found[at + 1]!, ...point]);
      }
    });
}

export function samplePoints(seed: number, next: Sink): Sink {
  let kept: number[][] = [];
  let bar = LARGEST_HASH;
  let list: ReturnType<typeof pointLister> | undefined;
  return {
    push(batch) {
      (list ??= pointLister(batch.columns.length, seed))(batch, bar, kept);
      if (kept.length < 2 * SAMPLE_POINTS) return;
      kept = smallest(kept);
      bar = kept[SAMPLE_POINTS - 1]?.[0] ?? LARGEST_HASH;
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
