// What the scheduler and a worker say to each other about one attempt at one task.
import type { Value } from '../../columns/batch.ts';
import type { TableFormat } from '../../formats/index.ts';
import type { ScanRequest, Split } from '../../formats/source.ts';
import type { ErrorReport } from '../../model/errors.ts';
import type { HeavyKey, TaskMetrics } from '../../model/events.ts';
import type { SqlField, SqlType } from '../../model/sql-type.ts';
import type { TaskContext } from '../../operators/operator.ts';
import type { PartitionCall, SortKey } from '../../plan/logical/logical.ts';
import type { StageOutput } from '../../plan/physical/stage.ts';
import type { Step } from '../../plan/physical/steps.ts';
import type { Accounts } from '../../resources/index.ts';
import type { AccountHandle } from '../../resources/pool.ts';
import type { Block, Placement } from './blocks.ts';
import type { Gauge } from './progress.ts';

export type TaskSource =
  /**
   * Parts of a table. A task that `needs` the splits' reports reads on to their end, even after its
   * steps have stopped or failed. With `cache`, the decoded columns are also kept there.
   */
  | {
      kind: 'splits';
      format: TableFormat;
      splits: Split[];
      scan: ScanRequest;
      needs: 'rows' | 'report' | 'both';
      cache?: Placement;
    }
  /** For each column, its packed blocks. Only the first `width` columns are wanted. */
  | { kind: 'cached'; columns: Block[][]; width: number }
  /** The whole task, for a function that the workers know by name. */
  | { kind: 'call'; call: PartitionCall }
  | { kind: 'values'; types: SqlType[]; rows: Value[][] }
  | { kind: 'range'; start: bigint; step: bigint; count: number }
  | { kind: 'shuffled'; blocks: Block[] }
  /** Of blocks that were left whole, only the rows of the `wanted` buckets, which are consecutive, are for this task. */
  | {
      kind: 'partly-whole';
      pieces: { block: Block; isWhole: boolean }[];
      keys: number[];
      buckets: number;
      wanted: number[];
    }
  /** As that, but all of one bucket's rows come before the next's. A task that split its rows has a list for each of `wanted`. */
  | {
      kind: 'by-bucket';
      tasks: { blocks: Block[][]; isWhole: boolean }[];
      keys: number[];
      buckets: number;
      wanted: number[];
    }
  | {
      kind: 'sorted';
      runs: { blocks: Block[]; index: Block[] }[];
      keys: SortKey[];
      range: number;
      ranges: number;
    };

/** What a stage asks of a task. */
export interface TaskOrder {
  stage: number;
  attempt: number;
  partition: TaskContext['partition'];
  source: TaskSource;
  expectedKeys?: TaskContext['expectedKeys'];
  steps: Step[];
  sides: { blocks: Block[]; sharedKey?: string }[];
  subqueries: Map<number, { blocks: Block[]; type: SqlType; sharedKey: string }>;
  /** The session's broadcast values, serialised in shared memory. */
  broadcasts: ReadonlyMap<number, Uint8Array>;
  output: StageOutput;
  fields: SqlField[];
  placement: Placement;
  /** The most shared memory that its worker may hold on to, to use again. */
  leasedBytes: number;
  /** The most bytes of result that this task may write, and the limit that it comes from. */
  resultBytes: { left: number; limit: number };
  /** What each of its operators may hold, and where they spill. */
  operatorBytes: number;
  spill: { folder: string; file: string };
}

/** What a worker is given once for all tasks of a session, as shared memory is costly to send. */
export interface WorkerBrief {
  accounts: Record<keyof Accounts, AccountHandle>;
  /** Its one element is set if the running task is no longer wanted. */
  abandoned: Int32Array;
  gauge: Gauge;
}

export type Task = TaskOrder & WorkerBrief;

export interface TaskResult {
  /** One list per hash bucket; a sorted run and its index; otherwise a single list. */
  buckets: Block[][];
  /** The buffers of those blocks that their worker may write over once they are dropped. */
  leased?: SharedArrayBuffer[];
  /** The hash output was left in a single list. */
  isWhole?: boolean;
  /** Of a hash output that counts its keys. */
  keySketch?: Uint8Array;
  metrics: TaskMetrics;
  heavyKeys?: HeavyKey[];

  counters?: Record<string, number>;
  log?: string[];
  /** What its operators told the driver. */
  report?: unknown;
  /** If it read its splits to the end: their reports, and each column's blocks if they were to be cached. */
  splitReports?: unknown[];
  cached?: Block[][];
  /** It failed, and left no blocks. */
  error?: ErrorReport;
}
