import type { ErrorReport } from '../errors.ts';
import type {
  AccumulatorValue,
  PersistedData,
  PrintedText,
  SavedFiles,
  AttemptProgress,
  HeavyKey,
  PlannedStage,
  TaskIdentity,
  TaskMetrics,
} from '../events.ts';
import type { Notice } from '../notice.ts';

export type RunStatus = 'queued' | 'running' | 'succeeded' | 'failed' | 'cancelled' | 'interrupted';

/** One try at one task. All times in a run's state are milliseconds since the run began. */
export interface Attempt extends TaskIdentity {
  status: 'running' | 'finished' | 'failed' | 'discarded';
  startedAt: number;
  endedAt?: number;
  metrics?: TaskMetrics;
  /** Why it failed or was discarded. */
  message?: string;
  counters?: Record<string, number>;
  log?: string[];
}

/** Sums over the attempts that count. */
export interface Totals extends Omit<TaskMetrics, 'combiner' | 'cached'> {
  combinerRowsIn: number;
  combinerRowsOut: number;
  rowsSkipped: number;
  cachedTasks: number;
}

/** Attempts by outcome. `finished` leaves out those that were later discarded. */
export interface Tally {
  running: number;
  finished: number;
  failed: number;
  totals: Totals;
  attempts: Attempt[];
}

export interface StageState extends PlannedStage, Tally {
  /** `stopped`: the run ended while the stage was running. */
  status: 'pending' | 'running' | 'finished' | 'stopped' | 'discarded';
  startedAt?: number;
  endedAt?: number;
  /** The plan gave it one task, so no setting can split it. */
  indivisible?: boolean;
  /** It was planned from the outcome of this stage, as a k-means iteration is. */
  follows?: number;
  heavyKeys: HeavyKey[];
  /** The latest word from each attempt that is running, and has been for long. */
  underWay: Map<Attempt, AttemptProgress>;
  /** Counts from a back end whose task events come late, or never. */
  reported?: { finished: number; running: number };
}

export interface ExecutorState extends Tally {
  id: string;
  addedAt: number;
  lost?: { time: number; message: string };
}

export interface JobState {
  name: string;
  line?: number;
  /** Stages of earlier jobs whose output it reads. */
  skipped?: number[];
  status: 'running' | 'succeeded' | 'failed';
  startedAt: number;
  endedAt?: number;
}

export interface RunState {
  status: RunStatus;
  engine: 'local' | 'spark';
  cores: number;
  /** The executors that the run began with; a replacement does not add to it. */
  workers: number;
  /** The latest time of any event, which is the wall time once the run has ended. */
  time: number;
  /** By id. A log of release 1 has none. */
  jobs: JobState[];
  /** In the order planned, discarded ones too. */
  stages: Map<number, StageState>;
  executors: Map<string, ExecutorState>;
  /** Every attempt, by `stage/task/attempt`. */
  attempts: Map<string, Attempt>;
  phases: { phase: 'worker-startup' | 'staging'; startedAt: number; endedAt: number }[];
  /** Why stages were discarded and planned again. */
  replans: { time: number; reason: string }[];
  notices: Notice[];
  /** From a back end that cannot tell which task counted or logged. */
  scriptReports: Pick<Attempt, 'counters' | 'log'>[];
  /** Of a program. */
  printed: PrintedText[];
  accumulators: Map<number, AccumulatorValue>;
  persisted: Map<number, PersistedData>;
  saved: SavedFiles[];
  error?: ErrorReport;
  rows?: number;
}
