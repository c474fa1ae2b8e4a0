// An RDD is one class in four layers: this one has its lineage, and rdd-actions.ts, rdd-transformations.ts
// and rdd.ts add its methods. Nothing reaches the engine before an action, which defines the steps
// that are new. That is also when their functions' variables are captured.
import type { JobOutput, Partition, Step } from '../../protocol.ts';
import type { Call, Partitioner, Work } from './calls.ts';
import { DRIVER_ONLY } from './code.ts';
import type { Driver } from './driver.ts';
import { callerLine, INSPECT, ProgramError, shown, type Piece } from './link.ts';
import type { Fn } from './pipe.ts';
import type { RDD } from './rdd.ts';

type Definition<S = Step> = S extends Step ? Omit<S, 'id' | 'name' | 'line'> : never;

/** @internal */
export interface Origin {
  /** The method that made it. The inner steps of a method have none. */
  name?: string;
  parents: RddCore<unknown>[];
  isShuffle?: boolean;
  /** Unstated for files and queries, of which the engine says it. */
  partitions?: () => number;
  /** Set if every key's pairs are known to be in the partition that this gives it. */
  partitioner?: Partitioner;
  /** Called once, when the parents are defined. */
  define(line?: number): [Definition, Piece[]];
}

interface Narrowing {
  others?: RddCore<unknown>[];
  reads?: Partition[][];
  keepsKeys?: boolean;
}

export type StorageLevel =
  'MEMORY_ONLY' | 'MEMORY_AND_DISK' | 'MEMORY_ONLY_SER' | 'MEMORY_AND_DISK_SER' | 'DISK_ONLY';

/** @internal */
export function callback(f: unknown): Fn {
  if (typeof f === 'function') return f as Fn;
  throw new ProgramError(`This method takes a function, and was given ${shown(f)}.`);
}

/** @internal */
export function whole(number: number, least: number, what: string): number {
  if (Number.isInteger(number) && number >= least) return number;
  throw new ProgramError(`${what} must be a whole number from ${least}, and not ${shown(number)}.`);
}

export abstract class RddCore<T> {
  readonly id: number;
  /** What `setName` called it. */
  name: string | undefined;
  /** @internal */
  readonly line = callerLine();
  /** @internal */
  readonly [DRIVER_ONLY] = 'an RDD';
  /** Never set: it only carries the type. */
  declare protected readonly record?: T;
  private level: StorageLevel | undefined;
  private defined: { partitions: number } | undefined;

  /** @internal */
  constructor(
    /** @internal */
    readonly driver: Driver,
    /** @internal */
    readonly origin: Origin,
  ) {
    this.id = driver.newId();
  }

  /** How many partitions it has, and so how many tasks compute it. */
  getNumPartitions(): number {
    return this.origin.partitions?.() ?? this.define().partitions;
  }

  /** Names it on the run's page. */
  setName(name: string): this {
    this.name = String(name);
    return this;
  }

  /** Keeps each partition once it has been computed, as a copy that later actions cannot change. */
  cache(): this {
    return this.persist();
  }

  /** At every level but `DISK_ONLY`, partitions stay in memory as far as the budget goes, and then on disk. */
  persist(level: StorageLevel = 'MEMORY_AND_DISK'): this {
    this.level ??= level;
    if (this.defined) this.askToPersist();
    return this;
  }

  /** Frees what was kept of it. */
  unpersist(): this {
    this.level = undefined;
    if (this.defined) this.driver.ask({ op: 'unpersist', step: this.id });
    return this;
  }

  getStorageLevel(): StorageLevel | 'NONE' {
    return this.level ?? 'NONE';
  }

  /** Keeps it on disk. */
  checkpoint(): this {
    return this.persist('DISK_ONLY');
  }

  localCheckpoint(): this {
    return this.persist();
  }

