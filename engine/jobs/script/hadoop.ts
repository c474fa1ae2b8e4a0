import { streamingBundle, type HadoopBundle } from '../../backends/hadoop/index.ts';
import type { StoredTable } from '../../formats/stored/stored-table.ts';
import { StagelightError } from '../../model/errors.ts';
import type { Job } from '../../model/job.ts';
import type { Notice } from '../../model/notice.ts';
import { sqlFields } from '../../model/sql-type.ts';
import { checkScript } from './compile.ts';
import { scriptOf, type ScriptSpec } from './plan.ts';
import { streamingPrograms } from './programs.ts';

interface BundleRequest {
  job: Job;
  params?: Record<string, unknown>;
}

/** What the bundle needs of an `Engine`. */
interface Runner<Request, Options> {
  run(
    request: Request,
    options?: Options,
  ): Promise<{ results: { result: StoredTable }; notices: Notice[] }>;
}

function bundledScript({ job, params = {} }: BundleRequest): ScriptSpec {
  if (job.kind === 'script') return scriptOf(job, params);
  const message = `Hadoop runs map/reduce scripts, and this job is ${job.kind === 'sql' ? 'SQL' : job.kind}. Run it on Spark instead.`;
  throw new StagelightError('invalid-job', message);
}

/** A job whose result is the rows that the script's `map` would be given. */
function inputJob({ header }: Job): Job {
  const source = 'SELECT * FROM input';
  return { kind: 'sql', header: { roles: header.roles, params: {} }, source, bodyOffset: 0 };
}

/**
 * Reads the job's input as a run of `request` would, with the same `options`. The bundle streams
 * from that run's folder, so it is good for as long as the folder lasts.
 */
export async function hadoopBundle<Request extends BundleRequest, Options>(
  engine: Runner<Request, Options>,
  request: NoInfer<Request>,
  options?: NoInfer<Options>,
): Promise<HadoopBundle & { notices: Notice[] }> {
  const { job } = request;
  const script = bundledScript(request);
  checkScript(job.source);
  const reading = { ...request, job: inputJob(job), params: {}, settings: {} };
  const { results, notices } = await engine.run(reading, options);
  const input = results.result;
  const programs = streamingPrograms(script, sqlFields(input.fields), { platform: 'hadoop' });
  const name = job.header.title ?? 'Stagelight job';
  return { ...streamingBundle({ name, programs, source: job.source, input }), notices };
}
