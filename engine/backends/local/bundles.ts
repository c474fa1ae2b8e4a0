// A task costs about half a millisecond before its first row, and builds a table of its own groups. Rows
// that are in memory take little longer, so neighbouring partitions of those share a task.
import { sum } from '../../model/statistics.ts';
import type { TaskInput } from './exchange.ts';
import { rowsOf } from './progress.ts';
import type { TaskSource } from './task.ts';

/** Past this, a worker gets several tasks, so that a slow one leaves its last to others. */
const MOST_TASK_ROWS = 3_000_000;
/** Fewer are done sooner than a second worker could be told of them. */
const LEAST_SHARED_ROWS = 16_384;

function joined(sources: TaskSource[]): TaskSource {
  const first = sources[0]!;
  if (first.kind === 'cached') {
    const parts = sources as (typeof first)[];
    return {
      ...first,
      columns: first.columns.map((_, i) => parts.flatMap(({ columns }) => columns[i]!)),
    };
  }
  return {
    kind: 'shuffled',
    blocks: sources.flatMap((source) => (source.kind === 'shuffled' ? source.blocks : [])),
  };
}

/** The same rows in the same order, for one task or a multiple of `workers`, if that is fewer. */
export function bundled(inputs: TaskInput[], workers: number): TaskInput[] {
  const sources = inputs.map(({ source }) => source);
  const rows = sum(sources, (source) => rowsOf(source) ?? Infinity);
  const count =
    rows < LEAST_SHARED_ROWS ? 1 : workers * Math.ceil(rows / (workers * MOST_TASK_ROWS));
  if (count >= inputs.length || inputs.some(({ buckets }) => buckets)) return inputs;
  const startOf = (task: number) => Math.floor((task * inputs.length) / count);
  return Array.from({ length: count }, (_, task) => ({
    source: joined(sources.slice(startOf(task), startOf(task + 1))),
  }));
}
