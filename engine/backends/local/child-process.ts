// The process that a worker thread may have started. Only that thread can reap it, so the thread is
// not terminated before the process has gone: it would be left as a zombie.
import type { ChildProcess } from 'node:child_process';
import { parentPort } from 'node:worker_threads';

/** What a thread tells the main thread: its child's id, or that it has none any more. */
export interface ChildNews {
  child: number | 'starting' | undefined;
  /** Set to 1 to let it start. */
  permit?: Int32Array;
}

let adopted: number | undefined;

/** Kills a process that leads a group, and all in the group. */
export function killGroup(pid: number): void {
  try {
    process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
  } catch {
    // They have all ended already.
  }
}

/** The child, which must lead a process group, ends with the session or with the thread. */
export function startChild<Child extends { process: ChildProcess }>(start: () => Child): Child {
  const tell = (news: ChildNews) => parentPort!.postMessage(news);
  // The main thread has to know first, or it could terminate this one just as the child starts.
  const permit = new Int32Array(new SharedArrayBuffer(4));
  tell({ child: 'starting', permit });
  Atomics.wait(permit, 0, 0);
  try {
    const child = start();
    const { pid } = child.process;
    adopted = pid;
    child.process.once('exit', () => adopted === pid && tell({ child: (adopted = undefined) }));
    return child;
  } finally {
    tell({ child: adopted });
  }
}

export function endChild(): void {
  if (adopted !== undefined) killGroup(adopted);
}
