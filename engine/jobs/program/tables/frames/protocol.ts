// What a library asks about DataFrames. Expressions are SQL, in which `#7`.`2` is the third column of
// frame 7, wherever that column has been passed on to, and `#7` is a table. Types are Spark's names for them.
import type { Division } from '../../../../plan/logical/logical.ts';
import type { Nullability } from './nullability.ts';

export interface FrameField {
  name: string;
  type: string;
  nullability?: Nullability;
  metadata?: unknown;
}

export type FileFormat = 'csv' | 'json' | 'text' | 'parquet';

export interface ReadStep {
  kind: 'read';
  format: FileFormat;
  paths: string[];
  /** A frame of one column, whose values are read as a file's lines in place of any paths. */
  lines?: number;
  /** By their names in lower case. */
  options: Record<string, string>;
  schema?: FrameField[];
}

/** How a frame is made, from nothing or from the frames before it. */
export type FrameStep =
  | ReadStep
  | { kind: 'sql'; sql: string }
  /** The message's part is its rows, in the format `columns`. */
  | { kind: 'rows'; fields: FrameField[]; partitions: number }
  /** What a job wrote, with the output `table`. */
  | { kind: 'written'; table: string; fields: FrameField[] }
  /** `rest` is what would follow FROM and WHERE. */
  | { kind: 'select'; input: number; items: string; rest?: string }
  | { kind: 'filter' | 'drop'; input: number; sql: string }
  | { kind: 'sort'; input: number; sql: string; local?: boolean }
  | { kind: 'limit'; input: number; count: number | null; offset: number }
  | { kind: 'broadcast'; input: number }
  | { kind: 'alias'; input: number; name?: string }
  /** A cache that is the library's own affair is not `listed` on the run's page. */
  | { kind: 'persist'; input: number; listed?: boolean }
  /** If rows are `numbered`, that is by the input's last column, which the frame leaves out. */
  | ({ kind: 'repartition'; input: number } & Division)
  | JoinStep
  | { kind: 'union' | 'intersect' | 'except'; inputs: [number, number]; all: boolean };

export interface JoinStep {
  kind: 'join';
  inputs: [number, number];
  type: 'inner' | 'left' | 'right' | 'full' | 'semi' | 'anti';
  on?: string;
  using?: string[];
}

export interface ShowAction {
  kind: 'show';
  rows: number;
  /** The most characters of a cell, or 0 for all. */
  truncate: number;
  vertical: boolean;
}

export interface SaveAction {
  kind: 'save';
  format: FileFormat;
  path: string;
  options: Record<string, string>;
  mode: 'error' | 'append' | 'overwrite' | 'ignore';
  partitionBy: string[];
}

export type FrameAction =
  | ShowAction
  | SaveAction
  /** The reply's parts are the rows, in the format `columns`. */
  | { kind: 'collect' }
  /** Gives the number of a frame that reads the stored rows. */
  | { kind: 'checkpoint' }
  /** Makes a view of the session, for a step of kind `query` or for the run's result. */
  | { kind: 'expose'; view: string };

/**
 * An action that needs the library's own functions answers with this. The library runs `calls` over
 * the rows of `view`, writes a column for each to `table`, in order, and then asks to `resume`.
 */
export interface FunctionsWanted {
  view: string;
  table: string;
  types: string[];
  /** `args` are positions in the view. */
  calls: { key: string; args: number[] }[];
}

export type FrameRequest = { op: 'frame'; line?: number } & (
  | /** Gives the frame's number, and its columns' names. */
    { do: 'make'; step: FrameStep }
    /** Give its `FrameField`s, the files that it reads, and its plan as text. */
  | { do: 'describe' | 'files' | 'explain' | 'unpersist'; frame: number }
  /** Gives `{ value }`, or `{ wanted }`. `name` is the method that the program called. */
  | { do: 'act'; frame: number; name: string; action: FrameAction }
  | { do: 'resume' }
  /** Without a frame, drops the view. */
  | { do: 'view'; name: string; frame?: number }
  /** Lets SQL call the library's function `key` by `name`. It is `shown` in the names of columns. */
  | { do: 'function'; name: string; key: string; shown: string; type: string }
  /** Gives one column of a new frame metadata, which it passes on. */
  | { do: 'annotate'; frame: number; column: number; metadata: unknown }
  | { do: 'settings'; settings: FrameSettings }
);

export interface FrameSettings {
  /** Without ANSI mode, a bad cast or a division by zero gives NULL. */
  isAnsi: boolean;
  hasLegacyTimes?: boolean;
  /** Stated unless it is UTC. */
  timeZone?: string | null;
  shufflePartitions: number;
}
