import { DEFAULT_LIMITS } from '../../../model/limits.ts';
import type { Step, StepOf } from '../../../plan/physical/steps.ts';
import { compileScript, type CompiledScript } from '../compile.ts';
import type { Host, Settings } from '../harness/protocol.ts';
import { TRUSTED, type Runtime } from '../runtime.ts';
import { openSandbox } from '../sandbox.ts';
import { ScriptTask } from '../script-task.ts';
import type { TaskContext } from '../../../operators/operator.ts';

type ScriptStep = StepOf<'script-map' | 'script-reduce'>;

const prepared = new WeakMap<Step, { compiled: CompiledScript; runtime: Runtime }>();

/** Loads what the steps of one task need, since making and running operators cannot wait. */
export async function prepareSteps(steps: readonly Step[]): Promise<void> {
  for (const step of steps) {
    if (step.kind !== 'script-map' && step.kind !== 'script-reduce') continue;
    const compiled = compileScript(step.source, step.code);
    const runtime = step.trusted ? TRUSTED : await openSandbox(step.limits ?? DEFAULT_LIMITS);
    prepared.set(step, { compiled, runtime });
  }
}

export function startScript(step: ScriptStep, settings: Settings, host: Partial<Host>): ScriptTask {
  const ready = prepared.get(step);
  if (!ready) throw new Error('A script step was not prepared.');
  prepared.delete(step);
  return new ScriptTask(ready.runtime, ready.compiled, settings, host);
}

export function finishScript(task: ScriptTask, context: TaskContext): void {
  const { counters, log, combiner } = task.finish();
  for (const [name, amount] of counters) context.count(name, amount);
  for (const line of log) context.log(line);
  if (combiner) context.recordCombiner(combiner.rowsIn, combiner.rowsOut);
}
