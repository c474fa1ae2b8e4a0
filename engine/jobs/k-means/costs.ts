// The cost of each k, for finding the one past which more clusters stop paying. Centroids are fitted
// to the sample, which takes no pass. One pass then moves them to the means of all their rows, and
// measures the cost there.
import { sum } from '../../model/statistics.ts';
import { squaredDistance } from './first-centroids.ts';
import type { ClusterSums } from './lloyd.ts';
import { weighted } from './spread.ts';

/** The squared distances of all points from their clusters' means. */
export function costAtMeans(clusters: ClusterSums[], centroids: number[][], weights?: number[]) {
  const costs = clusters.map(({ size, error, sums }, i) => {
    if (size === 0) return 0;
    const mean = weighted(
      sums.map((total) => total / size),
      weights,
    );
    return Math.max(0, error - size * squaredDistance(mean, weighted(centroids[i]!, weights)));
  });
  return sum(costs, (cost) => cost);
}
