// A TypeScript program on Spark. Its driver and its scheduler stay here. Each stage is one statement
// (stage-sql.ts) that pipes partitions through our task runner, and leaves files (cluster-chunks.ts).
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import type { ClusterRun } from '../../../backends/spark/jobs/cluster-run.ts';
import type { Limits } from '../../../model/limits.ts';
import type { PlannedStage } from '../../../model/events.ts';
import type { Session } from '../../../session/index.ts';
import type { JobHost, JobResults, PlannedJob, SparkDriver } from '../../kind.ts';
import { embeddedSource } from '../../script/embedded.ts';
import { explainExit, requireTrust } from '../../script/spark/index.ts';
import { inlineCommand } from '../../script/spark/sql.ts';
import { collectTooLarge, taskFailure } from '../failures.ts';
import type { RunnerTask, TaskOutcome, TaskRunner } from '../runner.ts';
import { inflated, piecesOf, type TaskInput } from '../task-inputs.ts';
import { ClusterChunks, type ClusterChunk } from './cluster-chunks.ts';
import { ACCOUNT, broadcastInput, ORDER, type Account, type Order } from './rows.ts';
import { stageSql } from './stage-sql.ts';

type Task = RunnerTask<ClusterChunk>;

const chunkOf = (parts: Uint8Array[]): ClusterChunk => ({
  rows: 0,
  bytes: parts.reduce((bytes, part) => bytes + part.length, 0),
  pieces: () => [parts],
});

class SparkRunner implements TaskRunner<ClusterChunk> {
  /** A task's process lives beside the executor's JVM, outside its heap. */
  readonly taskBytes = 2 ** 28;
  readonly driverBytes = 2 ** 29;
  readonly sharedBytes = 2 ** 30;
  private readonly command = inlineCommand(
    `${embeddedSource('program-runner')}\nstagelight.run();`,
  );
  private readonly names: string[] = [];
  private readonly broadcasts = new Map<number, ClusterChunk>();
  /** Files and tables of this machine, each of which is sent once. */
  private readonly sources = new Map<TaskInput<ClusterChunk>, ClusterChunk>();

  constructor(
    private readonly chunks: ClusterChunks,
    private readonly cluster: ClusterRun,
  ) {}

  /** The events tell of Spark's own stages, under these names. */
  plan(_: number, describe: (firstId: number) => PlannedStage[]): number {
    const firstId = this.names.length;
    this.names.push(...describe(firstId).map(({ name }) => name));
    return firstId;
  }

  async run(stage: number, tasks: Task[]): Promise<TaskOutcome<ClusterChunk>[]> {
    if (tasks.length === 0) return [];
    const reads = tasks.flatMap((task, i) =>
      this.readsOf(task).map(([input, chunk]) => ({ task: i, input, chunk })),
    );
    await this.chunks.send(reads.map(({ chunk }) => chunk));
    const routes = reads.map(({ chunk, ...route }) => ({ ...route, place: chunk.place! }));
    const query = stageSql(tasks.length, routes, this.command);
    const view = await this.chunks.write(query, this.names[stage]!).catch((error: unknown) => {
      throw explainExit(error);
    });
    const accounts = await this.chunks.read(view, ACCOUNT);
    if (accounts.length !== tasks.length) throw new Error('Spark did not run each task once.');
    return accounts.map(([task, [json, updates]]) => {
      const { slots, kept, printed, failure } = JSON.parse(String(json)) as Account;
      const { program, buckets, mostBytes } = tasks[task]!;
      if (failure === 'too large') throw collectTooLarge(mostBytes!);
      if (failure) throw taskFailure(program, failure, printed);
      const chunks = [...Array(buckets).keys(), ...kept.map(({ slot }) => slot)].map((slot) =>
        slots[slot] ? [{ ...slots[slot], place: { view, task, slot } }] : [],
      );
      return { chunks, report: { kept: kept.map(({ partition }) => partition), printed, updates } };
    });
  }

  hold(parts: Uint8Array[]): ClusterChunk[] {
    return parts.map((part) => chunkOf([part]));
  }

  /** They are all of one job's last stage. TypeScript's chunks can be laid end to end. */
  async *load(chunks: ClusterChunk[]): AsyncGenerator<Uint8Array> {
    const tasks = chunks.map(({ place }) => place!.task);
    const rows = tasks.length > 0 ? await this.chunks.read(chunks[0]!.place!.view, 0, tasks) : [];
    for (const task of tasks)
      yield Buffer.concat(rows.flatMap(([from, parts]) => (from === task ? parts : [])));
  }

  /** The files stay until the run ends. */
  drop(): void {}

  bytesInMemory(): number {
    return 0;
  }

  broadcast(id: number, value?: Uint8Array): void {
    if (value) this.broadcasts.set(id, chunkOf([value]));
    else this.broadcasts.delete(id);
  }

  private readsOf({ program, start, inputs, buckets, mostBytes }: Task): [number, ClusterChunk][] {
    const head = { ...start.head, attempt: 1, broadcasts: [...this.broadcasts.keys()] };
    const order: Order = { program, start: head, buckets, mostBytes };
    return [
      [ORDER, chunkOf([Buffer.from(JSON.stringify(order)), ...start.parts])],
      ...Array.from(this.broadcasts, ([id, chunk]): [number, ClusterChunk] => [
        broadcastInput(id),
        chunk,
      ]),
      ...inputs.flatMap((input, i) =>
        (input.format === 'chunks' ? input.chunks : [this.sourceOf(input, program.limits)]).map(
          (chunk): [number, ClusterChunk] => [i, chunk],
        ),
      ),
    ];
  }

  private sourceOf(input: Exclude<TaskInput, { format: 'chunks' }>, limits: Limits): ClusterChunk {
    const copy = join(this.cluster.execution.folder, '.inflated');
    async function* pieces() {
      try {
        for (const { parts } of piecesOf(await inflated(input, () => copy, limits), limits))
          yield parts;
      } finally {
        rmSync(copy, { force: true });
      }
    }
    if (!this.sources.has(input)) this.sources.set(input, { rows: 0, bytes: 0, pieces });
    return this.sources.get(input)!;
  }
}

export function programOnSpark<Plan extends PlannedJob>(
  drive: (
    session: Session,
    runner: TaskRunner<ClusterChunk>,
    plan: Plan,
    host: JobHost,
  ) => Promise<JobResults>,
): SparkDriver<Plan> {
  return {
    check: requireTrust,
    sql: () => '',
    async run(cluster, plan, session, host) {
      const chunks = await ClusterChunks.open(cluster);
      try {
        return await drive(session, new SparkRunner(chunks, cluster), plan, host);
      } finally {
        await chunks.close();
      }
    },
  };
}
