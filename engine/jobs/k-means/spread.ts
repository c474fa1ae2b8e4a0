// Scaling. Distances are measured between points whose features are multiplied by weights, while
// sums and centroids stay in the columns' own units.
import { batchOf } from '../../columns/values.ts';
import { arrayOf } from '../../model/sql-type.ts';
import type { Sink } from '../../operators/operator.ts';
import { PointChunks } from './points.ts';

/** Of one feature, over the points. */
export interface Spread {
  count: number;
  mean: number;
  /** The sum of squared distances from the mean. */
  squares: number;
}

const NO_POINTS: Spread = { count: 0, mean: 0, squares: 0 };

/** Chan's formula, which loses nothing to a large mean. */
function merged(a: Spread, b: Spread): Spread {
  if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
  const count = a.count + b.count;
  const gap = b.mean - a.mean;
  const squares = a.squares + b.squares + gap * gap * a.count * (b.count / count);
  return { count, mean: a.mean + gap * (b.count / count), squares };
}

function spreadOf(values: Float64Array, isPoint: Uint8Array, rows: number): Spread {
  let [count, sum, squares] = [0, 0, 0];
  for (let row = 0; row < rows; row++) {
    if (!isPoint[row]) continue;
    count++;
    sum += values[row]!;
  }
  const mean = sum / count;
  for (let row = 0; row < rows; row++) if (isPoint[row]) squares += (values[row]! - mean) ** 2;
  return count === 0 ? NO_POINTS : { count, mean, squares };
}

/** Gives one row, with each feature's count, mean and squares in turn. */
export function measureSpread(features: number, next: Sink): Sink {
  const chunks = new PointChunks(features);
  const isPoint = new Uint8Array(chunks.mostRows);
  let spreads = chunks.features.map(() => NO_POINTS);
  function add(_: number, rows: number): void {
    isPoint.fill(1);
    for (const values of chunks.features)
      for (let row = 0; row < rows; row++) if (!Number.isFinite(values[row])) isPoint[row] = 0;
    spreads = spreads.map((old, i) => merged(old, spreadOf(chunks.features[i]!, isPoint, rows)));
  }
  return {
    push: (batch) => chunks.forEach(batch, add),
    finish() {
      chunks.arena.free();
      const row = spreads.flatMap(({ count, mean, squares }) => [count, mean, squares]);
      next.push(batchOf([arrayOf('number')], [[row]]));
      next.finish();
    },
  };
}

/** From the rows that `measureSpread` gave in every task. */
export function mergeSpreads(parts: number[][]): Spread[] {
  return Array.from({ length: parts[0]!.length / 3 }, (_, i) =>
    parts
      .map((part) => ({ count: part[3 * i]!, mean: part[3 * i + 1]!, squares: part[3 * i + 2]! }))
      .reduce(merged),
  );
}

/** A feature that varies by no more than rounding is left as it is, so that it adds no noise. */
export function weightOf({ count, mean, squares }: Spread): number {
  const deviation = Math.sqrt(squares / count);
  return deviation > 1e-12 * Math.abs(mean) ? 1 / deviation : 1;
}

export function weighted(point: number[], weights?: number[]): number[] {
  return weights ? point.map((x, i) => x * weights[i]!) : point;
}

export function unweighted(point: number[], weights?: number[]): number[] {
  return weights ? point.map((x, i) => x / weights[i]!) : point;
}
