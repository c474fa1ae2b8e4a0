// Runs a program's jobs. A job's stages run one after another, so that what is kept, and what an
// accumulator has counted, never depend on timing. Shuffles and kept partitions outlast their job.
import { totalBytes } from '../../formats/source.ts';
import type { Session } from '../../session/index.ts';
import type { Program } from './language.ts';
import { labelOf, Lineage, type Node } from './lineage.ts';
import type { Stream } from './protocol.ts';
import type { RunnerTask, Sized, TaskOutcome, TaskRunner } from './runner.ts';
import { allOf, cutJob, describeStages, recipeOf, type ProgramStage } from './stages.ts';

export interface Action extends Pick<RunnerTask<never>, 'mostBytes' | 'fields'> {
  step: number;
  partitions?: number[];
  name: string;
  line?: number;
  code: Uint8Array;
}

/** The sandbox also needs room for the records on their way, and for their garbage. */
const SANDBOX_SHARE = 1 / 4;

export class Scheduler<Chunk extends Sized> {
  readonly lineage = new Lineage<Chunk>();
  /** The accumulator updates of the tasks that have counted, until the driver takes them. */
  readonly updates: Uint8Array[] = [];

  constructor(
    private readonly program: Program,
    private readonly session: Session,
    private readonly runner: TaskRunner<Chunk>,
    private readonly print: (stream: Stream, text: string) => void,
  ) {}

  /** Gives `use` what the action's function wrote for each partition, which is then dropped. */
  run<T>(action: Action, use: (written: Chunk[][]) => Promise<T>): Promise<T> {
    const root = this.lineage.get(action.step);
    const { stages, skipped } = cutJob(this.lineage, root, action.partitions ?? allOf(root));
    const { name, line } = action;
    return this.session.job({ name, line, skipped }, async (job) => {
      const firstId = this.runner.plan(stages.length, (firstId) =>
        describeStages(stages, { job, firstId, action: labelOf(action) }),
      );
      let buckets: Chunk[][][] = [];
      for (const [i, stage] of stages.entries())
        buckets = await this.runStage(firstId + i, stage, action);
      try {
        return await use(buckets.map(([written]) => written!));
      } finally {
        this.runner.drop(buckets.flat(2));
      }
    });
  }

  persist(id: number, name: string | undefined, onDisk: boolean): void {
    if (this.session.settings.cache === false) return;
    const node = this.lineage.get(id);
    name ??= labelOf({ name: 'an RDD', ...node.step });
    node.persisted ??= { name, onDisk, partitions: new Map() };
  }

  unpersist(node: Node<Chunk>): void {
    const partitions = node.persisted?.partitions;
    if (partitions?.size) {
      this.runner.drop([...partitions.values()].flat());
      partitions.clear();
      this.tellOfKept(node);
    }
    node.persisted = undefined;
  }

  forget(id: number): void {
    const node = this.lineage.remove(id);
    if (!node) return;
    this.runner.drop([...(node.persisted?.partitions.values() ?? [])].flat());
    this.runner.drop(
      node.inputs?.flatMap((input) => ('chunks' in input ? input.chunks : [])) ?? [],
    );
  }

  /** Gives each task's buckets. */
  private async runStage(id: number, stage: ProgramStage<Chunk>, action: Action) {
    const { program, runner } = this;
    const { root, shuffle, onlyKeeps } = stage;
    const buckets = shuffle?.partitions ?? 1;
    const isSandboxed = program.language === 'typescript' && !program.trusted;
    const room = isSandboxed ? program.limits.scriptBytes * SANDBOX_SHARE : Infinity;
    const keeping = new Set<string>();
    const tasks = stage.partitions.map((index): RunnerTask<Chunk> => {
      const { recipe, narrow, ...rest } = recipeOf(this.lineage, root, index, keeping);
      const steps = narrow.map(({ step }) => step.id);
      const memoryBytes = Math.min(runner.taskBytes, room);
      const head = { recipe, steps, stage: id, memoryBytes, onlyKeeps };
      const parts = [shuffle ?? action, ...narrow].map(({ code }) => code!);
      const output = shuffle ? {} : { mostBytes: action.mostBytes, fields: action.fields };
      return { program, start: { head, parts }, buckets, ...rest, ...output };
    });
    const outcomes = await runner.run(id, tasks);
    this.takeReports(id, outcomes, buckets);
    if (shuffle) {
      shuffle.stage = id;
      shuffle.inputs = allOf(shuffle).map((bucket) => ({
        format: 'chunks',
        chunks: outcomes.flatMap(({ chunks }) => chunks[bucket]!),
      }));
    }
    return outcomes.map(({ chunks }) => chunks.slice(0, buckets));
  }

  private takeReports(stage: number, outcomes: TaskOutcome<Chunk>[], buckets: number): void {
    const changed = new Set<Node<Chunk>>();
    for (const { chunks, report } of outcomes) {
      for (const [stream, text] of report.printed) this.print(stream, text);
      if (report.updates) this.updates.push(report.updates);
      report.kept.forEach(([step, partition], i) => {
        const node = this.lineage.get(step);
        node.persisted?.partitions.set(partition, chunks[buckets + i]!);
        node.stage ??= stage;
        changed.add(node);
      });
    }
    for (const node of changed) this.tellOfKept(node);
  }

  private tellOfKept({ step, partitions, persisted }: Node<Chunk>): void {
    if (!persisted) return;
    const chunks = [...persisted.partitions.values()].flat();
    const memoryBytes = this.runner.bytesInMemory(chunks);
    this.session.emit({
      type: 'persisted',
      id: step.id,
      name: persisted.name,
      kept: persisted.partitions.size,
      partitions,
      rows: chunks.reduce((rows, chunk) => rows + chunk.rows, 0),
      memoryBytes,
      diskBytes: totalBytes(chunks) - memoryBytes,
    });
  }
}
