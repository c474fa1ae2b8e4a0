import { firstCentroids, squaredDistance } from './first-centroids.ts';

/** Fitting holds up the driver's thread, so wide points are taken fewer, down to a least number. */
const FITTED = { values: 20_000, leastPoints: 200 };
/** Fewer starts are tried for a large k, so that they have about so many centroids together. */
const STARTS = { most: 8, centroids: 24 };
const MOST_ITERATIONS = 20;

function lloyd(sample: number[][], first: number[][]) {
  let best = { centroids: first, cost: Infinity };
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const { centroids } = best;
    const clusters = centroids.map((centroid) => ({ size: 0, sums: centroid.map(() => 0) }));
    let cost = 0;
    for (const point of sample) {
      let nearest = 0;
      let least = Infinity;
      for (let i = 0; i < centroids.length; i++) {
        const distance = squaredDistance(point, centroids[i]!);
        if (distance >= least) continue;
        nearest = i;
        least = distance;
      }
      const cluster = clusters[nearest]!;
      cluster.size++;
      for (let i = 0; i < point.length; i++) cluster.sums[i]! += point[i]!;
      cost += least;
    }
    if (cost > 0.999 * best.cost) break;
    const means = clusters.map(({ size, sums }, i) =>
      size === 0 ? centroids[i]! : sums.map((total) => total / size),
    );
    best = { centroids: means, cost };
  }
  return best;
}

/** Centroids for a sample: the best of several starts, since one alone often settles on a poor split. */
export function fitSample(points: number[][], k: number, seed: number): number[][] {
  const size = Math.max(FITTED.leastPoints, 10 * k, FITTED.values / points[0]!.length);
  const sample = points.slice(0, size);
  const length = Math.min(STARTS.most, Math.ceil(STARTS.centroids / k));
  const fits = Array.from({ length }, (_, start) =>
    lloyd(sample, firstCentroids(sample, k, seed * STARTS.most + start)),
  );
  return fits.reduce((best, fit) => (fit.cost < best.cost ? fit : best)).centroids;
}
