import { join } from 'node:path';
import type { InputTable } from '../../formats/index.ts';
import { StagelightError } from '../../model/errors.ts';
import type { HeavyKey, TaskIdentity } from '../../model/events.ts';
import type { Notice } from '../../model/notice.ts';
import { estimateKeys } from '../../operators/index.ts';
import { MOST_WHOLE_KEYS } from './hash-shuffle.ts';
import type { HashOutput, Stage } from '../../plan/physical/stage.ts';
import type { Step } from '../../plan/physical/steps.ts';
import { blocksShare, operatorShare } from '../../resources/budget.ts';
import type { Execution } from '../backend.ts';
import { totalRows } from './blocks.ts';
import { bundled } from './bundles.ts';
import type { Exchanges, TaskInput } from './exchange.ts';
import type { Executors } from './executors.ts';
import type { Machine } from './machine.ts';
import { rowsOf } from './progress.ts';
import type { Task, TaskOrder, TaskResult } from './task.ts';

/** What a session offers the stages of a job. */
export interface JobScope {
  machine: Machine;
  execution: Execution;
  executors: Executors;
  exchanges: Exchanges;
  broadcasts: Task['broadcasts'];
  /** The folder for spill and shuffle files. */
  scratch: string;
  budget: number;
  table(name: string): InputTable;
  updateTable(name: string, table: InputTable): void;
}

export interface SettledAttempt {
  identity: TaskIdentity;
  result: TaskResult;
}

const HEAVY_KEYS_SHOWN = 5;

function heavyKeysOf(results: TaskResult[]): HeavyKey[] {
  const totals = new Map<string, number>();
  for (const { key, rows } of results.flatMap((result) => result.heavyKeys ?? [])) {
    totals.set(key, (totals.get(key) ?? 0) + rows);
  }
  const keys = Array.from(totals, ([key, rows]) => ({ key, rows }));
  return keys.sort((a, b) => b.rows - a.rows).slice(0, HEAVY_KEYS_SHOWN);
}

function holdsRows(step: Step): boolean {
  return !['filter', 'key-filter', 'project', 'explode', 'limit'].includes(step.kind);
}

/** Makes one stage's tasks, and keeps the results that count. */
export class StageRun {
  readonly notices: Notice[] = [];
  /** By task. There is a gap where none has ended. */
  readonly attempts: (SettledAttempt | undefined)[] = [];
  bytesOut = 0;
  private tasks = 0;
  private hasStarted = false;

  constructor(
    readonly stage: Stage,
    readonly scope: JobScope,
    /** How much of the job's result has been written. */
    private readonly resultBytes: () => number,
  ) {}

  /** Runs tasks over the partitions, unless the first ones give all the rows that are wanted. */
  async finish(partitions: TaskInput[]): Promise<void> {
    const workers = this.scope.executors.ids.length;
    const { source, dividesFreely } = this.stage;
    const filters = source.kind === 'scan' ? source.filters : [];
    const inputs = dividesFreely ? bundled(partitions, workers, filters) : partitions;
    await this.runTasks(inputs.length, [...inputs.keys()].slice(0, this.mostNeeded(inputs)), {
      input: (task) => inputs[task]!,
      settle: (attempt) => {
        this.record(attempt);
        const decisive = this.decisive(attempt);
        if (decisive?.result.error) throw this.failure(decisive);
        return decisive !== undefined;
      },
    });
    this.publish();
  }

  /** Runs some of the stage's `count` tasks. `settle` gives true if the rest are not needed. */
  runTasks(
    count: number,
    tasks: number[],
    how: { input(task: number): TaskInput; settle(attempt: SettledAttempt): boolean },
  ): Promise<void> {
    this.tasks = count;
    return this.scope.executors.run({
      stage: this.stage.id,
      tasks,
      make: (identity) => this.makeTask(identity, how.input(identity.task)),
      settle: (identity, result) => how.settle({ identity, result }),
    });
  }

  /**
   * The attempt that ends the stage early: one that failed, or the last that a limit needs. Under a
   * limit only tasks that follow on from the first have a say, so that timing has none.
   */
  decisive(latest?: SettledAttempt): SettledAttempt | undefined {
    const { limit } = this.stage;
    if (limit === undefined)
      return (latest ? [latest] : this.attempts).find((a) => a?.result.error);
    let rows = 0;
    for (const attempt of this.attempts) {
      if (!attempt) return undefined;
      if (attempt.result.error || (rows += attempt.result.metrics.rowsOut) >= limit) return attempt;
    }
    return undefined;
  }

