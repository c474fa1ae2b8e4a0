// What a back end does for a session: plans in; events and rows out. local/ runs them on worker
// threads and spark/ on a cluster, and both give the same rows. hadoop/ only packs programs to take away.
import type { Batch } from '../columns/batch.ts';
import type { InputTable, Tables } from '../formats/index.ts';
import type { StoredTable } from '../formats/stored/stored-table.ts';
import type { RunEventBody } from '../model/events.ts';
import type { RunSettings } from '../model/run-settings.ts';
import type { Query } from '../plan/logical/logical.ts';

/** One session, as a back end sees it. */
export interface Execution {
  tables: Tables;
  settings: RunSettings;
  /** An empty folder, in which each result gets a folder of its name. */
  folder: string;
  /** Records an event, at `time` if it was measured elsewhere. The engine adds `run-finished`. */
  emit: (event: RunEventBody, time?: number) => void;
  /** Milliseconds since the run began. */
  now: () => number;
  signal: AbortSignal;
  /** A back end that can lose a worker on request puts the way to do so here. */
  drill?: { killWorker?: () => boolean };
}

/** One plan to run. */
export interface BackendJob {
  id: number;
  /** Asked again whenever reading a table changes its columns' types. */
  plan: () => Query;
  /** For its last stage. */
  stageName?: string;
  /** Where its rows go. Afterwards a `persist` node of `key` reads them from there. */
  result?: { name: string; key: number };
  /** To be called once, when the job is known to be sound and the run has started. */
  onStart: () => void;
}

export interface JobOutput {
  /** The rows, if the job named a result. */
  table?: StoredTable;
  /** The rows, if it did not. */
  batches: Batch[];
  /** What each task of the last stage reported, in their order. */
  reports: unknown[];
}

/** A back end that is open for one session. It is given one job at a time. */
export interface Backend {
  /** The tables as they are now known to read. It is replaced, never changed. */
  readonly tables: Tables;
  /** Adds a table, or replaces one. */
  setTable(name: string, table: InputTable): void;
  run(job: BackendJob): Promise<JobOutput>;
  /** Frees what was kept for a `persist` node. */
  unpersist(key: number): void;
  /** Gives every later task a value under `id`, or takes it away if it is undefined. */
  broadcast(id: number, value: unknown): void;
}
