import { formatOf, sourceOf, type InputTable } from '../../formats/index.ts';
import type { ScanRequest, Split, TableSource } from '../../formats/source.ts';
import type { ErrorReport } from '../../model/errors.ts';
import type { Notice } from '../../model/notice.ts';
import { glimpsedColumns } from '../../plan/physical/scan-hints.ts';
import type { StageSource } from '../../plan/physical/stage.ts';
import type { TaskInput } from './exchange.ts';
import { byTask, splitTable } from './partitioning.ts';
import { ScanCache } from './scan-cache.ts';
import type { SettledAttempt, StageRun } from './stage-run.ts';
import type { TaskResult, TaskSource } from './task.ts';

/** A table did not bear out its guess, so the job has to be planned again. */
export class TableRevised extends Error {}

/**
 * Runs a stage over a table: from the column cache, or from the splits of its source. Where those
 * are guesses, a task's output counts only once the source has reviewed the tasks' reports.
 */
export class TableScan {
  private readonly table: InputTable;
  private readonly source: TableSource<InputTable>;
  private readonly name: string;
  private scan: ScanRequest;
  /** By task. */
  private splits: Split[][] = [];
  /** What each task last said of its splits, whether or not it ran the stage's steps. */
  private readonly reports: TaskResult['splitReports'][] = [];
  private cache: ScanCache | undefined;

  constructor(
    private readonly run: StageRun,
    { table, columns, filters, limit }: Extract<StageSource, { kind: 'scan' }>,
  ) {
    this.name = table;
    this.table = run.scope.table(table);
    this.source = sourceOf(this.table);
    this.scan = {
      columns,
      filters,
      limit,
      glimpsed: glimpsedColumns(columns.length, run.stage.steps),
    };
  }

  async finish(): Promise<void> {
    const { run, table } = this;
    const { machine, execution } = run.scope;
    const { columns } = this.scan;
    const cache = ScanCache.of(machine, table, columns, execution.settings);
    const lent = cache?.borrow();
    if (lent) {
      run.notices.push(...lent.notices);
      return run.finish(lent.inputs).finally(() => lent.release());
    }
    if (cache?.reserve()) {
      this.cache = cache;
      // Cached columns have all of their rows.
      this.scan = { columns, filters: [] };
    }
    try {
      this.splits = splitTable(table, this.scan, execution.settings);
      const notices = await this.read();
      run.notices.push(...notices);
      const decisive = run.decisive();
      if (decisive?.result.error) throw run.failure(decisive);
      const cached = this.splits.map((_, task) => run.attempts[task]?.result.cached);
      if (cached.every((blocks) => blocks !== undefined))
        this.cache?.keep(run.scope.table(this.name), cached, notices);
      run.publish();
    } finally {
      this.cache?.close();
    }
  }

  /** Runs tasks until their reports are confirmed, and gives what there is to say of the table. */
  private async read(): Promise<Notice[]> {
    const { run, table, scan } = this;
    const { guesses } = this.source;
    const mayEndEarly = guesses?.isSettled(table, scan) ?? true;
    for (;;) {
      await this.runRound(mayEndEarly);
      if (!guesses) return this.source.notices?.(table, scan) ?? [];
      const last = mayEndEarly && run.stage.limit !== undefined ? run.decisive() : undefined;
      const reports = this.reports.slice(0, last ? last.identity.task + 1 : undefined);
      // The first task stopped where it had enough rows, which were no guess.
      if (reports[0] === undefined) return guesses.notices(table, scan);

      const splits = this.splits.slice(0, reports.length).flat();
      const review = guesses.review(table, scan, splits, reports.flat());
      if (review.kind === 'redo') {
        this.recut(review.splits, review.indexes);
        continue;
      }
      run.scope.updateTable(this.name, review.table);
      if (review.kind === 'revise') throw new TableRevised(review.reason);
      if (run.decisive() || this.pending().length === 0) return review.notices;
    }
  }

  private pending(): number[] {
    return [...this.splits.keys()].filter((task) => !this.run.attempts[task]);
  }

  private recut(splits: Split[], wrong: number[]): void {
    const { settings } = this.run.scope.execution;
    const corrected = byTask(splits, settings);
    this.splits = [...corrected, ...this.splits.slice(corrected.length)];
    for (const task of settings.sequential ? [0] : wrong)
      this.run.drop(task, 'Its partition began inside a record, so it is read again.');
  }

  /** Once the job has failed in one task, the rest only make their reports, which is quick. */
  private runRound(mayEndEarly: boolean): Promise<void> {
    const { run, table, scan, cache } = this;
    const { guesses } = this.source;
    const checking = new Set<number>();
    let hasFailed = false;
    // If the first task makes no report, no other is reviewed, and so none may count.
    const firstMayStop = mayEndEarly && (run.stage.limit !== undefined || this.splits.length === 1);

    const input = (task: number): TaskInput => {
      if (hasFailed) checking.add(task);
      const source: TaskSource = {
        kind: 'splits',
        format: formatOf(table),
        splits: this.splits[task]!,
        scan,
        needs: hasFailed ? 'report' : !guesses || (firstMayStop && task === 0) ? 'rows' : 'both',
        cache: hasFailed ? undefined : cache?.placement(run.scope.executors.ids.length),
      };
      return { source };
    };

    const settle = (attempt: SettledAttempt): boolean => {
      const { identity, result } = attempt;
      const { error, splitReports } = result;
      this.reports[identity.task] = splitReports;
      cache?.count(result);
      if (checking.has(identity.task) && !error) {
        const message = 'It only checked its partition, as another task had failed.';
        run.scope.execution.emit({ type: 'task-discarded', ...identity, message });
        return false;
      }
      run.record(attempt);
      const decisive = run.decisive(attempt);
      if (!guesses && decisive?.result.error) throw run.failure(decisive);
      if (guesses && error && this.isFinal(error, attempt)) {
        // They often say why: a stray value made a column of numbers text.
        run.notices.push(...guesses.notices(table, scan));
        throw run.failure(attempt);
      }
      hasFailed ||= decisive?.result.error !== undefined;
      return mayEndEarly && decisive !== undefined && run.stage.limit !== undefined;
    };
    return run.runTasks(this.splits.length, this.pending(), { input, settle });
  }

  /** Whether an error stands, whatever the other tasks go on to report. */
  private isFinal({ code }: ErrorReport, { identity, result }: SettledAttempt): boolean {
    const { source, table, scan } = this;
    const reports = result.splitReports;
    if (!reports || code === 'disk-full' || code === 'limit-exceeded') return true;
    return identity.task === 0 && reports.every((r) => source.guesses!.isCertain(table, scan, r));
  }
}
