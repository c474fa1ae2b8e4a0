// Where a program's tasks run, and its chunks are held.
import { bytesInMemory, bytesOf, type Block } from '../../backends/local/blocks.ts';
import type { CallStages } from '../../backends/local/call-stages.ts';
import type { PlannedStage } from '../../model/events.ts';
import type { Session } from '../../session/index.ts';
import type { Broadcast } from '../../operators/operator.ts';
import type { ProgramTask, TaskReport } from './task.ts';

export interface Sized {
  rows: number;
  bytes: number;
}

export interface TaskOutcome<Chunk> {
  /** The task's buckets, and then each partition that it kept. */
  chunks: Chunk[][];
  report: TaskReport;
}

export type RunnerTask<Chunk> = Omit<ProgramTask<Chunk>, 'broadcasts'>;

export interface TaskRunner<Chunk extends Sized> {
  /** What a task's records may take up, and what the driver may be given at once. */
  readonly taskBytes: number;
  readonly driverBytes: number;
  /** What broadcasts and functions may take up together. */
  readonly sharedBytes: number;
  /** Tells of a job's stages, which `describe` numbers from the id that it is given. Gives that id. */
  plan(count: number, describe: (firstId: number) => PlannedStage[]): number;
  run(stage: number, tasks: RunnerTask<Chunk>[]): Promise<TaskOutcome<Chunk>[]>;
  hold(parts: Uint8Array[], rowsOf: (part: number) => number): Chunk[];
  load(chunks: Chunk[]): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
  drop(chunks: Chunk[]): void;
  bytesInMemory(chunks: Chunk[]): number;
  /** Without a value, ends the broadcast. */
  broadcast(id: number, value?: Uint8Array): void;
}

/** One message has to carry it all. */
const MOST_DRIVER_BYTES = 2 ** 30;

export function localRunner(session: Session, stages: CallStages): TaskRunner<Block> {
  const broadcasts = new Map<number, Broadcast<Uint8Array>>();
  return {
    taskBytes: stages.taskBytes,
    driverBytes: Math.min(MOST_DRIVER_BYTES, stages.budget / 4),
    sharedBytes: stages.budget / 2,
    plan(count, describe) {
      const firstId = stages.newIds(count);
      stages.announce(describe(firstId));
      return firstId;
    },
    async run(stage, tasks) {
      const calls = tasks.map((task) => ({ name: 'program', args: { ...task, broadcasts } }));
      const results = await stages.run(stage, calls);
      return results.map(({ buckets, report }) => ({
        chunks: buckets,
        report: report as TaskReport,
      }));
    },
    hold: (parts, rowsOf) => stages.hold(parts, rowsOf),
    *load(blocks) {
      for (const block of blocks) yield bytesOf(block);
    },
    drop: (blocks) => stages.drop(blocks),
    bytesInMemory,
    broadcast(id, value) {
      const before = broadcasts.get(id);
      if (before) session.release(before);
      if (value) broadcasts.set(id, session.broadcast(value));
      else broadcasts.delete(id);
    },
  };
}
