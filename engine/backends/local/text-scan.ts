// Runs a stage over text. Partition boundaries and column types start as guesses, so a task's output
// counts only once the reports of all tasks have confirmed them.
import { readingNotices, reviewPartitions, type Partition } from '../../formats/csv/index.ts';
import { StagelightError } from '../../model/errors.ts';
import type { TaskIdentity } from '../../model/events.ts';
import type { Stage, StageSource } from '../../plan/physical/stage.ts';
import type { TextTable } from '../backend.ts';
import { textPartitions } from './partitioning.ts';
import { ScanCache } from './scan-cache.ts';
import type { StageRunner } from './stage-runner.ts';
import type { Task, TaskResult } from './task.ts';

/** The whole file did not bear out the guess, so the job has to be planned again. */
export class ReadingRevised extends Error {}

interface Attempt {
  identity: TaskIdentity;
  result: TaskResult;
  /** It read its partition, and left out the job. */
  onlyChecked: boolean;
}

export class TextScan {
  private readonly table: TextTable;
  private partitions: Partition[];
  /** The latest attempt at each task. */
  private readonly attempts: Attempt[] = [];

  constructor(
    private readonly runner: StageRunner,
    private readonly stage: Stage,
    private readonly source: Extract<StageSource, { kind: 'scan' }>,
  ) {
    // The local back end refuses cluster tables before it plans.
    this.table = runner.tables[source.table] as TextTable;
    this.partitions = textPartitions(this.table, runner.settings);
  }

  async run(): Promise<TaskResult[]> {
    const { runner, table, source } = this;
    const { machine, settings } = runner;
    if (!machine.cache || settings.cache === false) return this.read(undefined);

    const cache = new ScanCache(machine.cache, table, source.columns, settings);
    const lent = cache.borrow();
    if (lent) {
      runner.notices.push(...lent.notices);
      return runner.runTasks(this.stage, lent.inputs).finally(() => lent.release());
    }
    runner.cleanUps.push(() => cache.removeLooseFiles());
    return this.read(cache.reserve() ? cache : undefined);
  }

  private async read(cache: ScanCache | undefined): Promise<TaskResult[]> {
    const { runner, stage, table, source, attempts } = this;
    const tasksOf = (partitions: number[]) => (runner.settings.sequential ? [0] : partitions);
    let pending = tasksOf([...this.partitions.keys()]);
    runner.emit({ type: 'stage-started', stage: stage.id, tasks: pending.length });

    for (;;) {
      await this.runRound(pending, cache);
      const results = attempts.map((attempt) => attempt.result);
      const reports = results.flatMap((result) => result.reports!);
      const verdict = reviewPartitions(table.reading, this.partitions, source.columns, reports);
      if (verdict.kind === 'redo') {
        this.partitions = verdict.partitions;
        pending = tasksOf(verdict.indexes);
        for (const task of pending) this.discard(attempts[task]!);
        continue;
      }
      runner.tables[source.table] = { ...table, reading: verdict.reading };
      if (verdict.kind === 'revise') throw new ReadingRevised(verdict.reason);

      const error = results.find((result) => result.error)?.error;
      pending = attempts.flatMap((attempt, task) => (attempt.onlyChecked ? [task] : []));
      if (pending.length > 0 && !error) continue;
      runner.notices.push(...verdict.notices);
      if (error) throw StagelightError.from(error);
      cache?.keep(verdict.reading, results, verdict.notices);
      return results;
    }
  }

  /** Once the job has failed in one task, the rest only check the reading, which is quick. */
  private runRound(tasks: number[], cache: ScanCache | undefined): Promise<void> {
    const { runner, stage } = this;
    const checking = new Set<number>();
    let hasFailed = false;

    const make = (identity: TaskIdentity): Task => {
      const { reading } = this.table;
      const partitions = runner.settings.sequential
        ? this.partitions
        : [this.partitions[identity.task]!];
      const source = { kind: 'text', reading, partitions, columns: this.source.columns } as const;
      if (hasFailed) {
        checking.add(identity.task);
        return runner.makeTask(stage, identity, { source: { ...source, checkOnly: true } });
      }
      const placement = cache?.placement(runner.workers);
      return runner.makeTask(stage, identity, { source: { ...source, cache: placement } });
    };

    const settle = (identity: TaskIdentity, result: TaskResult) => {
      const onlyChecked = checking.has(identity.task);
      this.attempts[identity.task] = { identity, result, onlyChecked };
      cache?.count(result);
      if (onlyChecked) {
        const message = 'It only checked its partition, as another task had failed.';
        return runner.emit({ type: 'task-discarded', ...identity, message });
      }
      if (!result.error) return runner.accept(stage, identity, result);
      hasFailed = true;
      runner.emit({ type: 'task-failed', ...identity, message: result.error.message });
      // The first partition starts where the file does, so its rows are no guess.
      const isCertain =
        identity.task === 0 &&
        this.hasFinalTypes() &&
        result.reports!.every((report) => report.clean);
      const isAboutRoom = ['disk-full', 'limit-exceeded'].includes(result.error.code);
      if (!isCertain && !isAboutRoom) return;
      // They often say why: a stray value made a column of numbers text.
      runner.notices.push(...readingNotices(this.table.reading, this.source.columns));
      throw StagelightError.from(result.error);
    };
    return runner.executors.run({ stage: stage.id, tasks, make, settle });
  }

  private hasFinalTypes(): boolean {
    const { fields, columns } = this.table.reading;
    return this.source.columns.every((i) => columns[i]!.confirmed || fields[i]!.type === 'text');
  }

  private discard({ identity, result, onlyChecked }: Attempt): void {
    if (onlyChecked || result.error) return;
    const message = 'Its partition began inside a record, so it is read again.';
    this.runner.reject(this.stage, identity, result, message);
  }
}
