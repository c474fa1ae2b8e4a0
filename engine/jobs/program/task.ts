// A program's task, on a worker: the engine's end of what its library asks.
import { rmSync } from 'node:fs';
import { bytesOf, type Block, type BlockWriter } from '../../backends/local/blocks.ts';
import type { CallContext, TaskFunction } from '../../backends/local/run-call.ts';
import type { Field } from '../../model/data-type.ts';
import { StagelightError } from '../../model/errors.ts';
import type { Broadcast } from '../../operators/operator.ts';
import { collectTooLarge, taskFailure } from './failures.ts';
import type { Program, RunTask } from './language.ts';
import type { Message, Partition, Stream, TaskRequest, TaskStart } from './protocol.ts';
import { decodeColumns } from './tables/rows.ts';
import { addPrinted } from './task-printed.ts';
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

class TaskServer {
  readonly report: TaskReport = { kept: [], printed: [] };
  readonly blocks: Block[][];
  private readonly readers: Generator<Piece, void>[];
  private readonly keeping = new Map<string, { writer: BlockWriter; blocks: Block[] }>();
  private readonly runs = new Map<number, (() => Uint8Array)[]>();

  constructor(
    private readonly task: ProgramTask,
    private readonly context: CallContext,
  ) {
    this.readers = task.inputs.map((input) => piecesOf(input, task.program.limits));
    this.blocks = Array.from({ length: task.buckets }, () => []);
  }

  serve({ head, parts: [part] }: Message<TaskRequest>): Uint8Array[] {
    const { context } = this;
    switch (head.op) {
      case 'read':
        return this.read(head.input);
      case 'unspill':
        return [this.runs.get(head.run)?.shift()?.()].filter((chunk) => chunk !== undefined);
      case 'broadcast':
        return [this.broadcast(head.id)];
      case 'write':
        context.stopwatch.during('shuffleMs', () => this.write(head.bucket, part!, head.rows));
        break;
      case 'keep':
        this.keep([head.step, head.partition], part, head.rows);
        break;
      case 'spill': {
        const block = context.spillBytes(part!);
        if (!this.runs.has(head.run)) this.runs.set(head.run, []);
        this.runs.get(head.run)!.push(() => bytesOf(block));
        break;
      }
      case 'print':
        addPrinted(this.report.printed, head);
        break;
      case 'done':
        if (head.combiner) context.recordCombiner(+head.combiner.rowsIn, +head.combiner.rowsOut);
        this.report.updates = part && new Uint8Array(part);
        break;
      case 'failed':
        throw taskFailure(this.task.program, head, this.report.printed);
    }
    return [];
  }

  /** Frees what was kept of partitions that the task did not compute to their end. */
  close(): void {
    for (const { writer } of this.keeping.values()) writer.discard();
  }

  private read(input: number): Uint8Array[] {
    const { context } = this;
    const activity = this.task.inputs[input]!.format === 'chunks' ? 'shuffleMs' : 'readMs';
    const { value: piece } = context.stopwatch.during(activity, () => this.readers[input]!.next());
    if (piece) context.countRead(piece.rows, piece.bytes);
    return piece?.parts ?? [];
  }

  private write(bucket: number, chunk: Uint8Array, rows: number): void {
    const { output, counts } = this.context;
    const { fields, mostBytes = Infinity } = this.task;
    if (output.bytesWritten + chunk.length > mostBytes) throw collectTooLarge(mostBytes);
    const block = fields
      ? output.write(decodeColumns(chunk, fields))
      : output.writeBytes(chunk, +rows);
    this.blocks[bucket]!.push(block);
    counts.rowsOut += block.rows;
  }

  private keep(partition: Partition, chunk: Uint8Array | undefined, rows: number): void {
    const key = String(partition);
    const kept = this.keeping.get(key) ?? {
      writer: this.context.newWriter(this.task.onDisk.includes(partition[0])),
      blocks: [],
    };
    this.keeping.set(key, kept);
    if (chunk) return void kept.blocks.push(kept.writer.writeBytes(chunk, +rows));
    this.keeping.delete(key);
    this.report.kept.push(partition);
    this.blocks.push(kept.blocks);
  }

  private broadcast(id: number): Uint8Array {
    const handle = this.task.broadcasts.get(id);
    if (handle) return this.context.broadcast(handle);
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
    const server = new TaskServer({ ...task, inputs }, context);
    await run(program, { ...start, head }, (request) => server.serve(request));
    server.close();
    context.report(server.report);
    return server.blocks;
  } finally {
    for (const path of copies) rmSync(path, { force: true });
  }
}

export const PROGRAM_TASKS = { program: runProgramTask } satisfies Record<string, TaskFunction>;
