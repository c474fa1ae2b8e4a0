import { collect, sql } from '../../backends/spark/connect/plans.ts';
import type { ClusterRun } from '../../backends/spark/jobs/cluster-run.ts';
import type { Views } from '../../backends/spark/sql/views.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { JobResults, SparkDriver } from '../kind.ts';
import { runKMeans, type ClusterSums, type PointSet } from './lloyd.ts';
import type { KMeansPlan } from './plan.ts';
import { mergeSamples } from './point-sample.ts';
import { KMeansSql, POINTS } from './spark-sql.ts';
import { mergeSpreads } from './spread.ts';

function addUp(rows: number[][], centroids: number[][]): ClusterSums[] {
  const clusters = centroids.map((centroid) => ({
    size: 0,
    error: 0,
    sums: centroid.map(() => 0),
  }));
  for (const [, cluster, size, error, ...sums] of rows.sort((a, b) => a[0]! - b[0]!)) {
    const total = clusters[cluster!]!;
    total.size += size!;
    total.error += error!;
    sums.forEach((sum, i) => (total.sums[i]! += sum));
  }
  return clusters;
}

/** Only centroids and sums cross the network, until each row's cluster is fetched at the end. */
async function runPasses(run: ClusterRun, plan: KMeansPlan): Promise<JobResults> {
  const passes = new KMeansSql(plan, run.views);
  const features = plan.features.map((): SqlType => 'number');
  const numbers = async (text: string, types: SqlType[], label: string) =>
    (await run.rows(text, [...types, ...features], label)) as number[][];
  const points: PointSet = {
    sample: async (seed) =>
      mergeSamples(await numbers(passes.sample(seed), ['integer'], 'Choose first centroids')),
    async spread() {
      const types = features.flatMap((type) => [type, type, type]);
      return mergeSpreads(
        (await run.rows(passes.spread(), types, 'Scale the features')) as number[][],
      );
    },
    async lacking() {
      const types = features.map((): SqlType => 'integer');
      return (await run.rows(passes.lacking(), types, 'Count missing values'))[0] as number[];
    },
    async sum(centroids, label) {
      const types: SqlType[] = ['integer', 'integer', 'integer', 'number'];
      return addUp(await numbers(passes.sums(centroids), types, label), centroids.centroids);
    },
    assign: (centroids, fields) =>
      run.storeQuery('assignments', fields, passes.assignments(centroids), 'Assign rows'),
  };

  try {
    await run.command(`CREATE TEMPORARY VIEW ${POINTS} AS ${passes.points()}`);
    if (run.execution.settings.cache !== false) {
      await run.command(`CACHE TABLE ${POINTS}`, 'Cache the points');
    }
    const { results, notices } = await runKMeans(() => plan, points, run.execution.folder);
    notices.forEach((notice) => run.notice(notice));
    return results;
  } finally {
    // The cache belongs to the cluster and would outlive the session, a cancelled one too.
    const uncache = collect(sql(`UNCACHE TABLE IF EXISTS ${POINTS}`));
    await run.session.run(uncache, { signal: AbortSignal.timeout(5000) }).catch(() => {});
  }
}

function shownSql(plan: KMeansPlan, views: Views): string {
  const passes = new KMeansSql(plan, views);
  const origin = plan.features.map(() => 0);
  return [
    `CREATE TEMPORARY VIEW ${POINTS} AS\n${passes.points()};`,
    `CACHE TABLE ${POINTS};`,
    ...(plan.scale ? [`-- What the features are scaled by\n${passes.spread()};`] : []),
    ...(plan.centroids
      ? []
      : [`-- Candidates for the first centroids\n${passes.sample(plan.seed)};`]),
    `-- Each iteration, with its own centroids in place of these\n${passes.sums({ centroids: plan.centroids ?? [origin, origin] })}`,
  ].join('\n\n');
}

export const kMeansOnSpark: SparkDriver<KMeansPlan> = { sql: shownSql, run: runPasses };
