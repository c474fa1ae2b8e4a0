import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { saveTable, schemaOf, type StoredTable } from '../../formats/stored/stored-table.ts';
import type { HeavyKey, RunEventBody, TaskIdentity } from '../../model/events.ts';
import type { Limits } from '../../model/limits.ts';
import type { Notice } from '../../model/notice.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import type { SqlField } from '../../model/sql-type.ts';
import { stageInputs, type Stage } from '../../plan/physical/stage.ts';
import { machineMemory } from '../../resources/machine-memory.ts';
import type { Execution, InputTable } from '../backend.ts';
import { bytesInMemory, isOnDisk, pathsOf, totalBytes } from './blocks.ts';
import type { ColumnCache } from './column-cache.ts';
import { Exchanges, type TaskInput } from './exchange.ts';
import type { Executors } from './executors.ts';
import { storedPartitions } from './partitioning.ts';
import type { Task, TaskResult } from './task.ts';
import { TextScan } from './text-scan.ts';
import type { WorkerPool } from './worker-pool.ts';

export interface Machine {
  pool: WorkerPool;
  cache: ColumnCache | undefined;
  limits: Limits;
  scratchFolder: string;
  trustScripts: boolean;
}

/** Of the memory budget, shuffled data may take this share, and so may one operator on all workers. */
const MEMORY_SHARE = 1 / 4;
const HEAVY_KEYS_SHOWN = 5;

function heavyKeysOf(results: TaskResult[]): HeavyKey[] {
  const totals = new Map<string, number>();
  for (const { key, rows } of results.flatMap((result) => result.heavyKeys ?? [])) {
    totals.set(key, (totals.get(key) ?? 0) + rows);
  }
  const keys = Array.from(totals, ([key, rows]) => ({ key, rows }));
  return keys.sort((a, b) => b.rows - a.rows).slice(0, HEAVY_KEYS_SHOWN);
}

/** Runs the stages of one plan, one at a time, and holds their output while it is needed. */
export class StageRunner {
  readonly settings: RunSettings;
  readonly notices: Notice[] = [];
  /** Run by `close`, when no task is writing any more. */
  readonly cleanUps: (() => void)[] = [];
  private readonly exchanges: Exchanges;
  private readonly memoryBytes: number;
  private heldBytes = 0;
  private resultBytes = 0;

  constructor(
    readonly machine: Machine,
    readonly execution: Execution,
    readonly executors: Executors,
    /** Updated as their readings are confirmed or revised. */
    readonly tables: Record<string, InputTable>,
    private readonly scratch: string,
  ) {
    this.settings = execution.settings;
    this.exchanges = new Exchanges(this.settings);
    this.memoryBytes = this.settings.memory ?? machineMemory() / 2;
  }

  get workers(): number {
    return this.executors.ids.length;
  }

  emit(event: RunEventBody): void {
    this.execution.emit(event);
  }

  /** Runs stages in order, and gives the task results of the last and of those that share its output. */
  async run(stages: Stage[]): Promise<TaskResult[]> {
    const inputsOf = (some: Stage[]) => new Set(some.flatMap(stageInputs).map((i) => i.stage));
    for (const [position, stage] of stages.entries()) {
      await this.runStage(stage);
      const stillNeeded = inputsOf(stages.slice(position + 1));
      for (const id of inputsOf([stage])) {
        const isKept = this.exchanges.finished.get(id)!.output.kind === 'keep';
        if (!isKept && !stillNeeded.has(id)) this.release(id);
      }
    }
    const last = stages.filter((stage) => stage.output === stages.at(-1)!.output);
    return last.flatMap((stage) => this.exchanges.finished.get(stage.id)!.results);
  }

  /** Runs one stage, on the given inputs or else on those that its source names. */
  async runStage(stage: Stage, inputs?: TaskInput[]): Promise<TaskResult[]> {
    const results = await (inputs ? this.runTasks(stage, inputs) : this.runSource(stage));
    this.exchanges.finished.set(stage.id, { output: stage.output, results });
    const heavyKeys = heavyKeysOf(results);
    this.emit({
      type: 'stage-finished',
      stage: stage.id,
      ...(heavyKeys.length > 0 && { heavyKeys }),
    });
    return results;
  }

