import type { Value } from '../../columns/batch.ts';
import type { Expression } from '../../expressions/tree.ts';
import type { SqlField } from '../../model/sql-type.ts';
import type { SortKey } from '../logical/logical.ts';
import type { Step } from './steps.ts';

/** Earlier stages with one kind of output, read as one. There are several below a UNION. */
export type Exchange = number[];

export type StageSource =
  /** The filters and the limit are hints to the table's source; the stage's steps apply them too. */
  | { kind: 'scan'; table: string; columns: number[]; filters: Expression[]; limit?: number }
  | { kind: 'values'; fields: SqlField[]; rows: Value[][]; tasks: number }
  | { kind: 'range'; start: bigint; step: bigint; count: number; tasks: number }
  | { kind: 'exchange'; from: Exchange };

/** What a stage does with its rows, which also decides how the next stage divides them. */
export type StageOutput =
  /**
   * Rows with equal keys meet in one bucket; a task reads whole buckets. If it `mayStayWhole`, a task
   * with little to say, such as a combiner of few groups, leaves that in one piece. If it `countsKeys`,
   * the next stage's tasks follow from the number of different keys, and otherwise from the bytes.
   */
  | { kind: 'hash'; keys: number[]; buckets: number; mayStayWhole?: boolean; countsKeys?: boolean }
  /** Each task leaves a sorted run; a task merges one key range of all runs. */
  | { kind: 'sorted'; keys: SortKey[] }
  /** All rows in task order, for one task or as a broadcast. */
  | { kind: 'gather' }
  /** Each task's rows go to one task, any number of times. */
  | { kind: 'keep' }
  | { kind: 'result'; name: string };

export type HashOutput = Extract<StageOutput, { kind: 'hash' }>;

/** Operators that run together on each partition, with no shuffle between them. */
export interface Stage {
  id: number;
  name: string;
  source: StageSource;
  steps: Step[];
  /** The build sides of its joins. */
  sides: { from: Exchange; via: 'shuffle' | 'broadcast' }[];
  /** The subqueries that its expressions may use, by position in the query. */
  subqueries: Map<number, { from: Exchange; field: SqlField }>;
  output: StageOutput;
  /** The rows that reach `output`. Before an aggregate's shuffle, only the keys are listed. */
  fields: SqlField[];
  /** Only the first so many rows of its tasks, taken in order, are wanted. */
  limit?: number;
  /** Its neighbouring partitions may share a task: see division.ts. */
  dividesFreely?: boolean;
  estimatedRows?: number;
  /** One phrase per operator. */
  operators: string[];
}

/** The stages whose output this one reads. */
export function stageInputs(stage: Stage): { stage: number; via: 'shuffle' | 'broadcast' }[] {
  const exchanges = [
    ...(stage.source.kind === 'exchange' ? [{ ...stage.source, via: 'shuffle' as const }] : []),
    ...stage.sides,
    ...Array.from(stage.subqueries.values(), ({ from }) => ({ from, via: 'broadcast' as const })),
  ];
  return exchanges.flatMap(({ from, via }) => from.map((id) => ({ stage: id, via })));
}
