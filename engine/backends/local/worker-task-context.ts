import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Batch, Column } from '../../columns/batch.ts';
import { concatColumns } from '../../columns/concat.ts';
import { columnOf } from '../../columns/values.ts';
import type { SqlField } from '../../model/sql-type.ts';
import type { TaskMetrics } from '../../model/events.ts';
import type { SideInput, StoredBatch, TaskContext } from '../../operators/operator.ts';
import { BlockWriter, loadBlock, type Block } from './blocks.ts';
import { Stopwatch, type Activity } from './stopwatch.ts';
import type { Task, TaskResult } from './task.ts';

const MOST_LOG_LINES = 100;

/** What tasks of the current run have built for each other on this worker. */
const built = new Map<string, unknown>();

export function forgetRun(): void {
  built.clear();
}

/** Serves a task's operators, and keeps what they report. */
export class WorkerTaskContext implements TaskContext {
  readonly stopwatch = new Stopwatch();
  readonly memoryBytes: number;
  readonly resultBytes: number;
  private readonly spilled: BlockWriter;
  private readonly counters = new Map<string, number>();
  private readonly lines: string[] = [];
  private combiner: TaskMetrics['combiner'];
  private fields: SqlField[] | undefined;

  constructor(private readonly task: Task) {
    this.memoryBytes = task.operatorBytes;
    this.resultBytes = task.resultBytes.limit;
    this.spilled = new BlockWriter({ ...task.spill, memoryBytes: 0 });
  }

  /** A block whose loading is timed as `activity`. */
  stored(block: Block, activity: Activity): StoredBatch {
    const load = () => this.stopwatch.during(activity, () => loadBlock(block));
    return { rows: block.rows, bytes: block.bytes, load };
  }

  spill(batch: Batch): StoredBatch {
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

  declareFields(fields: SqlField[]): void {
    this.fields = fields;
  }

  metrics(): Pick<TaskMetrics, Activity | 'spillBytes' | 'combiner'> {
    const { combiner } = this;
    const spillBytes = this.spilled.bytesWritten;
    return { ...this.stopwatch.read(), spillBytes, ...(combiner && { combiner }) };
  }

  scriptReport(): Pick<TaskResult, 'counters' | 'log' | 'fields'> {
    return {
      counters: this.counters.size > 0 ? Object.fromEntries(this.counters) : undefined,
      log: this.lines.length > 0 ? this.lines : undefined,
      fields: this.fields,
    };
  }

  close(): void {
    this.spilled.close();
    const { folder, file } = this.task.spill;
    if (this.spilled.bytesWritten > 0) rmSync(join(folder, file), { force: true });
  }
}
