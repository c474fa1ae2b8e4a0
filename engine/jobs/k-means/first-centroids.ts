import { mixWords } from '../../columns/mix.ts';

export function squaredDistance(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i]! - b[i]!) ** 2;
  return sum;
}

/** The index at which the running total of `weights` passes `share` of their sum. */
function weightedPick(weights: number[], share: number): number {
  let left = share * weights.reduce((sum, weight) => sum + weight, 0);
  return Math.max(
    0,
    weights.findIndex((weight) => (left -= weight) < 0),
  );
}

/**
 * Greedy k-means++: each centroid is the best of a few points drawn in proportion to their squared
 * distance from the centroids so far. With fewer than `k` distinct points, the first one repeats.
 */
export function firstCentroids(points: number[][], k: number, seed: number): number[][] {
  let draws = 0;
  const random = () => (mixWords(mixWords(0, seed), ++draws) >>> 0) / 2 ** 32;
  const tries = 2 + Math.floor(Math.log(k));

  const centroids = [points[Math.floor(random() * points.length)]!];
  let distances = points.map((point) => squaredDistance(point, centroids[0]!));
  while (centroids.length < k) {
    const candidates = Array.from({ length: tries }, () => {
      const centroid = points[weightedPick(distances, random())]!;
      const nearer = points.map((p, i) => Math.min(distances[i]!, squaredDistance(p, centroid)));
      return { centroid, nearer, error: nearer.reduce((sum, distance) => sum + distance, 0) };
    });
    const best = candidates.reduce((a, b) => (b.error < a.error ? b : a));
    centroids.push(best.centroid);
    distances = best.nearer;
  }
  return centroids;
}
