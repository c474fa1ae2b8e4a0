// A task costs about half a millisecond before its first row, and builds a table of its own groups. Rows
// that are in memory take little longer, so neighbouring partitions of those share a task.
import type { Expression } from '../../expressions/tree.ts';
import { rangesOf } from '../../expressions/conditions.ts';
import { sum } from '../../model/statistics.ts';
import { mostPackedWithin } from '../../operators/index.ts';
import { bytesOf, isOnDisk, type Block } from './blocks.ts';
import type { TaskInput } from './exchange.ts';
import { rowsOf } from './progress.ts';
import type { TaskSource } from './task.ts';

/** Past this, a worker gets several tasks, so that a slow one leaves its last to others. */
const MOST_TASK_ROWS = 8_000_000;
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

/** For each partition, the most rows that its zone maps let through. Undefined if they say nothing. */
function rowsPassing(sources: TaskSource[], filters: readonly Expression[]): number[] | undefined {
  let least: number[] | undefined;
  for (const { column, range } of rangesOf(filters)) {
    const blocks = sources.map((source) =>
      source.kind === 'cached' ? source.columns[column]! : [],
    );
    const mostOf = (block?: Block) =>
      block && !isOnDisk(block) ? mostPackedWithin(bytesOf(block), range) : undefined;
    // Where the first block is not clustered, the others are not looked at.
    if (mostOf(blocks[0]![0]) === undefined) continue;
    least = blocks.map((own, i) =>
      Math.min(
        least?.[i] ?? Infinity,
        sum(own, (block) => mostOf(block) ?? block.rows),
      ),
    );
  }
  return least;
}

/** Where each task starts, so that they have about equal shares of the weights. */
function startsBy(weights: number[], count: number): number[] {
  const total = sum(weights, (weight) => weight);
  const starts = [0];
  let before = 0;
  weights.forEach((weight, i) => {
    const isDue = before + weight / 2 >= (total * starts.length) / count;
    if (isDue && before > 0 && weight > 0 && starts.length < count) starts.push(i);
    before += weight;
  });
  return starts;
}

/**
 * The same rows in the same order, for one task or a multiple of `workers`, if that is fewer. Rows
 * that the zone maps rule out under the scan's `filters` do not count towards a task's share.
 */
export function bundled(
  inputs: TaskInput[],
  workers: number,
  filters: readonly Expression[],
): TaskInput[] {
  if (inputs.length < 2 || inputs.some(({ buckets }) => buckets)) return inputs;
  const sources = inputs.map(({ source }) => source);
  const weights =
    rowsPassing(sources, filters) ?? sources.map((source) => rowsOf(source) ?? Infinity);
  const rows = sum(weights, (weight) => weight);
  const count =
    rows < LEAST_SHARED_ROWS ? 1 : workers * Math.ceil(rows / (workers * MOST_TASK_ROWS));
  if (count >= inputs.length) return inputs;
  return startsBy(weights, count).map((start, task, starts) => ({
    source: joined(sources.slice(start, starts[task + 1])),
  }));
}
