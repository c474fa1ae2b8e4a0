// K-means as a driver: the points are persisted, and each pass over them is a job, with the
// centroids as a broadcast. With the cache off every pass reads the table again, as a chain of
// MapReduce jobs would. lloyd.ts has the algorithm, and spark.ts the same passes as SQL.
import { columnValues } from '../../columns/values.ts';
import type { StoredTable } from '../../formats/stored/stored-table.ts';
import { arrayOf, type SqlField } from '../../model/sql-type.ts';
import type { CallOf } from '../../operators/operator.ts';
import type { Query } from '../../plan/logical/logical.ts';
import { mapPartitions } from '../../plan/logical/nodes.ts';
import type { Session } from '../../session/index.ts';
import type { JobDefinition, JobResults } from '../kind.ts';
import type { K_MEANS_FUNCTIONS } from './functions.ts';
import { runKMeans, type ClusterSums } from './lloyd.ts';
import { mergeClusterSums } from './nearest-centroid.ts';
import { planKMeans, type KMeansPlan } from './plan.ts';
import { mergeSamples } from './point-sample.ts';

interface Pass {
  call: CallOf<typeof K_MEANS_FUNCTIONS>;
  phrase: string;
}

/** A pass that only measures gives a few lists of numbers from each partition. */
const LISTS: SqlField[] = [{ name: 'numbers', type: arrayOf('number') }];

async function drivePasses(session: Session, planJob: () => KMeansPlan): Promise<JobResults> {
  let plan = planJob();
  let points: Query | undefined;
  let hasRead = false;

  /** Until a pass has read the table its types may change, and with them the features. */
  const over = (pass: Pass, fields: SqlField[]) => (): Query => {
    if (!points || !hasRead) {
      plan = planJob();
      points = session.settings.cache === false ? plan : session.persist(plan, 'points');
    }
    return { ...points, root: mapPartitions(points.root, pass, fields) };
  };

  async function measure(name: string, pass: Pass): Promise<number[][]> {
    const { batches } = await session.collect({ name, plan: over(pass, LISTS) });
    hasRead = true;
    return batches.flatMap(({ columns }) => columnValues(columns[0]!) as number[][]);
  }

  async function sum(centroids: number[][], iteration: number): Promise<ClusterSums[]> {
    const args = session.broadcast(centroids);
    const phrase = `Sum the points nearest to each of ${centroids.length} broadcast centroids`;
    const parts = await measure(`Iteration ${iteration}`, {
      call: { name: 'k-means/sum', args },
      phrase,
    });
    session.release(args);
    return mergeClusterSums(parts, centroids.length);
  }

  async function sample(seed: number): Promise<number[][]> {
    const call = { name: 'k-means/sample', args: seed } as const;
    return mergeSamples(
      await measure('Choose first centroids', { call, phrase: 'Sample the points' }),
    );
  }

  async function assign(centroids: number[][], fields: SqlField[]): Promise<StoredTable> {
    const call = { name: 'k-means/assign', args: session.broadcast(centroids) } as const;
    const plan = over({ call, phrase: "Find each row's cluster" }, fields);
    return (await session.store('assignments', { name: 'Assign rows', plan })).table;
  }

  const { results, notices } = await runKMeans(() => plan, { sample, sum, assign }, session.folder);
  for (const notice of notices) session.notice(notice);
  return results;
}

export const kMeansJob: JobDefinition<KMeansPlan> = {
  plan: planKMeans,
  run: drivePasses,
  spark: async () => (await import('./spark.ts')).kMeansOnSpark,
};
