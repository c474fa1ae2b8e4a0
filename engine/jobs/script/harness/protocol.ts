// The harness is what stands around a user's script wherever it runs: in QuickJS, on V8, under
// Spark's TRANSFORM and under Hadoop Streaming. It uses nothing but the language itself, and all
// that passes between it and its host is plain data.

export type Json = null | boolean | number | string | Json[] | { [name: string]: Json };

export type Row = Record<string, Json>;

/** The file name under which a script is evaluated, by which its lines are found in a stack. */
export const SCRIPT_FILE = 'job-script';

/** A compiled script, evaluated. */
export type ScriptModule = (exports: object, console: object, require: () => never) => void;

export interface Settings {
  params: Record<string, unknown>;
  /** The names of the input's columns. */
  columns: string[];
  /** Whether the mapper combines values before handing them on. */
  combine: boolean;
}

/** The first `counts[0]` values belong to `keys[0]`, and so on. */
export interface Pairs {
  keys: Json[];
  counts: number[];
  values: Json[];
}

/**
 * The JSON of `[key, values, key, values…]`, in which no key repeats. The last one's values may go
 * on at the start of the next read.
 */
export type KeyRuns = string;

export const NO_RUNS: KeyRuns = '[]';

export interface Report {
  counters: [name: string, amount: number][];
  log: string[];
  combiner?: { rowsIn: number; rowsOut: number };
}

export interface Host {
  writePairs(pairs: Pairs): void;
  /** More of the input of a reducer or combiner, in the order of its keys; none at the end. */
  readRuns(): KeyRuns;
  writeRows(rows: Row[]): void;
}

export interface Harness {
  /** Takes one array of values for each column. */
  map(input: { length: number; columns: Json[][] }): void;
  /** Hands on what the mapper still holds. */
  flush(): void;
  combine(): void;
  reduce(): void;
  report(): Report;
  /** After a failure: what the script was working on, and what it last logged. */
  whereabouts(): string;
}