  toString(): string {
    return `RDD ${this.name ?? this.origin.name ?? ''}[${this.id}] at line ${this.line}`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** The lineage, with a step on each line, indented at each shuffle. */
  toDebugString(): string {
    const lines: string[] = [];
    const seen = new Set<unknown>();
    const waiting: [RddCore<unknown>, string, boolean][] = [[this, '', true]];
    for (let next; (next = waiting.pop());) {
      const [rdd, indent, startsStage] = next;
      const { name, parents, isShuffle } = rdd.origin;
      const isShown = name !== undefined && !isShuffle;
      const mark = startsStage
        ? `${indent && '+-'}(${rdd.getNumPartitions()})`
        : `${indent && '  '} | `;
      const notes = `${rdd.level ? ` [${rdd.level}]` : ''}${seen.has(rdd) ? ' (as above)' : ''}`;
      if (isShown)
        lines.push(
          `${indent.slice(2)}${mark} ${rdd.name ?? name}[${rdd.id}] at line ${rdd.line}${notes}`,
        );
      if (seen.has(rdd)) continue;
      seen.add(rdd);
      for (const parent of [...parents].reverse())
        waiting.push([
          parent,
          isShuffle ? `${indent}   ` : indent,
          isShuffle || (startsStage && !isShown),
        ]);
    }
    return lines.join('\n');
  }

  /** @internal */
  protected abstract make<U>(origin: Origin): RDD<U>;

  /** @internal `calls` may be a function, which can run jobs over this RDD to find their arguments. */
  narrow<U>(name: string | undefined, calls: Call[] | (() => Call[]), how: Narrowing = {}): RDD<U> {
    const { others = [], reads, keepsKeys } = how;
    const parents = [this, ...others];
    return this.make({
      name,
      parents,
      partitions: reads
        ? () => reads.length
        : (this.origin.partitions ?? (() => this.getNumPartitions())),
      partitioner: keepsKeys ? this.origin.partitioner : undefined,
      define: (line) => [
        { kind: 'narrow', parents: parents.map(({ id }) => id), reads },
        [this.driver.code({ calls: typeof calls === 'function' ? calls() : calls, line })],
      ],
    });
  }

  /** @internal `calls` come before the shuffle. `prepare` may finish the partitioner, when it is first needed. */
  shuffle<U>(name: string, to: Partitioner, calls: Call[] = [], prepare?: () => void): RDD<U> {
    const partitions = whole(to.partitions, 1, 'The number of partitions');
    return this.make({
      name,
      isShuffle: true,
      parents: [this],
      partitions: () => partitions,
      partitioner: to.kind === 'hash' ? to : undefined,
      define: (line) => {
        prepare?.();
        // Later shuffles to the same partitions, and `lookup`, have to deal as this one does.
        if (to.kind === 'hash' && to.f) to.f = this.driver.packer.snapshot(to.f);
        return [
          { kind: 'shuffle', parent: this.id, partitions },
          [this.driver.code({ calls, line, to })],
        ];
      },
    });
  }

  /** @internal Runs a job, and gives what `calls` made of each partition. */
  run<U>(
    name: string,
    calls: Call[],
    how: { partitions?: number[]; output?: JobOutput; line?: number } = {},
  ): U[][] {
    const { partitions, output, line = callerLine() } = how;
    const work: Work = { calls, line, to: output && 'text' };
    this.define();
    return this.driver.run({ step: this.id, name, work, partitions, output }) as U[][];
  }

  /** Works through a list, as a loop's lineage may be deeper than the stack. */
  private define(): { partitions: number } {
    const waiting: RddCore<unknown>[] = [this];
    for (let rdd; (rdd = waiting.at(-1));) {
      const parent = rdd.origin.parents.find(({ defined }) => !defined);
      if (parent) waiting.push(parent);
      else if (!waiting.pop()!.defined) rdd.defineAlone();
    }
    return this.defined!;
  }

  private defineAlone(): void {
    const { id, line, origin, driver } = this;
    try {
      const [definition, parts] = origin.define(line);
      const step = { ...definition, id, name: origin.name, line };
      this.defined = { partitions: driver.ask({ op: 'define', step }, parts).value as number };
    } catch (error) {
      if (!(error instanceof ProgramError)) throw error;
      throw new ProgramError(error.message, error.line ?? line, error.report);
    }
    if (this.level) this.askToPersist();
  }

  private askToPersist(): void {
    const { id: step, name, level } = this;
    this.driver.ask({ op: 'persist', step, name, onDisk: level === 'DISK_ONLY' });
  }
}
