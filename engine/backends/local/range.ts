// The table function `range`, or a plan's own rows, as the source of a stage.
import { BATCH_ROWS } from '../../columns/batch.ts';
import type { Sink } from '../../operators/operator.ts';
import type { StageSource } from '../../plan/physical/stage.ts';
import type { TaskSource } from './task.ts';

type Numbers = Extract<TaskSource, { kind: 'range' }>;

/** An equal share of the numbers for each task. */
export function rangeInputs(range: Extract<StageSource, { kind: 'range' }>): { source: Numbers }[] {
  const { kind, start, step, count, tasks } = range;
  const first = (task: number) => Number((BigInt(count) * BigInt(task)) / BigInt(tasks));
  return Array.from({ length: tasks }, (_, task) => {
    const own = { start: start + BigInt(first(task)) * step, count: first(task + 1) - first(task) };
    return { source: { kind, step, ...own } };
  });
}

export function valuesInputs({ fields, rows, tasks }: Extract<StageSource, { kind: 'values' }>) {
  const types = fields.map((field) => field.type);
  const first = (task: number) => Math.floor((rows.length * task) / tasks);
  return Array.from({ length: tasks }, (_, task): { source: TaskSource } => ({
    source: { kind: 'values', types, rows: rows.slice(first(task), first(task + 1)) },
  }));
}

export function pushRange({ start, step, count }: Numbers, sink: Sink): void {
  for (let done = 0; done < count; done += BATCH_ROWS) {
    const values = new BigInt64Array(Math.min(BATCH_ROWS, count - done));
    values[0] = start + BigInt(done) * step;
    for (let i = 1; i < values.length; i++) values[i] = values[i - 1]! + step;
    sink.push({ length: values.length, columns: [{ kind: 'long', values, nulls: null }] });
  }
}
