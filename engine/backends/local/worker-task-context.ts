import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Batch, Column } from '../../columns/batch.ts';
import { concatColumns } from '../../columns/concat.ts';
import { columnOf } from '../../columns/values.ts';
import { totalBytes } from '../../formats/source.ts';
import type { TaskMetrics } from '../../model/events.ts';
import {
  requireRoom,
  type Broadcast,
  type SideInput,
  type StoredBatch,
  type TaskContext,
} from '../../operators/operator.ts';
import type { Accounts } from '../../resources/index.ts';
import { Account } from '../../resources/pool.ts';
import { Reservation } from '../../resources/reservation.ts';
import { BlockWriter, loadBlock, totalRows, type Block } from './blocks.ts';
import { Stopwatch, type Activity } from './stopwatch.ts';
import type { Task, TaskResult } from './task.ts';

const MOST_LOG_LINES = 100;
const SET_BYTES_PER_ROW = 48;
const LEAST_SET_BYTES = 64 * 2 ** 20;

/** What this worker's tasks have built for each other, and the stage that they belong to. */
const built = new Map<string, { free(): void }>();
let builtFor: number | undefined;
const broadcastValues = new Map<number, unknown>();

function freeBuilt(): void {
  for (const value of built.values()) value.free();
  built.clear();
}

const atSessionEnd: (() => void)[] = [];

/** For what a worker keeps from one of a session's tasks to the next. */
export function whenSessionEnds(free: () => void): void {
  atSessionEnd.push(free);
}

export function forgetSession(): void {
  for (const free of atSessionEnd.splice(0)) free();
  freeBuilt();
  broadcastValues.clear();
}

/** Serves a task's operators, and keeps what they report. */
export class WorkerTaskContext implements TaskContext {
  readonly stopwatch = new Stopwatch();
  readonly memoryBytes: number;
  readonly resultBytes: number;
  readonly accounts: Accounts;
  readonly partition: TaskContext['partition'];
  readonly mayBeRedone: boolean;
  readonly expectedKeys: number | undefined;
  rowsSkipped = 0;
  private readonly spilled: BlockWriter;
  private readonly counters = new Map<string, number>();
  private readonly lines: string[] = [];
  private combiner: TaskMetrics['combiner'];
  private reported: unknown;

  constructor(private readonly task: Task) {
    this.memoryBytes = task.operatorBytes;
    this.resultBytes = task.resultBytes.limit;
    this.partition = task.partition;
    this.expectedKeys = task.expectedKeys;
    this.mayBeRedone = task.source.kind === 'splits';
    this.accounts = {
      memory: new Account(task.accounts.memory),
      disk: new Account(task.accounts.disk),
    };
    this.spilled = new BlockWriter({ ...task.spill, memoryBytes: 0 }, this.accounts);
    if (builtFor !== task.stage) freeBuilt();
    builtFor = task.stage;
    for (const id of broadcastValues.keys())
      if (!task.broadcasts.has(id)) broadcastValues.delete(id);
  }

  get hasLimit(): boolean {
    return this.task.steps.some(
      (step) => step.kind === 'limit' || (step.kind === 'sort' && step.limit !== undefined),
    );
  }

  /** Ends the task if the scheduler has given up on it. */
  checkWanted(): void {
    if (Atomics.load(this.task.abandoned, 0)) throw new Error('The task is no longer wanted.');
  }

  /** A block whose loading is timed as `activity`. */
  stored(block: Block, activity: Activity): StoredBatch {
    const load = () => this.stopwatch.during(activity, () => loadBlock(block));
    return { rows: block.rows, bytes: block.bytes, load };
  }

  spill(batch: Batch): StoredBatch {
    this.checkWanted();
    return this.stored(this.spilled.write(batch), 'computeMs');
  }

  spillBytes(bytes: Uint8Array): Block {
    this.checkWanted();
    return this.spilled.writeBytes(bytes, 0);
  }

  side(index: number): SideInput {
    const { blocks, sharedKey } = this.task.sides[index]!;
    return { batches: blocks.map((block) => this.stored(block, 'shuffleMs')), sharedKey };
  }

  reserve(): Reservation {
    return new Reservation(this.accounts.memory);
  }

  reuse<T extends { free(): void }>(key: string, build: () => T): T {
    if (!built.has(key)) built.set(key, build());
    return built.get(key) as T;
  }

  subquery(index: number): Column {
    const { blocks, type, sharedKey } = this.task.subqueries.get(index)!;
    // A subquery of many rows is the right side of an IN, and becomes a set.
    const bytes = totalBytes(blocks) * 2 + totalRows(blocks) * SET_BYTES_PER_ROW;
    requireRoom(bytes, this, LEAST_SET_BYTES, 'The subquery of an IN that is not a term of WHERE');
    this.accounts.memory.add(bytes);
    const load = () => {
      const parts = blocks.map((block) => loadBlock(block).columns[0]!);
      return { rows: parts.length > 0 ? concatColumns(parts) : columnOf(type, []), free() {} };
    };
    return this.reuse(sharedKey, load).rows;
  }

  broadcast<T>({ id }: Broadcast<T>): T {
    if (!broadcastValues.has(id)) {
      const bytes = this.task.broadcasts.get(id);
      if (!bytes) throw new Error('A task read a broadcast that had been released.');
      broadcastValues.set(id, process.getBuiltinModule('node:v8').deserialize(bytes));
    }
    return broadcastValues.get(id) as T;
  }

  recordCombiner(rowsIn: number, rowsOut: number): void {
    this.combiner ??= { rowsIn: 0, rowsOut: 0 };
    this.combiner.rowsIn += rowsIn;
    this.combiner.rowsOut += rowsOut;
  }

  count(counter: string, amount: number): void {
    this.counters.set(counter, (this.counters.get(counter) ?? 0) + amount);
  }

  log(line: string): void {
    if (this.lines.length < MOST_LOG_LINES) this.lines.push(line);
  }

  report(value: unknown): void {
    this.reported = value;
  }

  metrics(): Pick<TaskMetrics, Activity | 'spillBytes' | 'combiner' | 'rowsSkipped'> {
    const { combiner, rowsSkipped } = this;
    const spillBytes = this.spilled.bytesWritten;
    return {
      ...this.stopwatch.read(),
      spillBytes,
      ...(combiner && { combiner }),
      ...(rowsSkipped > 0 && { rowsSkipped }),
    };
  }

  said(): Pick<TaskResult, 'counters' | 'log' | 'report'> {
    return {
      counters: this.counters.size > 0 ? Object.fromEntries(this.counters) : undefined,
      log: this.lines.length > 0 ? this.lines : undefined,
      report: this.reported,
    };
  }

  close(): void {
    this.spilled.close();
    const { folder, file } = this.task.spill;
    if (this.spilled.bytesWritten > 0) rmSync(join(folder, file), { force: true });
  }
}
