import { once } from 'node:events';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { ClusterRun } from '../../../backends/spark/jobs/cluster-run.ts';
import { isStagelightError, StagelightError } from '../../../model/errors.ts';
import { packagePath } from '../../../package-path.ts';
import type { JobHost, JobResults, SparkDriver } from '../../kind.ts';
import type { Report } from '../harness/protocol.ts';
import type { ScriptPlan } from '../plan.ts';
import { streamingPrograms } from '../programs.ts';
import type { ScriptLines, ScriptRowsAnswer } from './script-rows.thread.ts';
import { inlineCommand, scriptSql } from './sql.ts';

/** Spark quotes a failed program's standard error, which is the harness's own message. */
export function explainExit(error: unknown): unknown {
  const exit =
    isStagelightError(error) && /exited with status (\d+)\. Error: (.*)/s.exec(error.message);
  if (!exit) return error;
  const message =
    exit[1] === '127'
      ? "Scripts and programs need Node on the PATH of every one of Spark's executors."
      : exit[2]!.trim().replace(/\n\.$/, '') ||
        `The script's process ended with status ${exit[1]}.`;
  return new StagelightError('job-failed', message);
}

async function parseInThread(workerData: ScriptLines, signal: AbortSignal) {
  const thread = new Worker(packagePath('dist', 'script-rows.thread.js'), { workerData });
  try {
    const [answer] = (await once(thread, 'message', { signal })) as [ScriptRowsAnswer];
    if ('error' in answer) throw StagelightError.from(answer.error);
    return answer;
  } finally {
    await thread.terminate();
  }
}

function addUp(reports: Report[]) {
  const counters = new Map<string, number>();
  for (const [name, amount] of reports.flatMap((report) => report.counters)) {
    counters.set(name, (counters.get(name) ?? 0) + amount);
  }
  return { counters: Object.fromEntries(counters), log: reports.flatMap((report) => report.log) };
}

async function runScript(run: ClusterRun, plan: ScriptPlan): Promise<JobResults> {
  const { settings, folder, signal, emit } = run.execution;
  const options = { platform: 'spark', combine: settings.combine } as const;
  const { mapper, reducer } = streamingPrograms(plan, plan.root.fields, options);
  const commands = { mapper: inlineCommand(mapper), reducer: inlineCommand(reducer) };
  const text = scriptSql(plan, run.views, commands);
  try {
    const lines = await run.storeQuery('lines', [{ name: 'line', type: 'text' }], text);
    const { table, reports } = await parseInThread(
      { lines, folder: join(folder, 'result') },
      signal,
    );
    emit({ type: 'script-report', ...addUp(reports) });
    return { result: table };
  } catch (error) {
    throw explainExit(error);
  } finally {
    await rm(join(folder, 'lines'), { recursive: true, force: true });
  }
}

export function requireTrust({ trustScripts }: JobHost): void {
  if (trustScripts) return;
  throw new StagelightError(
    'forbidden',
    "On Spark a script or a program runs outside the sandbox, with the rights of the cluster's user, " +
      'so it needs --trust-scripts. The local engine runs it in the sandbox.',
  );
}

export const scriptOnSpark: SparkDriver<ScriptPlan> = {
  check: requireTrust,
  sql: (plan, views) =>
    scriptSql(plan, views, { mapper: 'node -e MAPPER', reducer: 'node -e REDUCER' }),
  run: runScript,
};
