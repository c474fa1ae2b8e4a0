// Holds finished stages' output, and divides it among the tasks of the stages that read it.
import { rmSync } from 'node:fs';
import { groupBySize, totalBytes } from '../../formats/source.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import { estimateKeys } from '../../operators/index.ts';
import type { Exchange, HashOutput, Stage, StageOutput } from '../../plan/physical/stage.ts';
import type { Accounts } from '../../resources/index.ts';
import { bytesInMemory, isOnDisk, pathsOf, totalRows, type Block } from './blocks.ts';
import { MOST_WHOLE_KEYS } from './hash-shuffle.ts';
import { endLease } from './leases.ts';
import type { Machine } from './machine.ts';
import type { Task, TaskResult, TaskSource } from './task.ts';

interface FinishedStage {
  output: StageOutput;
  results: TaskResult[];
}

export interface TaskInput {
  source: TaskSource;
  /** The hash buckets that the task reads, of its source and of shuffled sides. */
  buckets?: number[];
  /** About how many different keys those have, if they were counted. */
  keys?: number;
}

/** Below this, starting a task costs more than sharing the work saves. */
const LEAST_REDUCER_BYTES = 256 * 1024;
/** A table of so many groups stays in the processor's cache. */
const KEYS_PER_REDUCER = 65_536;
const ROWS_PER_RANGE = 250_000;
const MOST_RANGES = 16;

export class Exchanges {
  /** What the session holds between tasks. */
  readonly accounts: Accounts;
  private readonly finished = new Map<number, FinishedStage>();

  constructor(
    private readonly machine: Machine,
    private readonly settings: RunSettings,
  ) {
    this.accounts = machine.resources.open();
  }

  /** Takes over the reservation for a task's blocks from its worker. A result's files are not scratch. */
  hold(output: StageOutput, { buckets }: Pick<TaskResult, 'buckets'>, sign: 1 | -1 = 1): void {
    if (output.kind === 'result') return;
    const blocks = buckets.flat();
    this.accounts.memory.add(sign * bytesInMemory(blocks));
    this.accounts.disk.add(sign * totalBytes(blocks.filter(isOnDisk)));
  }

  drop(output: StageOutput, results: Pick<TaskResult, 'buckets' | 'leased'>[]): void {
    if (output.kind === 'result') return;
    for (const result of results) this.hold(output, result, -1);
    const blocks = results.flatMap((result) => result.buckets.flat());
    const leased = new Set(results.flatMap((result) => result.leased ?? []));
    endLease([...leased]);
    this.machine.pool.dropped(
      totalBytes(blocks.filter((block) => !isOnDisk(block) && !leased.has(block.memory))),
    );
    for (const path of pathsOf(blocks)) rmSync(path, { force: true });
  }

  publish({ id, output }: Stage, results: TaskResult[]): void {
    this.finished.set(id, { output, results });
  }

  /** Leaves it to the caller to drop a stage's blocks. */
  take(stage: number): TaskResult[] {
    const results = this.results([stage]);
    this.finished.delete(stage);
    return results;
  }

  release(stage: number): void {
    const finished = this.finished.get(stage);
    this.finished.delete(stage);
    if (finished) this.drop(finished.output, finished.results);
  }

  close(): void {
    for (const stage of [...this.finished.keys()]) this.release(stage);
    this.machine.resources.close(this.accounts);
  }

  /** In task order, which makes merging repeatable. */
  blocks(from: Exchange, buckets = [0]): Block[] {
    return this.results(from).flatMap((result) => blocksOf(result, buckets));
  }

  inputs(stage: Stage, from: Exchange): TaskInput[] {
    const { output } = this.finished.get(from[0]!)!;
    const reading = (blocks: Block[]): TaskSource => ({ kind: 'shuffled', blocks });
    switch (output.kind) {
      case 'hash':
        return output.countsKeys
          ? this.countedInputs(from, output)
          : this.hashInputs(stage, from, output);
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
      case 'result':
        return this.results(from).map((result) => ({ source: reading(result.buckets[0]!) }));
      case 'gather':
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
        { blocks: this.blocks(from), type: field.type, sharedKey: `stages ${from.join()}` },
      ]),
    );
  }

  results(from: Exchange): TaskResult[] {
    return from.flatMap((id) => this.finished.get(id)!.results);
  }

  /**
   * Neither the tasks nor the order in which each meets its keys depends on how the stages before were
   * divided. Few keys come as they did in the table, and many come bucket by bucket.
   */
  private countedInputs(from: Exchange, { keys, buckets }: HashOutput): TaskInput[] {
    const results = this.results(from);
    const estimate = estimateKeys(results.map((result) => result.keySketch!));
    const all = [...Array(buckets).keys()];
    if (estimate <= MOST_WHOLE_KEYS || buckets === 1)
      return [
        {
          source: { kind: 'shuffled', blocks: this.blocks(from, all) },
          buckets: all,
          keys: estimate,
        },
      ];
    const count = Math.min(
      buckets,
      2 ** Math.max(1, Math.ceil(Math.log2(estimate / KEYS_PER_REDUCER))),
    );
    return Array.from({ length: count }, (_, task) => {
      const wanted = all.filter((bucket) => Math.floor((bucket * count) / buckets) === task);
      const share = { buckets: wanted, keys: (estimate * wanted.length) / buckets };
      if (wanted.length === 1) {
        const pieces = piecesOf(results, wanted);
        return { source: { kind: 'partly-whole', pieces, keys, buckets, wanted }, ...share };
      }
      const tasks = results.map(({ buckets: lists, isWhole = false }) => ({
        isWhole,
        blocks: isWhole ? lists : wanted.map((bucket) => lists[bucket]!),
      }));
      return { source: { kind: 'by-bucket', tasks, keys, buckets, wanted }, ...share };
    });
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
      const pieces = piecesOf(this.results(from), wanted);
      const source: TaskSource =
        wholeBytes > 0 && groups.length > 1
          ? { kind: 'partly-whole', pieces, keys, buckets: count, wanted }
          : { kind: 'shuffled', blocks: pieces.map((piece) => piece.block) };
      return { source, buckets: wanted };
    });
  }
}

function piecesOf(results: TaskResult[], buckets: number[]) {
  return results.flatMap((result) =>
    blocksOf(result, buckets).map((block) => ({ block, isWhole: result.isWhole ?? false })),
  );
}

function blocksOf(result: TaskResult, buckets: number[]): Block[] {
  return (result.isWhole ? [0] : buckets).flatMap((bucket) => result.buckets[bucket] ?? []);
}
