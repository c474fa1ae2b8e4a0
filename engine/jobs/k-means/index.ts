// K-means as a driver: the points are persisted, and each pass over them is a job, with the
// centroids as a broadcast. With the cache off every pass reads the table again, as a chain of
// MapReduce jobs would. lloyd.ts has the algorithm, and spark.ts the same passes as SQL.
import { columnValues } from '../../columns/values.ts';
import { arrayOf, type SqlField } from '../../model/sql-type.ts';
import { sum } from '../../model/statistics.ts';
import type { CallOf } from '../../operators/operator.ts';
import { optimize } from '../../plan/index.ts';
import type { Query } from '../../plan/logical/logical.ts';
import { keepFields, mapPartitions } from '../../plan/logical/nodes.ts';
import type { Session } from '../../session/index.ts';
import type { JobDefinition, JobResults } from '../kind.ts';
import type { K_MEANS_FUNCTIONS } from './functions.ts';
import { runKMeans, type PointSet } from './lloyd.ts';
import { mergeClusterSums } from './nearest-centroid.ts';
import { planKMeans, type KMeansPlan } from './plan.ts';
import { mergeSamples } from './point-sample.ts';
import { mergeSpreads } from './spread.ts';

interface Pass {
  call: CallOf<typeof K_MEANS_FUNCTIONS>;
  phrase: string;
}

/** A pass that only measures gives a few lists of numbers from each partition. */
const LISTS: SqlField[] = [{ name: 'numbers', type: arrayOf('number') }];

/** A plan's query without the columns that only the assignments keep. */
function featuresOf({ root, subqueries, features }: KMeansPlan): Query {
  if (root.fields.length === features.length) return { root, subqueries };
  return optimize({ root: keepFields(root, root.fields.slice(0, features.length)), subqueries });
}

async function drivePasses(session: Session, planJob: () => KMeansPlan): Promise<JobResults> {
  let plan = planJob();
  let points: Query | undefined;
  let hasRead = false;
  let lacking: number[][] = [];

  /** Until a pass has read the table its types may change, and with them the features. */
  const over = (pass: () => Pass, fields: SqlField[]) => (): Query => {
    if (!points || !hasRead) {
      plan = planJob();
      points = featuresOf(plan);
      if (session.settings.cache !== false) points = session.persist(points, 'points');
    }
    return { ...points, root: mapPartitions(points.root, pass(), fields) };
  };

  async function measure(name: string, pass: () => Pass): Promise<number[][]> {
    const { batches } = await session.collect({ name, plan: over(pass, LISTS) });
    hasRead = true;
    return batches.flatMap(({ columns }) => columnValues(columns[0]!) as number[][]);
  }

  const passes: PointSet = {
    async spread() {
      const parts = await measure('Scale the features', () => ({
        call: { name: 'k-means/spread', args: plan.features.length },
        phrase: "Measure each feature's spread",
      }));
      return mergeSpreads(parts);
    },
    async sample(seed) {
      const parts = await measure('Choose first centroids', () => ({
        call: { name: 'k-means/sample', args: seed },
        phrase: 'Sample the points',
      }));
      return mergeSamples(parts);
    },
    async sum(centroids, label) {
      const args = session.broadcast(centroids);
      const { length } = centroids.centroids;
      const parts = await measure(label, () => ({
        call: { name: 'k-means/sum', args },
        phrase: `Sum the points nearest to each of ${length} broadcast centroids`,
      }));
      session.release(args);
      return mergeClusterSums(parts, length);
    },
    async assign(centroids, fields) {
      const call = { name: 'k-means/assign', args: session.broadcast(centroids) } as const;
      // The persisted points lack the other columns.
      const rows = plan.root.fields.length > plan.features.length ? plan : points!;
      const root = mapPartitions(rows.root, { call, phrase: "Find each row's cluster" }, fields);
      const { table, reports } = await session.store('assignments', {
        name: 'Assign rows',
        plan: () => ({ root, subqueries: rows.subqueries }),
      });
      lacking = reports as number[][];
      return table;
    },
    lacking: () => Promise.resolve(plan.features.map((_, i) => sum(lacking, (task) => task[i]!))),
  };

  const { results, notices } = await runKMeans(() => plan, passes, session.folder);
  for (const notice of notices) session.notice(notice);
  return results;
}

export const kMeansJob: JobDefinition<KMeansPlan> = {
  plan: planKMeans,
  run: drivePasses,
  spark: async () => (await import('./spark.ts')).kMeansOnSpark,
};
