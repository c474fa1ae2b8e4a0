import type { Limits } from '../../../model/limits.ts';
import type { TaskContext } from '../../../operators/operator.ts';
import { compileScript } from '../compile.ts';
import type { Host, Settings } from '../harness/protocol.ts';
import type { ScriptSpec } from '../plan.ts';
import { TRUSTED } from '../runtime.ts';
import { openSandbox } from '../sandbox.ts';
import { ScriptTask } from '../script-task.ts';

export interface ScriptRun extends ScriptSpec {
  /** The source as compiled. Without it, each worker compiles it. */
  code?: string;
  /** Runs on V8, outside the sandbox and its limits. */
  trusted: boolean;
  limits: Pick<Limits, 'scriptBytes' | 'scriptSeconds'>;
}

export type StartScript = (settings: Settings, host: Partial<Host>) => ScriptTask;

/** Loads what one task needs, since an operator cannot wait once it runs. */
export async function prepareScript(run: ScriptRun): Promise<StartScript> {
  const compiled = compileScript(run.source, run.code);
  const runtime = run.trusted ? TRUSTED : await openSandbox(run.limits);
  return (settings, host) => new ScriptTask(runtime, compiled, settings, host);
}

export function finishScript(task: ScriptTask, context: TaskContext): void {
  const { counters, log, combiner } = task.finish();
  for (const [name, amount] of counters) context.count(name, amount);
  for (const line of log) context.log(line);
  if (combiner) context.recordCombiner(combiner.rowsIn, combiner.rowsOut);
}
