import type { RunSettings } from './run-settings.ts';

/** A run's wall time, start-up and staging aside, in four parts that add up to it. */
export interface TimeBreakdown {
  /** What workers cannot share: planning, scheduling, and stages of one task. */
  serialMs: number;
  /** Reading and computing, per worker. */
  workMs: number;
  /** Writing and fetching shuffled rows, per worker. */
  shuffleMs: number;
  /** Waiting while other workers had tasks, per worker. */
  imbalanceMs: number;
}

/** How a result compares with the baseline's, from the closest match to none. */
export type ResultMatch = 'identical' | 'reordered' | 'close' | 'different' | 'unchecked';

export interface Timing {
  /** Each timed run, in order, without worker start-up and staging. */
  timesMs: number[];
  medianMs: number;
  /** The baseline's median over this one's. */
  speedup: number;
  /** `noise`: the repeats cannot tell it from the baseline. `unknown`: too few repeats to say. */
  difference: 'baseline' | 'faster' | 'slower' | 'noise' | 'unknown';
}

export interface Scaling {
  /** The index of the variant with fewer workers. */
  against: number;
  speedup: number;
  idealSpeedup: number;
  /** The speed-up over the ideal one. */
  efficiency: number;
  /** The time beyond the ideal, by cause. A negative part is a gain. */
  lost: TimeBreakdown;
}

/** What a past run computed, whatever its settings. */
export interface Work {
  name: string;
  source: string;
  inputs: Record<string, { id: string; name: string }>;
  params: Record<string, unknown>;
  columns: Record<string, string>;
}

export interface StageFigures {
  id: number;
  name: string;
  tasks: number;
  durationMs: number;
  bytesOut: number;
  /** Its output went on to another stage. Format 1 did not record this, nor a variant's `rows`. */
  shuffled?: boolean;
}

export interface VariantResult extends Timing {
  label: string;
  engine: 'local' | 'spark';
  workers: number;
  settings: RunSettings;
  /** Only where another variant differs from this one just by having fewer workers. */
  scaling?: Scaling;
  startupMs: number;
  stagingMs: number;
  result: { match: ResultMatch; detail?: string };
  /** This and what follows come from the median run. */
  breakdown: TimeBreakdown;
  /** Whether its tables came from the column cache. */
  cached: boolean;
  /** The most rows that any one stage read from a table. */
  rows?: number;
  stages: StageFigures[];
  executors: { id: string; tasks: number; busyMs: number }[];
  /** Where past runs are compared. */
  runId?: string;
  work?: Work;
}

export interface SweepPoint {
  fraction: number;
  /** Rows that the job read. */
  rows: number;
  bytes: number;
  /** In the order of the comparison's variants. */
  variants: Timing[];
}

export interface Sweep {
  verdict: string;
  points: SweepPoint[];
}

export interface Comparison {
  /** One sentence. */
  verdict: string;
  /** False if a result differs, or could not be checked. */
  sameResult: boolean;
  /** One sentence on how the results compare. */
  resultCheck: string;
  /** What else a reader should know before trusting the figures. */
  notes: string[];
  cores: number;
  /** Absent where past runs are compared. */
  method?: { repeat: number; cache: 'warm' | 'cold' };
  variants: VariantResult[];
  sweep?: Sweep;
}

export interface ComparisonProgress {
  /** Runs that have ended, warm-ups included, and all that are planned. */
  done: number;
  total: number;
  /** What is running now, such as "2 workers, run 3 of 5". */
  activity: string;
  /** The full-size times so far. */
  variants: { label: string; timesMs: number[] }[];
}
