// Divides earlier stages' output among the tasks of the stage that reads it.
import type { RunSettings } from '../../model/run-settings.ts';
import type { Exchange, HashOutput, Stage, StageOutput } from '../../plan/physical/stage.ts';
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

  /** In task order, which makes merging repeatable. */
  blocks(from: Exchange, buckets = [0]): Block[] {
    return this.results(from).flatMap((result) => blocksOf(result, buckets));
  }

  inputs(stage: Stage, from: Exchange): TaskInput[] {
    const { output } = this.finished.get(from[0]!)!;
    const reading = (blocks: Block[]): TaskSource => ({ kind: 'shuffled', blocks });
    switch (output.kind) {
      case 'hash':
        return this.hashInputs(stage, from, output);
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
  private hashInputs(
    stage: Stage,
    from: Exchange,
    { keys, buckets: count }: HashOutput,
  ): TaskInput[] {
    const sides = stage.sides.filter((side) => side.via === 'shuffle').flatMap((side) => side.from);
    const results = this.results([...from, ...sides]);
    const split = results.filter((result) => !result.isWhole);
    const sizes = Array.from({ length: count }, (_, bucket) => ({
      bucket,
      bytes: totalBytes(split.flatMap((result) => result.buckets[bucket]!)),
    }));
    // Every task has to look through the whole blocks, so each is given at least as much besides.
    const wholeBytes = totalBytes(
      results.flatMap((result) => (result.isWhole ? result.buckets[0]! : [])),
    );
    const groups = groupBySize(
      sizes,
      this.settings.reducers ? 0 : Math.max(LEAST_REDUCER_BYTES, wholeBytes),
    );

    return groups.map((group) => {
      const wanted = group.map(({ bucket }) => bucket);
      const pieces = this.results(from).flatMap((result) =>
        blocksOf(result, wanted).map((block) => ({ block, isWhole: result.isWhole ?? false })),
      );
      const source: TaskSource =
        wholeBytes > 0 && groups.length > 1
          ? { kind: 'partly-whole', pieces, keys, buckets: count, wanted }
          : { kind: 'shuffled', blocks: pieces.map((piece) => piece.block) };
      return { source, buckets: wanted };
    });
  }
}

function blocksOf(result: TaskResult, buckets: number[]): Block[] {
  return (result.isWhole ? [0] : buckets).flatMap((bucket) => result.buckets[bucket] ?? []);
}
