// The process that a worker thread may have started. Only that thread can reap it, so the thread is
// not terminated before the process has gone: it would be left as a zombie.
import type { ChildProcess } from 'node:child_process';
import { parentPort } from 'node:worker_threads';

/** What a thread tells the main thread: its child's id, or that it has none any more. */
export interface ChildNews {
  child: number | undefined;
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

/** The child, which must lead a process group, then ends with the session or with the thread. */
export function adoptChild(child: ChildProcess): void {
  const tell = (pid?: number) => {
    adopted = pid;
    parentPort?.postMessage({ child: pid } satisfies ChildNews);
  };
  tell(child.pid);
  child.once('exit', () => adopted === child.pid && tell());
}

export function endChild(): void {
  if (adopted !== undefined) killGroup(adopted);
}
