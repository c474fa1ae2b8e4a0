import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Batch, Column } from '../../columns/batch.ts';
import { concatColumns } from '../../columns/concat.ts';
import { columnOf } from '../../columns/values.ts';
import type { TaskMetrics } from '../../model/events.ts';
import type { Broadcast, SideInput, StoredBatch, TaskContext } from '../../operators/operator.ts';
import type { Accounts } from '../../resources/index.ts';
import { Account } from '../../resources/pool.ts';
import { BlockWriter, loadBlock, type Block } from './blocks.ts';
import { Stopwatch, type Activity } from './stopwatch.ts';
import type { Task, TaskResult } from './task.ts';

const MOST_LOG_LINES = 100;

/** What this worker's tasks have built for each other, and the stage that they belong to. */
const built = new Map<string, unknown>();
let builtFor: number | undefined;
const broadcastValues = new Map<number, unknown>();

export function forgetSession(): void {
  built.clear();
  broadcastValues.clear();
}

/** Serves a task's operators, and keeps what they report. */
export class WorkerTaskContext implements TaskContext {
  readonly stopwatch = new Stopwatch();
  readonly memoryBytes: number;
  readonly resultBytes: number;
  readonly accounts: Accounts;
  readonly partition: TaskContext['partition'];
  private readonly spilled: BlockWriter;
  private readonly counters = new Map<string, number>();
  private readonly lines: string[] = [];
  private combiner: TaskMetrics['combiner'];
  private reported: unknown;

  constructor(private readonly task: Task) {
    this.memoryBytes = task.operatorBytes;
    this.resultBytes = task.resultBytes.limit;
    this.partition = task.partition;
    this.accounts = {
      memory: new Account(task.accounts.memory),
      disk: new Account(task.accounts.disk),
    };
    this.spilled = new BlockWriter({ ...task.spill, memoryBytes: 0 }, this.accounts);
    if (builtFor !== task.stage) built.clear();
    builtFor = task.stage;
    for (const id of broadcastValues.keys())
      if (!task.broadcasts.has(id)) broadcastValues.delete(id);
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

  side(index: number): SideInput {
    const { blocks, sharedKey } = this.task.sides[index]!;
    return { batches: blocks.map((block) => this.stored(block, 'shuffleMs')), sharedKey };
  }

  reuse<T>(key: string, build: () => T): T {
    if (!built.has(key)) built.set(key, build());
    return built.get(key) as T;
  }

  subquery(index: number): Column {
    const { blocks, type, sharedKey } = this.task.subqueries.get(index)!;
    return this.reuse(sharedKey, () =>
      blocks.length === 0
        ? columnOf(type, [])
        : concatColumns(blocks.map((block) => loadBlock(block).columns[0]!)),
    );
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

  metrics(): Pick<TaskMetrics, Activity | 'spillBytes' | 'combiner'> {
    const { combiner } = this;
    const spillBytes = this.spilled.bytesWritten;
    return { ...this.stopwatch.read(), spillBytes, ...(combiner && { combiner }) };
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
