// The passes over the points, as the workers run them.
import type { PartitionFunctions } from '../../backends/local/run-task.ts';
import type { Broadcast } from '../../operators/operator.ts';
import { assignClusters, sumClusters, type Centroids } from './nearest-centroid.ts';
import { samplePoints } from './point-sample.ts';
import { measureSpread } from './spread.ts';

export const K_MEANS_FUNCTIONS = {
  'k-means/sample': (seed: number, next) => samplePoints(seed, next),
  'k-means/spread': (features: number, next) => measureSpread(features, next),
  'k-means/sum': (centroids: Broadcast<Centroids>, next, context) =>
    sumClusters(context.broadcast(centroids), next),
  'k-means/assign': (centroids: Broadcast<Centroids>, next, context) =>
    assignClusters(context.broadcast(centroids), next, (missing) => context.report(missing)),
} satisfies PartitionFunctions;
