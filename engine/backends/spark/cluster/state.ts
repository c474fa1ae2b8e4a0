import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { SparkOptions } from '../../../model/spark.ts';

export interface ClusterProcess {
  /** `master`, `worker-N` or `connect`; also the name of its log. */
  name: string;
  /** It leads a process group, which holds a worker's executor too. */
  pid: number;
}

/** What `spark start` leaves behind, so that other processes can find, use and stop its cluster. */
export interface ClusterState {
  url: string;
  ui: string;
  token: string;
  processes: ClusterProcess[];
}

/** The folder of one cluster. Clusters with different folders know nothing of each other. */
export function clusterHome({ home }: SparkOptions): string {
  const states = process.env.XDG_STATE_HOME || join(homedir(), '.local', 'state');
  return resolve(home || process.env.STAGELIGHT_SPARK_HOME || join(states, 'stagelight', 'spark'));
}

export function clusterFiles(home: string) {
  return {
    state: join(home, 'cluster.json'),
    conf: join(home, 'conf'),
    logs: join(home, 'logs'),
    /** Shuffle files, executors' folders and the warehouse. */
    work: join(home, 'work'),
    /** The cluster's own copies of uploaded tables. */
    staging: join(home, 'staging'),
    /** Which tables were staged where, on this cluster or any other. */
    stagingRecords: join(home, 'staged'),
  };
}

export function readClusterState(home: string): ClusterState | undefined {
  try {
    return JSON.parse(readFileSync(clusterFiles(home).state, 'utf8')) as ClusterState;
  } catch {
    return undefined;
  }
}

export function writeClusterState(home: string, state: ClusterState): void {
  const file = clusterFiles(home).state;
  writeFileSync(`${file}.partial`, JSON.stringify(state, null, 2), { mode: 0o600 });
  renameSync(`${file}.partial`, file);
}