  async runTasks(stage: Stage, inputs: TaskInput[]): Promise<TaskResult[]> {
    const results: TaskResult[] = [];
    this.emit({ type: 'stage-started', stage: stage.id, tasks: inputs.length });
    await this.executors.run({
      stage: stage.id,
      tasks: [...inputs.keys()],
      make: (identity) => this.makeTask(stage, identity, inputs[identity.task]!),
      settle: (identity, result) => this.accept(stage, identity, (results[identity.task] = result)),
    });
    return results;
  }

  makeTask(stage: Stage, { task, attempt }: TaskIdentity, input: TaskInput): Task {
    const { steps, output, fields } = stage;
    // No two attempts share a file, so one that is lost midway spoils nothing.
    const name = `stage-${stage.id}-task-${task}-attempt-${attempt}`;
    const share = this.memoryBytes * MEMORY_SHARE;
    const inMemory = !('name' in output) && this.settings.shuffle !== 'disk';
    const limit = this.machine.limits.resultBytes;
    return {
      source: input.source,
      steps,
      sides: this.exchanges.sides(stage, input),
      subqueries: this.exchanges.subqueries(stage),
      output,
      fields,
      placement: {
        memoryBytes: inMemory ? (share - this.heldBytes) / this.workers : 0,
        folder: 'name' in output ? join(this.execution.folder, output.name) : this.scratch,
        file: `${name}.columns`,
      },
      resultBytes: { left: limit - this.resultBytes, limit },
      operatorBytes: Math.floor(share / this.workers),
      spill: { folder: this.scratch, file: `${name}.spill` },
    };
  }

  accept(stage: Stage, identity: TaskIdentity, result: TaskResult): void {
    const { metrics, counters, log } = result;
    this.account(stage, result, 1);
    const script = { ...(counters && { counters }), ...(log && { log }) };
    this.emit({ type: 'task-finished', ...identity, metrics, ...script });
  }

  /** Takes back an attempt that had been accepted. */
  reject(stage: Stage, identity: TaskIdentity, result: TaskResult, message: string): void {
    this.account(stage, result, -1);
    this.emit({ type: 'task-discarded', ...identity, message });
  }

  /** Makes a stored table of what the tasks wrote, and removes what other attempts left there. */
  saveResult(name: string, fields: SqlField[], results: TaskResult[]): StoredTable {
    const folder = join(this.execution.folder, name);
    const parts = results.map(({ buckets }) =>
      buckets[0]!.filter(isOnDisk).map(({ folder, ...location }) => location),
    );
    const wanted = new Set(parts.flat().map((block) => block.file));
    mkdirSync(folder, { recursive: true });
    for (const file of readdirSync(folder)) {
      if (!wanted.has(file)) rmSync(join(folder, file), { force: true });
    }
    return saveTable(folder, fields, parts);
  }

  close(): void {
    for (const cleanUp of this.cleanUps) cleanUp();
    this.exchanges.finished.clear();
    this.machine.pool.dropped(this.heldBytes);
  }

  private account(stage: Stage, { buckets }: TaskResult, sign: 1 | -1): void {
    this.heldBytes += sign * bytesInMemory(buckets.flat());
    if ('name' in stage.output) this.resultBytes += sign * totalBytes(buckets.flat());
  }

  private async runSource(stage: Stage): Promise<TaskResult[]> {
    const { source } = stage;
    if (source.kind === 'exchange')
      return this.runTasks(stage, this.exchanges.inputs(stage, source.from));
    if (source.kind === 'values') {
      const types = source.fields.map((field) => field.type);
      return this.runTasks(stage, [{ source: { kind: 'values', types, rows: source.rows } }]);
    }
    const table = this.tables[source.table]!;
    if (table.kind !== 'stored') return new TextScan(this, stage, source).run();
    const { columns } = source;
    const partitions = storedPartitions(table, this.settings);
    return this.runTasks(
      stage,
      partitions.map((blocks) => ({
        source: {
          kind: 'stored',
          blocks,
          columns,
          types: schemaOf(table.table).map(({ type }) => type),
        },
      })),
    );
  }

  private release(id: number): void {
    const blocks = this.exchanges.finished
      .get(id)!
      .results.flatMap((result) => result.buckets.flat());
    this.exchanges.finished.delete(id);
    this.heldBytes -= bytesInMemory(blocks);
    this.machine.pool.dropped(bytesInMemory(blocks));
    for (const path of pathsOf(blocks)) rmSync(path, { force: true });
  }
}
