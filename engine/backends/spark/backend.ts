import { StagelightError } from '../../model/errors.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import type { SparkOptions } from '../../model/spark.ts';
import type { Query } from '../../plan/logical/logical.ts';
import type { Execution, ExecutionOutput, InputTable } from '../backend.ts';
import type { Patience } from './connect/outage.ts';
import type { FileSource } from './connect/plans.ts';
import { SparkSession } from './connect/session.ts';
import { createClusterView, fileSource } from './data/cluster-table.ts';
import { Staging } from './data/staging.ts';
import type { SparkHost } from './host.ts';
import { ClusterRun } from './jobs/cluster-run.ts';
import { runKMeansJob } from './jobs/k-means.ts';
import { refuseExisting, writeQuery, writeStored } from './jobs/output.ts';
import { runScriptJob } from './jobs/script.ts';
import { connectUi } from './metrics/connect-ui.ts';
import { Monitor } from './metrics/monitor.ts';
import { requireCluster, type Cluster } from './settings.ts';
import { querySql } from './sql/query.ts';
import { viewsOf } from './sql/views.ts';

/** Spark cuts Parquet only between row groups, so finer partitions would only be empty. */
const SMALLEST_PARTITION = 2 ** 20;
const OUTAGE_MINUTES = 10;

/** The run settings that mean something to Spark. Its executors and their memory are its own. */
function tuning({ partitionSize, reducers }: RunSettings): Record<string, string> {
  return {
    ...(partitionSize && {
      'spark.sql.files.maxPartitionBytes': String(Math.max(SMALLEST_PARTITION, partitionSize)),
    }),
    ...(reducers && {
      'spark.sql.shuffle.partitions': String(reducers),
      'spark.sql.adaptive.coalescePartitions.enabled': 'false',
    }),
  };
}

/** Makes each table a view, and gives the tables as they were finally read. */
async function placeTables(
  session: SparkSession,
  cluster: Cluster,
  staging: Staging,
  execution: Execution,
) {
  const { emit, now } = execution;
  const views = viewsOf(execution.tables);
  const tables: [string, InputTable][] = [];
  for (const [name, given] of Object.entries(execution.tables)) {
    if (given.kind === 'cluster') {
      await createClusterView(session, given, views[name]!, cluster.roots);
      tables.push([name, given]);
      continue;
    }
    const began = now();
    const { table, notices, wasCopied } = await staging.stage(given, views[name]!.name);
    if (wasCopied) emit({ type: 'phase-finished', phase: 'staging', durationMs: now() - began });
    for (const notice of notices) emit({ type: 'notice', notice });
    tables.push([name, table]);
  }
  return Object.fromEntries(tables);
}

async function runJob(run: ClusterRun, staging: Staging, query: Query, output?: FileSource) {
  const { root } = query;
  if (root.kind !== 'k-means' && root.kind !== 'script') {
    const text = querySql(query, run.views);
    const result = output
      ? await writeQuery(run, text, root.fields, output)
      : await run.storeQuery('result', root.fields, text);
    return { result };
  }
  const results =
    root.kind === 'k-means'
      ? await runKMeansJob(run, query, root)
      : { result: await runScriptJob(run, query, root) };
  if (output) await writeStored(run, staging, results.result, output);
  return results;
}

/** A run waits out a lost connection for as long as PySpark does, and says once that it is waiting. */
function patienceOf({ emit }: Execution, { address }: Cluster): Patience {
  const message = `The connection to Spark at ${address.url} was lost. The run waits up to ${OUTAGE_MINUTES} minutes for it, and then goes on where it left off.`;
  let isTold = false;
  const onOutage = () => {
    if (!isTold) emit({ type: 'notice', notice: { code: 'spark-connection-lost', message } });
    isTold = true;
  };
  return { ms: OUTAGE_MINUTES * 60_000, onOutage };
}

export async function executeOnSpark(
  options: SparkOptions,
  host: SparkHost,
  execution: Execution,
): Promise<ExecutionOutput> {
  const { settings, signal } = execution;
  // A job that cannot run is refused before anything is staged.
  const { root } = execution.plan(execution.tables);
  if (root.kind === 'script' && !host.trustScripts) {
    throw new StagelightError(
      'forbidden',
      "On Spark a script runs outside the sandbox, with the rights of the cluster's user, so it " +
        'needs --trust-scripts. The local engine runs it in the sandbox.',
    );
  }
  const cluster = requireCluster(options);
  const output = settings.output && fileSource(settings.output, cluster.roots);

  const work = async (session: SparkSession) => {
    await session.configure(tuning(settings));
    if (output) await refuseExisting(session, output);
    const monitor = new Monitor(execution, await connectUi(session, cluster.ui));
    let succeeded = false;
    try {
      const staging = new Staging(session, cluster, host, signal);
      const tables = await placeTables(session, cluster, staging, execution);
      const run = new ClusterRun(execution, host, session, monitor, viewsOf(tables));
      const results = await runJob(run, staging, execution.plan(tables), output);
      succeeded = true;
      return { results, tables };
    } finally {
      await monitor.close(succeeded);
    }
  };
  return SparkSession.use(cluster.address, signal, work, patienceOf(execution, cluster));
}
