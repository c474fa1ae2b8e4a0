import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { sourceOf } from '../../formats/index.ts';
import { saveTable } from '../../formats/stored/stored-table.ts';
import { stageInputs, type Stage } from '../../plan/physical/stage.ts';
import type { JobOutput } from '../backend.ts';
import { isOnDisk, loadBlock } from './blocks.ts';
import type { StagePlan } from './plan-stages.ts';
import { rangeInputs, valuesInputs } from './range.ts';
import { StageRun, type JobScope } from './stage-run.ts';
import { TableRevised, TableScan } from './table-scan.ts';

const inputsOfStage = (stage: Stage) => new Set(stageInputs(stage).map((input) => input.stage));

/**
 * Runs each of a job's stages as soon as those that it reads have finished. If several fail, the
 * error is that of the earliest, as it would be if they ran one at a time.
 */
export class JobRun {
  private readonly runs = new Map<number, StageRun>();
  /** For each stage, how many that read it have yet to finish. */
  private readonly readers = new Map<number, number>();
  private readonly persisted: Set<number>;
  private failure: { stage: number; error: unknown } | undefined;

  constructor(
    private readonly plan: StagePlan,
    private readonly scope: JobScope,
  ) {
    for (const stage of plan.stages) {
      this.readers.set(stage.id, 0);
      for (const id of inputsOfStage(stage)) this.countReader(id, 1);
    }
    const sources = Array.from(plan.persisted.values(), (fragment) => fragment.source);
    this.persisted = new Set(sources.flatMap((s) => (s.kind === 'exchange' ? s.from : [])));
    if (plan.staysInPlace) for (const id of plan.last) this.persisted.add(id);
  }

  async finish(): Promise<JobOutput> {
    const { plan, scope } = this;
    const finished = new Map<number, Promise<void>>();
    const latestScans = new Map<string, number>();
    for (const stage of plan.stages) {
      const waitsFor = inputsOfStage(stage);
      const { source } = stage;
      // A second scan of a guessed table gains from the first: its review, and its cached columns.
      if (source.kind === 'scan' && sourceOf(scope.table(source.table)).guesses) {
        waitsFor.add(latestScans.get(source.table) ?? -1);
        latestScans.set(source.table, stage.id);
      }
      const ready = Promise.all([...waitsFor].flatMap((id) => finished.get(id) ?? []));
      finished.set(
        stage.id,
        ready.then(() => this.runStage(stage)),
      );
    }
    await Promise.all(finished.values());

    try {
      if (!(this.failure?.error instanceof TableRevised)) this.emitNotices();
      if (this.failure) throw this.failure.error;
      return this.output();
    } finally {
      for (const { id } of plan.stages) {
        if (this.failure || !this.persisted.has(id)) scope.exchanges.release(id);
      }
    }
  }

  private async runStage(stage: Stage): Promise<void> {
    const { executors, exchanges } = this.scope;
    if (this.failure && this.failure.stage < stage.id) return;
    const run = new StageRun(stage, this.scope, () => this.resultBytes());
    this.runs.set(stage.id, run);
    try {
      const { source } = stage;
      if (source.kind === 'scan') await new TableScan(run, source).finish();
      else if (source.kind === 'exchange') await run.finish(exchanges.inputs(stage, source.from));
      else if (source.kind === 'range') await run.finish(rangeInputs(source));
      else await run.finish(valuesInputs(source));
      for (const id of inputsOfStage(stage)) {
        if (this.countReader(id, -1) === 0 && !this.persisted.has(id)) exchanges.release(id);
      }
    } catch (error) {
      run.dropAll();
      if (this.failure && this.failure.stage < stage.id) return;
      this.failure = { stage: stage.id, error };
      executors.abandonAfter(stage.id, error, error instanceof TableRevised);
    }
  }

  /** Undefined for a stage of an earlier job. */
  private countReader(stage: number, change: number): number | undefined {
    const count = this.readers.get(stage);
    if (count !== undefined) this.readers.set(stage, count + change);
    return this.readers.get(stage);
  }

  private resultBytes(): number {
    return this.plan.last.reduce((sum, id) => sum + (this.runs.get(id)?.bytesOut ?? 0), 0);
  }

  private emitNotices(): void {
    const notices = this.plan.stages.flatMap(({ id }) => this.runs.get(id)?.notices ?? []);
    for (const notice of notices) this.scope.execution.emit({ type: 'notice', notice });
  }

  private output(): JobOutput {
    const { plan, scope } = this;
    const results = scope.exchanges.results(plan.last);
    const reports = results.map((result) => result.report);
    if (plan.staysInPlace) return { reports, batches: [] };
    const blocks = results.map((result) => result.buckets[0]!);
    const { output } = plan.stages.at(-1)!;
    if (output.kind !== 'result') {
      // The driver's batches are views of these blocks, so their memory is not used again.
      for (const result of results) delete result.leased;
      return { reports, batches: blocks.flat().map(loadBlock) };
    }

    // Whatever else is in the folder was left by attempts that did not count.
    const folder = join(scope.execution.folder, output.name);
    const parts = blocks.map((part) => part.filter(isOnDisk).map(({ folder, ...at }) => at));
    const wanted = new Set(parts.flat().map((block) => block.file));
    mkdirSync(folder, { recursive: true });
    for (const file of readdirSync(folder)) {
      if (!wanted.has(file)) rmSync(join(folder, file), { force: true });
    }
    return { reports, batches: [], table: saveTable(folder, plan.fields, parts) };
  }
}
