// Divides earlier stages' output among the tasks of the stage that reads it.
import type { RunSettings } from '../model/run-settings.ts';
import type { Exchange, Stage, StageOutput } from '../plan/stage.ts';
import { totalBytes, totalRows, type Block } from './blocks.ts';
import { groupBySize } from './partitioning.ts';
import type { Task, TaskResult, TaskSource } from './task.ts';

export interface FinishedStage {
  output: StageOutput;
  results: TaskResult[];
}

export interface TaskInput {
  source: TaskSource;
  /** The hash buckets that the task reads, of its source and of shuffled sides. */
  buckets?: number[];
}

/** Below this, starting a task costs more than sharing the work saves. */
const LEAST_REDUCER_BYTES = 256 * 1024;
const ROWS_PER_RANGE = 250_000;
const MOST_RANGES = 16;

export class Exchanges {
  readonly finished = new Map<number, FinishedStage>();

  constructor(private readonly settings: RunSettings) {}

  /** Blocks bucket by bucket, and within a bucket in task order, which makes merging repeatable. */
  blocks(from: Exchange, buckets = [0]): Block[] {
    const results = this.results(from);
    return buckets.flatMap((bucket) => results.flatMap((result) => result.buckets[bucket] ?? []));
  }

  inputs(stage: Stage, from: Exchange): TaskInput[] {
    const { output } = this.finished.get(from[0]!)!;
    const reading = (blocks: Block[]): TaskSource => ({ kind: 'shuffled', blocks });
    switch (output.kind) {
      case 'hash':
        return this.bucketGroups(stage, from, output.buckets).map((buckets) => ({
          source: reading(this.blocks(from, buckets)),
          buckets,
        }));
      case 'sorted': {
        const runs = this.results(from).map(({ buckets }) => ({
          blocks: buckets[0]!,
          index: buckets[1]!,
        }));
        const wanted = Math.ceil(totalRows(this.blocks(from)) / ROWS_PER_RANGE);
        const ranges = this.settings.reducers ?? Math.min(MOST_RANGES, Math.max(1, wanted));
        return Array.from({ length: ranges }, (_, range) => ({
          source: { kind: 'sorted', runs, keys: output.keys, range, ranges },
        }));
      }
      case 'keep':
        return this.results(from).map((result) => ({ source: reading(result.buckets[0]!) }));
      default:
        return [{ source: reading(this.blocks(from)) }];
    }
  }

  sides(stage: Stage, { buckets }: TaskInput): Task['sides'] {
    return stage.sides.map(({ from, via }, side) =>
      via === 'broadcast'
        ? { blocks: this.blocks(from), sharedKey: `side ${side} of stage ${stage.id}` }
        : { blocks: this.blocks(from, buckets) },
    );
  }

  subqueries(stage: Stage): Task['subqueries'] {
    return new Map(
      Array.from(stage.subqueries, ([index, { from, field }]) => [
        index,
        { blocks: this.blocks(from), type: field.type, sharedKey: `stage ${from[0]!}` },
      ]),
    );
  }

  private results(from: Exchange): TaskResult[] {
    return from.flatMap((id) => this.finished.get(id)!.results);
  }

  /** One task per bucket if the reducers were chosen; otherwise small buckets share a task. */
  private bucketGroups(stage: Stage, from: Exchange, count: number): number[][] {
    const shuffled = stage.sides.filter((side) => side.via === 'shuffle').flatMap((s) => s.from);
    const buckets = Array.from({ length: count }, (_, bucket) => ({
      bucket,
      bytes: totalBytes(this.blocks([...from, ...shuffled], [bucket])),
    }));
    const groups = groupBySize(buckets, this.settings.reducers ? 0 : LEAST_REDUCER_BYTES);
    return groups.map((group) => group.map(({ bucket }) => bucket));
  }
}
