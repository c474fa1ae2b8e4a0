import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { StagelightError } from '../../../model/errors.ts';
import { clusterFiles, type ClusterProcess } from './state.ts';

const GRACE_MS = 10_000;

export function logFile(home: string, name: string): string {
  return join(clusterFiles(home).logs, `${name}.log`);
}

/** Starts a process that outlives this one. */
export async function launch(
  home: string,
  name: string,
  [command, ...args]: [string, ...string[]],
  env: NodeJS.ProcessEnv,
): Promise<ClusterProcess & { hasExited(): boolean }> {
  const log = openSync(logFile(home, name), 'w');
  const cwd = clusterFiles(home).work;
  const child = spawn(command, args, { cwd, env, detached: true, stdio: ['ignore', log, log] });
  closeSync(log);
  await once(child, 'spawn');
  child.unref();
  return { name, pid: child.pid!, hasExited: () => (child.exitCode ?? child.signalCode) !== null };
}

/**
 * Those of the processes whose group still has a member. After a restart of the machine a recorded
 * id may belong to anything, so a member counts only if its command line names the cluster's folder.
 */
export async function stillRunning(
  home: string,
  processes: ClusterProcess[],
): Promise<ClusterProcess[]> {
  const listing = await promisify(execFile)('ps', ['-A', '-ww', '-o', 'pgid=', '-o', 'args='], {
    maxBuffer: 2 ** 26,
  }).catch(() => {
    throw new StagelightError('unavailable', 'A local cluster needs `ps`. Install procps.');
  });
  const lines = listing.stdout.split('\n').filter((line) => line.includes(home));
  const groups = new Set(lines.map((line) => parseInt(line, 10)));
  return processes.filter(({ pid }) => groups.has(pid));
}

export function signalGroup({ pid }: Pick<ClusterProcess, 'pid'>, signal: NodeJS.Signals): void {
  try {
    process.kill(-pid, signal);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
}

/** Resolves once none of the processes, nor any of their children, is left. */
export async function terminate(home: string, processes: ClusterProcess[]): Promise<void> {
  let left = await stillRunning(home, processes);
  for (const member of left) signalGroup(member, 'SIGTERM');
  const deadline = Date.now() + GRACE_MS;
  while (left.length > 0) {
    if (Date.now() > deadline) for (const member of left) signalGroup(member, 'SIGKILL');
    await sleep(200);
    left = await stillRunning(home, left);
  }
}
