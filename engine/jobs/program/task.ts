// A program's task, on a worker: the engine's end of what its library asks.
import { rmSync } from 'node:fs';
import { bytesOf, type Block, type BlockWriter } from '../../backends/local/blocks.ts';
import type { CallContext, TaskFunction } from '../../backends/local/run-call.ts';
import type { Field } from '../../model/data-type.ts';
import { StagelightError } from '../../model/errors.ts';
import type { Broadcast } from '../../operators/operator.ts';
import { collectTooLarge, taskFailure } from './failures.ts';
import type { Program, RunTask } from './language.ts';
import type { Message, Partition, Stream, TaskStart } from './protocol.ts';
import { decodeColumns } from './tables/rows.ts';
import { hostOver, type Request, type TaskStore } from './task-host.ts';
import { inflated, piecesOf, type Piece, type TaskInput } from './task-inputs.ts';

export interface ProgramTask<Chunk = Block> {
  program: Program;
  start: Message<Omit<TaskStart, 'attempt' | 'broadcasts'>>;
  inputs: TaskInput<Chunk>[];
  buckets: number;
  /** What it may write, if that is to go to the driver. */
  mostBytes?: number;
  /** Its chunks are rows of these columns, to be stored as batches. */
  fields?: Field[];
  /** The steps that are kept on disk alone. */
  onDisk: number[];
  broadcasts: Map<number, Broadcast<Uint8Array>>;
}

export interface TaskReport {
  /** Whose chunks follow the buckets among the task's blocks. */
  kept: Partition[];
  printed: [Stream, string][];
  updates?: Uint8Array;
}

const RUNNERS: Record<Program['language'], () => Promise<RunTask>> = {
  typescript: async () => (await import('./typescript/task.ts')).runTypeScriptTask,
  python: async () => (await import('./python/task.ts')).runPythonTask,
};

class BlockStore implements TaskStore {
  readonly report: TaskReport = { kept: [], printed: [] };
  readonly printed = this.report.printed;
  readonly blocks: Block[][];
  private readonly readers: Generator<Piece, void>[];
  private readonly keeping = new Map<string, { writer: BlockWriter; blocks: Block[] }>();
  private readonly runs = new Map<number, Block[]>();

  constructor(
    private readonly task: ProgramTask,
    private readonly context: CallContext,
  ) {
    this.readers = task.inputs.map((input) => piecesOf(input, task.program.limits));
    this.blocks = Array.from({ length: task.buckets }, () => []);
  }

  unspill(run: number): Uint8Array[] {
    const block = this.runs.get(run)?.shift();
    return block ? [bytesOf(block)] : [];
  }

  spill(run: number, chunk: Uint8Array): void {
    if (!this.runs.has(run)) this.runs.set(run, []);
    this.runs.get(run)!.push(this.context.spillBytes(chunk));
  }

  finish({ combiner }: Request<'done'>, updates: Uint8Array | undefined): void {
    if (combiner) this.context.recordCombiner(+combiner.rowsIn, +combiner.rowsOut);
    this.report.updates = updates && new Uint8Array(updates);
  }

  fail(failure: Request<'failed'>): never {
    throw taskFailure(this.task.program, failure, this.printed);
  }

  /** Frees what was kept of partitions that the task did not compute to their end. */
  close(): void {
    for (const { writer } of this.keeping.values()) writer.discard();
  }

  read(input: number): Uint8Array[] {
    const { context } = this;
    const activity = this.task.inputs[input]!.format === 'chunks' ? 'shuffleMs' : 'readMs';
    const { value: piece } = context.stopwatch.during(activity, () => this.readers[input]!.next());
    if (piece) context.countRead(piece.rows, piece.bytes);
    return piece?.parts ?? [];
  }

  write(bucket: number, chunk: Uint8Array, rows: number): void {
    const { output, counts, stopwatch } = this.context;
    const { fields, mostBytes = Infinity } = this.task;
    if (output.bytesWritten + chunk.length > mostBytes) throw collectTooLarge(mostBytes);
    const block = stopwatch.during('shuffleMs', () =>
      fields ? output.write(decodeColumns(chunk, fields)) : output.writeBytes(chunk, rows),
    );
    this.blocks[bucket]!.push(block);
    counts.rowsOut += block.rows;
  }

  keep(partition: Partition, chunk: Uint8Array | undefined, rows: number): void {
    const key = String(partition);
    const kept = this.keeping.get(key) ?? {
      writer: this.context.newWriter(this.task.onDisk.includes(partition[0])),
      blocks: [],
    };
    this.keeping.set(key, kept);
    if (chunk) return void kept.blocks.push(kept.writer.writeBytes(chunk, rows));
    this.keeping.delete(key);
    this.report.kept.push(partition);
    this.blocks.push(kept.blocks);
  }

  broadcast(id: number): Uint8Array[] {
    const handle = this.task.broadcasts.get(id);
    if (handle) return [this.context.broadcast(handle)];
    throw new StagelightError('job-failed', 'A task read a broadcast that had been destroyed.');
  }
}

async function runProgramTask(task: ProgramTask, context: CallContext): Promise<Block[][]> {
  const { program, start, broadcasts } = task;
  const head = {
    ...start.head,
    attempt: context.order.attempt,
    broadcasts: [...broadcasts.keys()],
  };
  const run = await RUNNERS[program.language]();
  const copies: string[] = [];
  try {
    const inputs: TaskInput[] = [];
    const newCopy = () => copies[copies.push(context.scratchPath(`input-${copies.length}`)) - 1]!;
    for (const input of task.inputs) inputs.push(await inflated(input, newCopy, program.limits));
    const store = new BlockStore({ ...task, inputs }, context);
    await run(program, { ...start, head }, hostOver(store));
    store.close();
    context.report(store.report);
    return store.blocks;
  } finally {
    for (const path of copies) rmSync(path, { force: true });
  }
}

export const PROGRAM_TASKS = { program: runProgramTask } satisfies Record<string, TaskFunction>;
