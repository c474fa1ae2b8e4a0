// The worker's end of a thread's calls.
import { parentPort } from 'node:worker_threads';
import { releaseHeap } from '../../kernels/index.ts';
import { reportError } from '../../model/errors.ts';
import { endChild } from './child-process.ts';
import { collectGarbage, GARBAGE_WORTH_COLLECTING } from './garbage.ts';
import { disown } from './leases.ts';
import { runCall, type TaskFunction } from './run-call.ts';
import { runTask, type PartitionFunctions } from './run-task.ts';
import { readSample } from './table-samples.ts';
import type { TaskOrder, WorkerBrief } from './task.ts';
import { forgetSession } from './worker-task-context.ts';
import type { CallRequest, Reply } from './worker-thread.ts';

/** What the scheduler asks of every worker. `functions` are those that plans may name, and `tasks` those that drivers may. */
export function taskCalls(functions: PartitionFunctions, tasks: Record<string, TaskFunction>) {
  let brief: WorkerBrief | undefined;
  return {
    runTask(order: TaskOrder, first?: WorkerBrief) {
      brief = first ?? brief;
      const task = { ...order, ...brief! };
      const { source } = task;
      return source.kind === 'call' ? runCall(task, source.call, tasks) : runTask(task, functions);
    },
    endSession() {
      forgetSession();
      endChild();
      disown('leased');
    },
    /** For when it has had no session for a while. True if that left garbage on other threads too. */
    rest(): boolean {
      const isShared = disown('all') >= GARBAGE_WORTH_COLLECTING / 4;
      if (releaseHeap() && !isShared) collectGarbage();
      return isShared;
    },
    collectGarbage,
    readSample,
  };
}

export type TaskCalls = ReturnType<typeof taskCalls>;

/** Answers the main thread for as long as this thread lives. */
export function serve(calls: TaskCalls & Record<string, (...args: never[]) => unknown>): void {
  const send = (reply: Reply) => parentPort!.postMessage(reply);
  async function answer({ id, name, args }: CallRequest): Promise<void> {
    try {
      // WorkerThread.call has matched the arguments to the name.
      send({ id, value: await calls[name]!(...(args as never[])) });
    } catch (error) {
      send({ id, error: reportError(error) });
    }
  }
  parentPort!.on('message', (request: CallRequest) => void answer(request));
  send('ready');
}
