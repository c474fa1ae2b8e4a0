import type { ErrorReport } from './errors.ts';
import type { Notice } from './notice.ts';

export interface PlannedStage {
  /** From 0, and never reused within a run. */
  id: number;
  /** The job that planned it. Spark's stages have none. */
  job?: number;
  name: string;
  /** A map stage reads a table or cached rows; a reduce stage reads a shuffle. */
  role: 'map' | 'reduce';
  /** One short phrase per operator, in the order that rows pass through them. */
  operators: string[];
  inputs: { stage: number; via: 'shuffle' | 'broadcast' }[];
  /** Unknown where it follows from the size of an earlier stage's output. */
  tasks?: number;
  /** The rows that the planner expected it to give, where it planned a join from that. */
  estimatedRows?: number;
  /** It reads records that a program had persisted, in place of computing them. */
  fromCache?: boolean;
}

/** What one attempt measured. The three times add up to its time on the executor. */
export interface TaskMetrics {
  /** Reading and decoding a table. */
  readMs: number;
  computeMs: number;
  /** Writing this stage's output and fetching other stages'. */
  shuffleMs: number;
  rowsIn: number;
  rowsOut: number;
  bytesIn: number;
  /** Bytes handed to later stages, or to the result. */
  bytesOut: number;
  spillBytes: number;
  /** Rows that went into a combiner and came out of it, if the task has one. */
  combiner?: { rowsIn: number; rowsOut: number };
  /** Rows of cached columns that their zone maps ruled out unread. */
  rowsSkipped?: number;
  /** The table's columns came from the column cache, not from its text. */
  cached?: boolean;
}

/** What an attempt has got through so far. */
export interface AttemptProgress extends Pick<TaskMetrics, 'rowsIn' | 'bytesOut'> {
  share?: number;
}

export interface TaskIdentity {
  stage: number;
  /** From 0 within the stage. */
  task: number;
  /** From 1. */
  attempt: number;
  executor: string;
}

/** A shuffle key that holds a large share of a stage's output. Its rows are counted on a sample. */
export interface HeavyKey {
  key: string;
  rows: number;
}

export interface PrintedText {
  stream: 'stdout' | 'stderr';
  text: string;
}

export interface AccumulatorValue {
  id: number;
  name: string;
  value: string;
}

/** What is now kept of an RDD or a DataFrame: `kept` of its partitions, or none once it is unpersisted. */
export interface PersistedData {
  /** A DataFrame's is negative. */
  id: number;
  name: string;
  kept: number;
  partitions: number;
  rows: number;
  memoryBytes: number;
  diskBytes: number;
}

/** A folder that a program wrote. `path` is relative to the folder that it ran in. */
export interface SavedFiles {
  path: string;
  files: number;
  bytes: number;
}

export type RunEventBody =
  | {
      type: 'run-started';
      engine: 'local' | 'spark';
      executors: string[];
      cores: number;
      stages: PlannedStage[];
    }
  /**
   * A job is one plan that the run's driver submitted, or one action at a `line` of a program. Its id
   * counts from 0. It need not run the `skipped` stages of earlier jobs again, as their output stands.
   */
  | { type: 'job-started'; job: number; name: string; line?: number; skipped?: number[] }
  | { type: 'job-finished'; job: number; status: 'succeeded' | 'failed' }
  /** Adds stages, as each job after the first does. Those in `discarded` no longer count. */
  | { type: 'stages-planned'; stages: PlannedStage[]; discarded: number[]; reason?: string }
  /** Work before the stages that is reported apart from them. It ended at `time`. */
  | { type: 'phase-finished'; phase: 'worker-startup' | 'staging'; durationMs: number }
  | { type: 'stage-started'; stage: number; tasks: number }
  /** Stands in for task events where a back end reports only counts. */
  | { type: 'stage-progress'; stage: number; tasks: number; finished: number; running: number }
  /** `skippedTasks` were not needed, as those before them gave all the rows that a LIMIT wants. */
  | { type: 'stage-finished'; stage: number; heavyKeys?: HeavyKey[]; skippedTasks?: number }
  | ({ type: 'task-started' } & TaskIdentity)
  /** From an attempt that takes long. `share`, from 0 to 1, is given where its input's rows are known. */
  | ({ type: 'attempt-progress' } & AttemptProgress & TaskIdentity)
  | ({
      type: 'task-finished';
      metrics: TaskMetrics;
      /** A script's counters and log lines. */
      counters?: Record<string, number>;
      log?: string[];
    } & TaskIdentity)
  | ({ type: 'task-failed'; message: string } & TaskIdentity)
  /** The attempt no longer counts, even if it had finished: it was stopped, or began mid-record. */
  | ({ type: 'task-discarded'; message: string } & TaskIdentity)
  /** A script's counters and log, from a back end that cannot tell which task they came from. */
  | { type: 'script-report'; counters: Record<string, number>; log: string[] }
  | ({ type: 'printed' } & PrintedText)
  /** The values of those of a program's accumulators that have changed. */
  | { type: 'accumulators'; values: AccumulatorValue[] }
  | ({ type: 'persisted' } & PersistedData)
  | ({ type: 'files-saved' } & SavedFiles)
  | { type: 'executor-added'; executor: string }
  | { type: 'executor-lost'; executor: string; message: string }
  | { type: 'notice'; notice: Notice }
  | {
      type: 'run-finished';
      status: 'succeeded' | 'failed' | 'cancelled' | 'interrupted';
      error?: ErrorReport;
      rows?: number;
    };

/** `time` is in milliseconds since the run began. */
export type RunEvent = RunEventBody & { time: number };