  record(attempt: SettledAttempt): void {
    const { identity, result } = attempt;
    const { error, metrics, counters, log } = result;
    const { execution, exchanges } = this.scope;
    this.attempts[identity.task] = attempt;
    if (error && this.stage.limit !== undefined) {
      const message = `It failed, which counts only if its rows are needed: ${error.message}`;
      execution.emit({ type: 'task-discarded', ...identity, message });
    } else if (error) execution.emit({ type: 'task-failed', ...identity, message: error.message });
    else {
      exchanges.hold(this.stage.output, result);
      this.bytesOut += metrics.bytesOut;
      const said = { ...(counters && { counters }), ...(log && { log }) };
      execution.emit({ type: 'task-finished', ...identity, metrics, ...said });
    }
  }

  failure({ result }: SettledAttempt): StagelightError {
    return StagelightError.from(result.error!);
  }

  /** Takes back a task's attempt. With a `message`, the events say so. */
  drop(task: number, message?: string): void {
    const attempt = this.attempts[task];
    this.attempts[task] = undefined;
    if (!attempt || attempt.result.error) return;
    this.scope.exchanges.drop(this.stage.output, [attempt.result]);
    this.bytesOut -= attempt.result.metrics.bytesOut;
    if (message)
      this.scope.execution.emit({ type: 'task-discarded', ...attempt.identity, message });
  }

  dropAll(): void {
    for (const task of this.attempts.keys()) this.drop(task);
  }

  /** Hands the stage's output to those that read it. */
  publish(): void {
    const { stage, scope } = this;
    const results = this.attempts.flatMap((a) => (a && !a.result.error ? [a.result] : []));
    this.attempts.length = 0;
    scope.exchanges.publish(stage, results);
    const heavyKeys = heavyKeysOf(results);
    scope.execution.emit({
      type: 'stage-finished',
      stage: stage.id,
      ...(heavyKeys.length > 0 && { heavyKeys }),
      ...(results.length < this.tasks && { skippedTasks: this.tasks - results.length }),
    });
  }

  /** Where a limit is all that drops rows, the first tasks are known to give enough. */
  private mostNeeded(inputs: TaskInput[]): number {
    const { limit, steps } = this.stage;
    const drops = steps.filter(({ kind }) => kind !== 'project');
    if (limit === undefined || drops.length !== 1 || drops[0]!.kind !== 'limit') return Infinity;
    let rows = 0;
    const last = inputs.findIndex(({ source }) => (rows += rowsOf(source) ?? 0) >= limit);
    return last < 0 ? Infinity : last + 1;
  }

  /** Once finished tasks show that there are many keys, reducers would only have to split what others left whole. */
  private mustSplit({ source }: TaskInput): boolean {
    const sketches = this.attempts.flatMap((attempt) => attempt?.result.keySketch ?? []);
    // A task that reads splits may yet be taken back, and its keys with it.
    return (
      source.kind !== 'splits' && sketches.length > 0 && estimateKeys(sketches) > MOST_WHOLE_KEYS
    );
  }

  private makeTask({ task, attempt }: TaskIdentity, input: TaskInput): TaskOrder {
    const { stage, scope } = this;
    const { steps, output, fields } = stage;
    const { machine, execution, exchanges, scratch, budget } = scope;
    if (!this.hasStarted)
      execution.emit({ type: 'stage-started', stage: stage.id, tasks: this.tasks });
    this.hasStarted = true;

    // No two attempts share a file, so one that is lost midway spoils nothing.
    const name = `stage-${stage.id}-task-${task}-attempt-${attempt}`;
    const workers = scope.executors.ids.length;
    const inMemory = output.kind !== 'result' && execution.settings.shuffle !== 'disk';
    const subqueries = exchanges.subqueries(stage);
    const sets = [...subqueries.values()].filter(({ blocks }) => totalRows(blocks) > 1);
    const holders = steps.filter(holdsRows).length + sets.length;
    const limit = machine.limits.resultBytes;
    return {
      stage: stage.id,
      attempt,
      partition: { index: task, count: this.tasks },
      source: input.source,
      expectedKeys: input.keys,
      steps,
      sides: exchanges.sides(stage, input),
      subqueries,
      broadcasts: scope.broadcasts,
      output: this.mustSplit(input) ? { ...(output as HashOutput), mayStayWhole: false } : output,
      fields,
      placement: {
        memoryBytes: inMemory
          ? (blocksShare(budget) - exchanges.accounts.memory.bytes) / workers
          : 0,
        folder: output.kind === 'result' ? join(execution.folder, output.name) : scratch,
        file: `${name}.columns`,
      },
      leasedBytes: blocksShare(budget) / workers / 2,
      resultBytes: { left: limit - this.resultBytes(), limit },
      operatorBytes: operatorShare(budget, workers, holders),
      spill: { folder: scratch, file: `${name}.spill` },
    };
  }
}
