// Runs a program with the real `spark-submit`. Spark Connect has no RDDs, and its server holds all of
// the cluster's cores, so the program is an application of its own, in local mode unless it or the
// settings in SPARK_CONF_DIR name a master.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Execution } from '../../backend.ts';
import { EventLogs } from '../metrics/event-log.ts';
import { LOOPBACK } from './configuration.ts';
import { installSpark, requireJava } from './install.ts';
import { signalGroup } from './processes.ts';

export interface Application {
  path: string;
  args: string[];
  /** Where it runs. */
  folder: string;
  /** An empty folder for Spark's own files. */
  scratch: string;
  readsInput: boolean;
  print: (stream: 'stdout' | 'stderr', text: string) => void;
}

const POLL_MS = 300;
/** Kills the process group once our end of descriptor 3 closes, even if we are killed. */
const WITH_LIFELINE = '(read -r _ <&3; kill -9 0) >/dev/null 2>&1 & exec "$@" 3<&-';

function flagsFor(logs: string, { workers }: Execution['settings']): string[] {
  const settings = {
    ...(workers && { 'spark.master': `local[${workers}]` }),
    'spark.eventLog.enabled': true,
    'spark.eventLog.dir': pathToFileURL(logs).href,
    'spark.eventLog.compress': false,
    'spark.eventLog.rolling.enabled': false,
    'spark.ui.enabled': false,
    'spark.log.level': 'WARN',
  };
  return Object.entries(settings).flatMap(([key, value]) => ['--conf', `${key}=${value}`]);
}

/** Turns the application's log into the run's events until the function that it gives is called. */
function followLogs(folder: string, { emit, now }: Execution): () => void {
  const began = Date.now() - now();
  const logs = new EventLogs(folder, (event, at) =>
    emit(event, Math.min(Math.max(0, Math.round(at - began)), now())),
  );
  const read = () => {
    try {
      logs.read();
    } catch (error) {
      // A log that is renamed just as it is found is read the next time.
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return;
      const message = "Spark's event log could not be read, so some figures are missing.";
      emit({ type: 'notice', notice: { code: 'spark-metrics-missing', message } });
    }
  };
  const timer = setInterval(read, POLL_MS);
  return () => {
    clearInterval(timer);
    read();
    logs.close();
  };
}

/** Gives the exit code, or the signal that ended it. */
export async function sparkSubmit(
  app: Application,
  execution: Execution,
): Promise<number | string> {
  const { settings, signal } = execution;
  await requireJava();
  const home = await installSpark((step) => app.print('stderr', `${step}\n`));
  signal.throwIfAborted();
  const logs = join(app.scratch, 'events');
  mkdirSync(logs, { recursive: true });
  const command = [join(home, 'bin', 'spark-submit'), ...flagsFor(logs, settings), app.path];
  const child = spawn('sh', ['-c', WITH_LIFELINE, 'sh', ...command, ...app.args], {
    cwd: app.folder,
    env: {
      ...(!process.env.SPARK_CONF_DIR && { SPARK_LOCAL_IP: LOOPBACK }),
      SPARK_LOCAL_DIRS: app.scratch,
      ...process.env,
      SPARK_HOME: home,
      SPARK_SCALA_VERSION: '2.13',
    },
    stdio: [app.readsInput ? 'inherit' : 'ignore', 'pipe', 'pipe', 'pipe'],
    detached: true,
  });
  for (const stream of ['stdout', 'stderr'] as const)
    child[stream]!.setEncoding('utf8').on('data', (text) => app.print(stream, `${text}`));
  const stop = () => child.pid !== undefined && signalGroup({ pid: child.pid }, 'SIGKILL');
  child.once('exit', stop);
  signal.addEventListener('abort', stop);
  const cores = settings.workers ?? availableParallelism();
  execution.emit(
    { type: 'run-started', engine: 'spark', executors: ['driver'], cores, stages: [] },
    0,
  );
  const stopFollowing = followLogs(logs, execution);
  try {
    const [code, killer] = (await once(child, 'close')) as [number | null, string];
    signal.throwIfAborted();
    return code ?? killer;
  } finally {
    signal.removeEventListener('abort', stop);
    stopFollowing();
  }
}
