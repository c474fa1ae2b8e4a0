import { batchOf } from '../../columns/values.ts';
import type { InputTable, Tables } from '../../formats/index.ts';
import type { StoredTable } from '../../formats/stored/stored-table.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import type { SparkOptions } from '../../model/spark.ts';
import type { Backend, BackendJob, Execution, JobOutput } from '../backend.ts';
import type { Patience } from './connect/outage.ts';
import type { FileSource } from './connect/plans.ts';
import { SparkSession } from './connect/session.ts';
import { createClusterView, fileSource } from './data/cluster-table.ts';
import { Staging } from './data/staging.ts';
import type { SparkHost } from './host.ts';
import { ClusterRun } from './jobs/cluster-run.ts';
import { runLevels } from './jobs/levels.ts';
import { refuseExisting, writeQuery, writeStored } from './jobs/output.ts';
import { connectUi } from './metrics/connect-ui.ts';
import { Monitor } from './metrics/monitor.ts';
import { requireCluster, type Cluster } from './settings.ts';
import { querySql } from './sql/query.ts';
import { takesRecursions } from './sql/recursion.ts';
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

/** Spark plans for itself, so a persisted plan is simply run again, and no task reads a broadcast. */
export class SparkBackend implements Backend {
  /** Tables that a driver has added, which are staged for the next job. */
  private unstaged: Tables = {};

  constructor(
    /** For drivers that write their own SQL. */
    readonly cluster: ClusterRun,
    public tables: Tables,
    private readonly staging: Staging,
    /** The cluster folder that the run's result goes to. */
    private readonly output: FileSource | undefined,
  ) {}

  setTable(name: string, table: InputTable): void {
    this.tables = { ...this.tables, [name]: table };
    this.unstaged[name] = table;
  }

  async run({ plan, stageName, result, onStart }: BackendJob): Promise<JobOutput> {
    const { cluster, output } = this;
    await this.stageNewTables();
    const query = plan();
    const { fields } = query.root;
    onStart();
    const text = takesRecursions(query)
      ? querySql(query, cluster.views)
      : await runLevels(query, cluster);
    if (!result) {
      const types = fields.map(({ type }) => type);
      return { reports: [], batches: [batchOf(types, await cluster.rows(text, types, stageName))] };
    }
    const table = await (output && result.name === 'result'
      ? writeQuery(cluster, text, fields, output)
      : cluster.storeQuery(result.name, fields, text, stageName));
    return { reports: [], batches: [], table };
  }

  /** Sends a result that was put together on this machine to the cluster folder, if there is one. */
  async deliver(result: StoredTable): Promise<void> {
    if (this.output) await writeStored(this.cluster, this.staging, result, this.output);
  }

  unpersist(): void {}

  broadcast(): void {}

  private async stageNewTables(): Promise<void> {
    for (const [name, given] of Object.entries(this.unstaged)) {
      if (given.kind === 'cluster') continue;
      const { table } = await this.staging.stage(given, viewsOf(this.tables)[name]!.name);
      this.tables = { ...this.tables, [name]: table };
      Object.assign(this.cluster.views, viewsOf(this.tables));
    }
    this.unstaged = {};
  }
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

/** Runs `use` with a back end on the cluster, once the tables are in place. */
export async function withCluster<T>(
  options: SparkOptions,
  host: SparkHost,
  execution: Execution,
  use: (backend: SparkBackend) => Promise<T>,
): Promise<T> {
  const { settings, signal } = execution;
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
      const run = new ClusterRun(execution, host, session, monitor, viewsOf(tables), staging);
      const outcome = await use(new SparkBackend(run, tables, staging, output));
      succeeded = true;
      return outcome;
    } finally {
      await monitor.close(succeeded);
    }
  };
  return SparkSession.use(cluster.address, signal, work, patienceOf(execution, cluster));
}
