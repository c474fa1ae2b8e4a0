// What the scheduler and a worker say to each other about one attempt at one task.
import type { Value } from '../../columns/batch.ts';
import type { Partition, PartitionReport, Reading } from '../../formats/csv/index.ts';
import type { SqlType, SqlField } from '../../model/sql-type.ts';
import type { ErrorReport } from '../../model/errors.ts';
import type { HeavyKey, TaskMetrics } from '../../model/events.ts';
import type { ColumnSketch } from '../../jobs/profile/column-sketch.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import type { StageOutput } from '../../plan/physical/stage.ts';
import type { Step } from '../../plan/physical/steps.ts';
import type { Block, Placement } from './blocks.ts';

export type TaskSource =
  /** With `cache`, the decoded columns are also kept there. With `checkOnly`, none are decoded. */
  | {
      kind: 'text';
      reading: Reading;
      partitions: Partition[];
      columns: number[];
      cache?: Placement;
      checkOnly?: boolean;
    }
  /** For each column, its packed blocks. Only the first `width` columns are wanted. */
  | { kind: 'cached'; columns: Block[][]; width: number }
  | { kind: 'stored'; blocks: Block[]; columns: number[]; types: SqlType[] }
  | { kind: 'values'; types: SqlType[]; rows: Value[][] }
  | { kind: 'shuffled'; blocks: Block[] }
  /** Of blocks that were left whole, only the rows of the `wanted` buckets are for this task. */
  | {
      kind: 'partly-whole';
      pieces: { block: Block; isWhole: boolean }[];
      keys: number[];
      buckets: number;
      wanted: number[];
    }
  /** Rows of a script's result that are to take the fields common to all tasks. */
  | { kind: 'conformed'; blocks: Block[]; from: SqlField[]; to: SqlField[] }
  | {
      kind: 'sorted';
      runs: { blocks: Block[]; index: Block[] }[];
      keys: SortKey[];
      range: number;
      ranges: number;
    };

export interface Task {
  source: TaskSource;
  steps: Step[];
  sides: { blocks: Block[]; sharedKey?: string }[];
  subqueries: Map<number, { blocks: Block[]; type: SqlType; sharedKey: string }>;
  output: StageOutput;
  fields: SqlField[];
  placement: Placement;
  /** The most bytes of result that this task may write, and the limit that it comes from. */
  resultBytes: { left: number; limit: number };
  /** What each of its operators may hold, and where they spill. */
  operatorBytes: number;
  spill: { folder: string; file: string };
}

export interface TaskResult {
  /** One list per hash bucket; a sorted run and its index; otherwise a single list. */
  buckets: Block[][];
  /** The hash output was left in a single list. */
  isWhole?: boolean;
  metrics: TaskMetrics;
  heavyKeys?: HeavyKey[];
  sketches?: ColumnSketch[];
  counters?: Record<string, number>;
  log?: string[];
  /** The fields that a script's reducer declared. */
  fields?: SqlField[];
  /** For text: one report per partition, and the blocks of each column if they were to be cached. */
  reports?: PartitionReport[];
  cached?: Block[][];
  /** The job failed on rows of text that may yet prove to be misread. */
  error?: ErrorReport;
}
