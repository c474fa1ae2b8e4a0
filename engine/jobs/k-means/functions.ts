// The passes over the points, as the workers run them.
import type { PartitionFunctions } from '../../backends/local/run-task.ts';
import type { Broadcast } from '../../operators/operator.ts';
import { assignClusters, sumClusters } from './nearest-centroid.ts';
import { samplePoints } from './point-sample.ts';

type Centroids = Broadcast<number[][]>;

export const K_MEANS_FUNCTIONS = {
  'k-means/sample': (seed: number, next) => samplePoints(seed, next),
  'k-means/sum': (centroids: Centroids, next, context) =>
    sumClusters(context.broadcast(centroids), next),
  'k-means/assign': (centroids: Centroids, next, context) =>
    assignClusters(context.broadcast(centroids), next),
} satisfies PartitionFunctions;
