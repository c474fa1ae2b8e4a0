import { writeFolder } from '../../formats/export/folder.ts';
import type { StoredTable } from '../../formats/stored/stored-table.ts';
import { Dialect } from '../../formats/writing/kernel/shared.as.ts';
import { textRows } from '../../formats/writing/text-rows.ts';
import { zip, type ArchiveFile } from '../../formats/writing/zip.ts';
import { planJob } from '../../jobs/index.ts';
import { checkScript, streamingPrograms } from '../../jobs/script/index.ts';
import { StagelightError } from '../../model/errors.ts';
import type { Job } from '../../model/job.ts';
import type { Notice } from '../../model/notice.ts';
import { sqlFields } from '../../model/sql-type.ts';
import type { ScriptSpec } from '../../plan/logical/logical.ts';
import { runScript } from './run-script.ts';

/** A script job with its input, ready for Hadoop Streaming. */
export interface HadoopBundle {
  /** The records of `input/`. */
  rows: number;
  /** About how the input was read. */
  notices: Notice[];
  /** Refuses a folder that holds anything. */
  writeTo(folder: string): Promise<void>;
  zip(): AsyncIterable<Uint8Array>;
}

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

/** The script with its parameters checked and their defaults filled in. */
function scriptOf({ job, params }: BundleRequest): ScriptSpec {
  const withoutRoles = { ...job, header: { ...job.header, roles: {} } };
  const root =
    job.kind === 'script' && planJob(withoutRoles, { tables: { input: [] }, params }).root;
  if (root && root.kind === 'script') return root;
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
): Promise<HadoopBundle> {
  const { job } = request;
  const script = scriptOf(request);
  checkScript(job.source);
  const reading = { ...request, job: inputJob(job), params: {}, settings: {} };
  const { results, notices } = await engine.run(reading, options);
  const input = results.result;
  const programs = streamingPrograms(script, sqlFields(input.fields), { platform: 'hadoop' });
  const name = job.header.title ?? 'Stagelight job';

  const files: ArchiveFile[] = [
    ...Object.entries(programs).map(([role, content]) => ({
      path: `${role}.js`,
      content,
      executable: true,
    })),
    { path: 'job.ts', content: job.source },
    { path: 'input/records.jsonl', content: () => textRows(input, Dialect.JsonLines) },
    { path: 'run.sh', content: runScript(name, Object.keys(programs)), executable: true },
  ];
  return {
    rows: input.rows,
    notices,
    writeTo: (folder) => writeFolder(files, folder),
    zip: () => zip(files),
  };
}
