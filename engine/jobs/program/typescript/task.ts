// A TypeScript task on a worker.
import { whenSessionEnds } from '../../../backends/local/worker-task-context.ts';
import type { Program, RunTask } from '../language.ts';
import { ChunkedTasks } from './chunker.ts';
import { openRuntime } from './open-runtime.ts';

async function openFor(program: Program) {
  const tasks = new ChunkedTasks();
  whenSessionEnds(close);
  return { id: program.id, tasks, runtime: await openRuntime(program, tasks.ask) };
}

/** Kept from task to task, and with it the decoded broadcasts and the machine code. */
let open: Awaited<ReturnType<typeof openFor>> | undefined;

function close(): void {
  open?.runtime.close();
  open = undefined;
}

export const runTypeScriptTask: RunTask = async (program, start, host) => {
  const own = open?.id === program.id ? open : await openFor(program);
  // A runtime whose task has failed is left to the collector.
  open = undefined;
  own.tasks.run(own.runtime, start, host);
  open = own;
};
