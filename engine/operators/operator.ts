import type { Batch, Column, SelectedBatch } from '../columns/batch.ts';
import type { Range, ValueTest } from '../columns/deferred.ts';
import { StagelightError } from '../model/errors.ts';
import { formatSize } from '../model/size.ts';
import type { Reservation } from '../resources/reservation.ts';

/** The order that a top-N wants, by its first key. Rows whose value lies outside the range, or fails the test, can no longer make a difference. */
export interface Bound {
  column: number;
  descending: boolean;
  range?: Range;
  test?: ValueTest;
  wantsMissing: boolean;
}

/** Takes a task's rows a batch at a time. An operator is a sink that feeds the next one. */
export interface Sink {
  /** Set if it copies what it keeps of a batch's values, or of its dictionaries too: see columns/lending.ts. */
  readonly borrows?: 'values' | 'dictionaries';
  /** Throws `STOP` if no more rows are wanted: see limit.ts. */
  push(batch: Batch): void;
  /** Takes rows that have yet to be gathered, if it can do better than have them all gathered. They are lent, dictionaries too. */
  pushSelected?(batch: SelectedBatch): void;
  /** What it knows by now of the rows that it wants, so that a scan can skip the others. */
  bound?(): Bound | undefined;
  /** Learns from the rows that `push` pushes, and forgets them. True if it needs to see no more, or cannot learn. */
  preview?(push: () => void): boolean;
  /** Called once, after the last batch. An operator flushes, then finishes the next sink. */
  finish(): void;
}

/** A batch at rest, in shared memory or on disk. */
export interface StoredBatch {
  readonly rows: number;
  readonly bytes: number;
  load(): Batch;
}

export interface SideInput {
  readonly batches: readonly StoredBatch[];
  /** Set when all of a stage's tasks get these batches, so what is built from them can be reused. */
  readonly sharedKey?: string;
}

/** Names a value that every task of a session can read. */
export interface Broadcast<T> {
  id: number;
  /** Never set: it only carries the type. */
  value?: T;
}

/** The operator of a `map-partitions` step. A kind of job brings its own. */
export type PartitionFunction = (
  args: never,
  next: Sink,
  context: TaskContext,
) => Sink | Promise<Sink>;

/** A call of one of `Functions`, with the arguments that it takes. */
export type CallOf<Functions extends Record<string, PartitionFunction>> = {
  [Name in keyof Functions]: { name: Name; args: Parameters<Functions[Name]>[0] };
}[keyof Functions];

/** What a task offers its operators. */
export interface TaskContext {
  /** One operator's share of the run's budget. */
  readonly memoryBytes: number;
  /** Opens a reservation in the engine's memory pool, which lasts as long as the task. */
  reserve(): Pick<Reservation, 'cover'>;
  /** The limit on a result's size. */
  readonly resultBytes: number;
  /** Writes a batch, which may be lent, to the task's scratch file, which goes when the task ends. */
  spill(batch: Batch): StoredBatch;
  side(index: number): SideInput;
  /** Builds a value once per worker and key, and keeps it for the stage's other tasks. */
  reuse<T extends { free(): void }>(key: string, build: () => T): T;
  /** All rows of an uncorrelated subquery. */
  subquery(index: number): Column;
  recordCombiner(rowsIn: number, rowsOut: number): void;
  /** Its rows are still a guess, so what it learns from them must not reach other tasks. */
  readonly mayBeRedone?: boolean;
  /** About how many different keys the shuffle has sent it, if they were counted. */
  readonly expectedKeys?: number;
  /** Which of its stage's partitions the task has. */
  readonly partition: { index: number; count: number };
  /** The value that the driver broadcast. Tasks share it, so they must not change it. */
  broadcast<T>(handle: Broadcast<T>): T;
  /** Adds to one of the run's named counters. */
  count(counter: string, amount: number): void;
  log(line: string): void;
  /** Hands the driver some plain data. Of a task that is run again, only one attempt's counts. */
  report(value: unknown): void;
}

/** The part of a task that holding rows needs. An operator may divide it among its own parts. */
export interface Memory extends Pick<TaskContext, 'memoryBytes' | 'spill'> {
  /** Reserves what the operator now holds. If that passes its share, or the pool is full, it spills. */
  fits(bytes: number): boolean;
}

const UNSPILLED_SHARES = 2;

/** The kernels have 4 GB of addresses per thread, for all of a task's operators. */
const MOST_OPERATOR_BYTES = 2 ** 30;

/** The memory of one operator. */
export function operatorMemory(context: TaskContext): Memory {
  const memoryBytes = Math.min(context.memoryBytes, MOST_OPERATOR_BYTES);
  const reservation = context.reserve();
  return {
    memoryBytes,
    spill: (batch) => context.spill(batch),
    fits: (bytes) => reservation.cover(Math.min(bytes, memoryBytes)) && bytes <= memoryBytes,
  };
}

/**
 * For what cannot spill. It may hold a few times an operator's budget, or `least` bytes if that is
 * more, since any machine has room for those.
 */
export function requireRoom(
  bytes: number,
  { memoryBytes }: Pick<Memory, 'memoryBytes'>,
  least: number,
  what: string,
): void {
  const most = Math.max(memoryBytes * UNSPILLED_SHARES, least);
  if (bytes > most) throw outOfRoom(what, most);
}

export function outOfRoom(what: string, bytes: number): StagelightError {
  return new StagelightError(
    'limit-exceeded',
    `${what} needs more than the ${formatSize(bytes)} that the memory limit leaves for it. Raise the memory limit, or use fewer workers.`,
  );
}

export function withBudget(memory: Memory, memoryBytes: number): Memory {
  return { ...memory, memoryBytes, fits: (bytes) => memory.fits(bytes) && bytes <= memoryBytes };
}
