// The local back end. It cuts a plan into stages, and runs their tasks on worker threads.
//
// On the main thread: machine.ts has what outlives sessions; job-run.ts runs each stage once its
// inputs are ready; stage-run.ts and table-scan.ts make its tasks and judge their results;
// executors.ts places tasks on workers and retries them; exchange.ts holds and divides their output.
// On a worker: run-task.ts feeds one task's source through its steps to its output.
//
// Partitions, buckets and the order of merging never depend on the number of workers or on timing.
// Only how many partitions share a task does, and only where no answer can tell: see bundles.ts.
import type { PlannedStage } from '../../model/events.ts';
import type { Backend, BackendJob, Execution } from '../backend.ts';
import { LocalBackend } from './local-backend.ts';
import type { Machine } from './machine.ts';
import { planStages } from './plan-stages.ts';

/** Runs `use` with a back end, and then frees all that its jobs held. */
export async function withLocalBackend<T>(
  machine: Machine,
  execution: Execution,
  use: (backend: Backend) => Promise<T>,
): Promise<T> {
  const backend = new LocalBackend(machine, execution);
  try {
    return await use(backend);
  } finally {
    backend.close();
  }
}

/** Ends a driver at its first job. */
class Explained extends Error {
  constructor(readonly stages: PlannedStage[]) {
    super('The job was only explained.');
  }
}

/** The stages of the first job that `use` submits, none of which is run. */
export async function explainLocally(
  { tables, settings }: Pick<Execution, 'tables' | 'settings'>,
  use: (backend: Backend) => Promise<unknown>,
): Promise<PlannedStage[]> {
  const context = { tables, settings, persisted: new Map(), tasksOf: () => undefined, firstId: 0 };
  const run = (job: BackendJob) => Promise.reject(new Explained(planStages(job, context).planned));
  try {
    await use({ tables, run, setTable() {}, unpersist() {}, broadcast() {} });
    return [];
  } catch (error) {
    if (error instanceof Explained) return error.stages;
    throw error;
  }
}
