// Runs and explains jobs on Spark. It is loaded on first use.
import type { Execution } from '../../backends/backend.ts';
import type { SparkHost } from '../../backends/spark/host.ts';
import { querySql } from '../../backends/spark/sql/query.ts';
import { takesRecursions } from '../../backends/spark/sql/recursion.ts';
import { viewsOf } from '../../backends/spark/sql/views.ts';
import type { Tables } from '../../formats/index.ts';
import type { Job } from '../../model/job.ts';
import type { SparkOptions } from '../../model/spark.ts';
import { drive } from '../../session/index.ts';
import type { JobHost, PlannedJob, JobResults } from '../kind.ts';
import { kindOf } from '../plan-job.ts';
import { jobDriver, planRequest, type JobRequest } from './job-request.ts';

/** The SQL that Spark is sent for a job, for display. It needs no cluster. */
export async function sparkSql(job: Job, plan: PlannedJob, tables: Tables): Promise<string> {
  const driver = await kindOf(job).spark?.();
  if (driver) return driver.sql(plan, viewsOf(tables));
  const text = querySql(plan, viewsOf(tables));
  return takesRecursions(plan) ? text : `-- Each level is sent as a query of its own.\n${text}`;
}

export async function runOnSpark(
  request: JobRequest,
  options: SparkOptions,
  host: SparkHost & JobHost,
  execution: Execution,
): Promise<{ results: JobResults; tables: Tables }> {
  // A job that cannot run is refused before anything is staged.
  const plan = planRequest(request, execution);
  const submitted = await kindOf(request.job).submit?.(execution, plan);
  if (submitted) return { results: submitted, tables: execution.tables };
  const driver = await kindOf(request.job).spark?.();
  driver?.check?.(host);
  const { withCluster } = await import('../../backends/spark/backend.ts');
  return withCluster(options, host, execution, async (backend) => {
    const { tables } = backend;
    if (!driver)
      return { tables, results: await drive(backend, execution, jobDriver(request, host)) };
    const results = await drive(backend, execution, (session) =>
      driver.run(backend.cluster, planRequest(request, { tables }), session, host),
    );
    await backend.deliver(results.result);
    return { tables, results };
  });
}
