import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { StagelightError } from '../../../model/errors.ts';
import type { SparkOptions } from '../../../model/spark.ts';
import { SparkUi } from '../metrics/rest.ts';
import {
  configureCluster,
  LOOPBACK,
  SUPERVISOR_ENVIRONMENT,
  type ClusterLayout,
} from './configuration.ts';
import { installSpark, requireJava } from './install.ts';
import { claimPort, isListening } from './ports.ts';
import { launch, logFile, signalGroup, stillRunning, terminate } from './processes.ts';
import { clusterFiles, clusterHome, readClusterState, writeClusterState } from './state.ts';

export interface ClusterRequest {
  workers?: number;
  /** The heap of each executor, and of the driver. */
  memoryBytes?: number;
  /** Unstated: Spark's usual port if it is free, and otherwise any. 0 is any. */
  port?: number;
  uiPort?: number;
  /** Told each step as it begins. */
  report?: (step: string) => void;
  signal?: AbortSignal;
}

export interface LocalCluster {
  url: string;
  ui: string;
  logs: string;
  processes: { name: string; pid: number; running: boolean }[];
}

const START_SECONDS = 300;

/** The cluster that `startCluster` started, if any of its processes is left. */
export async function localCluster(options: SparkOptions): Promise<LocalCluster | undefined> {
  const home = clusterHome(options);
  const state = readClusterState(home);
  if (!state) return undefined;
  const running = await stillRunning(home, state.processes);
  if (running.length === 0) return undefined;
  const processes = state.processes.map((one) => ({ ...one, running: running.includes(one) }));
  return { url: state.url, ui: state.ui, logs: clusterFiles(home).logs, processes };
}

/** Ends the cluster's processes and removes its copies of data. False if none was running. */
export async function stopCluster(options: SparkOptions): Promise<boolean> {
  const home = clusterHome(options);
  const state = readClusterState(home);
  if (!state) return false;
  const running = await stillRunning(home, state.processes);
  await terminate(home, running);
  const files = clusterFiles(home);
  for (const path of [files.state, files.conf, files.work, files.staging]) {
    rmSync(path, { recursive: true, force: true });
  }
  return running.length > 0;
}

async function choosePort(asked: number | undefined, usual: number): Promise<number> {
  const port =
    asked === undefined
      ? ((await claimPort(usual)) ?? (await claimPort(0)))
      : await claimPort(asked);
  if (port !== undefined) return port;
  throw new StagelightError('conflict', `Port ${asked} is in use. Choose another.`);
}

function commands({ home, sparkFolder, ports, ...size }: ClusterLayout) {
  const daemon = (name: string, ...args: string[]): [string, ...string[]] => [
    join(sparkFolder, 'bin', 'spark-class'),
    `org.apache.spark.deploy.${name}`,
    ...['--host', LOOPBACK, '--webui-port', '0', ...args],
  ];
  const worker = (name: string) =>
    daemon(
      'worker.Worker',
      ...['--cores', `${size.coresPerWorker}`, '--memory', `${size.memoryMegabytes}m`],
      ...['--work-dir', join(clusterFiles(home).work, name), `spark://${LOOPBACK}:${ports.master}`],
    );
  const connect: [string, ...string[]] = [
    join(sparkFolder, 'bin', 'spark-submit'),
    ...['--class', 'org.apache.spark.sql.connect.service.SparkConnectServer'],
  ];
  return { master: daemon('master.Master', '--port', `${ports.master}`), worker, connect };
}

async function launchAll(layout: ClusterLayout, { report, signal }: ClusterRequest): Promise<void> {
  const { home, ports, token, workers } = layout;
  const env = configureCluster(layout);
  const ui = `http://${LOOPBACK}:${ports.ui}`;
  const started: Awaited<ReturnType<typeof launch>>[] = [];
  const deadline = Date.now() + START_SECONDS * 1000;

  async function start(name: string, command: [string, ...string[]]) {
    const own = name === 'connect' ? env : { ...env, ...SUPERVISOR_ENVIRONMENT };
    started.push(await launch(home, name, command, own));
    const url = `sc://${LOOPBACK}:${ports.connect}`;
    writeClusterState(home, { url, ui, token, processes: started });
  }

  async function until(isReady: () => Promise<boolean>) {
    while (!(await isReady())) {
      if (signal?.aborted) throw new StagelightError('cancelled', 'Spark was not started.');
      const failed = started.find((one) => one.hasExited());
      if (failed) {
        const log = logFile(home, failed.name);
        throw new StagelightError('unavailable', `Spark's ${failed.name} stopped. See ${log}.`);
      }
      if (Date.now() > deadline) {
        const message = `Spark did not start within ${START_SECONDS} s. See ${clusterFiles(home).logs}.`;
        throw new StagelightError('unavailable', message);
      }
      await sleep(250);
    }
  }

  try {
    const { master, worker, connect } = commands(layout);
    report?.('Starting the master');
    await start('master', master);
    await until(() => isListening(ports.master));
    report?.(`Starting ${workers} ${workers === 1 ? 'worker' : 'workers'} and the Connect server`);
    for (let i = 1; i <= workers; i++) await start(`worker-${i}`, worker(`worker-${i}`));
    await start('connect', connect);
    await until(() => isListening(ports.connect));
    await until(async () => {
      const executors = await SparkUi.open(ui)
        .then((api) => api.executors())
        .catch(() => []);
      return executors.filter(({ isActive }) => isActive).length >= workers;
    });
  } catch (error) {
    for (const one of started) if (!one.hasExited()) signalGroup(one, 'SIGKILL');
    await stopCluster({ home });
    throw error;
  }
}

/** Starts a master, workers and a Connect server on loopback, and resolves when they take jobs. */
export async function startCluster(
  options: SparkOptions,
  request: ClusterRequest = {},
): Promise<LocalCluster> {
  if (process.platform === 'win32') {
    const message = 'A local Spark cluster needs Linux or macOS. On Windows, start it inside WSL.';
    throw new StagelightError('unavailable', message);
  }
  const home = clusterHome(options);
  const existing = await localCluster({ home });
  if (existing?.processes.every(({ running }) => running)) {
    const message = `Spark is already running at ${existing.url}. \`stagelight spark stop\` ends it.`;
    throw new StagelightError('conflict', message);
  }
  await requireJava();
  const sparkFolder = await installSpark(request.report ?? (() => {}));
  await stopCluster({ home });

  const { workers = 2, memoryBytes = 2 ** 31 } = request;
  const ports = {
    master: await choosePort(0, 0),
    connect: await choosePort(request.port, 15002),
    ui: await choosePort(request.uiPort, 4040),
  };
  const layout: ClusterLayout = {
    home,
    sparkFolder,
    ports,
    token: randomBytes(24).toString('hex'),
    workers,
    coresPerWorker: Math.max(1, Math.floor(availableParallelism() / workers)),
    memoryMegabytes: Math.floor(memoryBytes / 2 ** 20),
  };
  await launchAll(layout, request);
  return (await localCluster({ home }))!;
}
