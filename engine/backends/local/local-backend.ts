import { existsSync, rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { InputTable, Tables } from '../../formats/index.ts';
import { totalBytes } from '../../formats/source.ts';
import type { PlannedStage } from '../../model/events.ts';
import type { Query } from '../../plan/logical/logical.ts';
import { needsSamples } from '../../plan/physical/cut-stages.ts';
import type { Fragment } from '../../plan/physical/fragment.ts';
import type { Resources } from '../../resources/index.ts';
import type { Backend, BackendJob, Execution, JobOutput } from '../backend.ts';
import { totalRows } from './blocks.ts';
import { CallStages } from './call-stages.ts';
import { Exchanges } from './exchange.ts';
import { Executors } from './executors.ts';
import { JobRun } from './job-run.ts';
import type { Machine } from './machine.ts';
import { PersistedList } from './persisted-list.ts';
import { planStages, type StagePlan } from './plan-stages.ts';
import { hasRecursion, runRecursions } from '../recursion.ts';
import type { JobScope } from './stage-run.ts';
import { readSamplesAhead } from './table-samples.ts';
import { TableRevised } from './table-scan.ts';

/** How far one job has come. */
interface Attempt {
  job: BackendJob;
  hasStarted: boolean;
  /** Its stages since it was last planned. */
  stages: number[];
  /** Why it is being planned again, until the events have said so. */
  revision?: { discarded: number[]; reason: string };
}

/** One session's workers, and the blocks that its stages have left. */
export class LocalBackend implements Backend {
  tables: Tables;
  private readonly listed: PersistedList;
  private readonly persisted = new Map<number, Fragment>();
  private readonly broadcasts = new Map<number, Uint8Array>();
  private readonly admission: ReturnType<Resources['admit']>;
  private readonly exchanges: Exchanges;
  private readonly scratch: string;
  /** Hired for the first job, so that one that is refused starts nothing. */
  private executors: Executors | undefined;
  private stagesPlanned = 0;

  constructor(
    private readonly machine: Machine,
    private readonly execution: Execution,
  ) {
    this.tables = execution.tables;
    this.admission = machine.resources.admit(execution.settings.memory);
    this.exchanges = new Exchanges(machine, execution.settings);
    this.listed = new PersistedList(this.exchanges, execution.emit);
    this.scratch = machine.newFolder('run');
  }

  /** Plans and runs, and does both again whenever a table turns out to need reading differently. */
  async run(job: BackendJob): Promise<JobOutput> {
    const attempt: Attempt = { job, stages: [], hasStarted: false };
    for (;;) {
      const levels: number[] = [];
      try {
        const query = job.plan();
        if (!this.executors && needsSamples(query)) {
          const { tables, machine, execution, workers } = this;
          await readSamplesAhead(
            query,
            { tables, signal: execution.signal },
            machine.pool,
            workers,
          );
        }
        const rest = hasRecursion(query) ? await this.runLevels(query, attempt, levels) : query;
        const output = await this.runStages(this.plan({ ...job, plan: () => rest }), attempt);
        this.listed.add(query, this.persisted);
        return output;
      } catch (error) {
        if (!(error instanceof TableRevised)) throw error;
        attempt.revision = { discarded: attempt.stages.splice(0), reason: error.message };
      } finally {
        for (const id of levels) this.exchanges.release(id);
      }
    }
  }

  setTable(name: string, table: InputTable): void {
    this.tables = { ...this.tables, [name]: table };
  }

  callStages(): CallStages {
    const scope = this.scope(this.executors ?? this.announce([], undefined));
    return new CallStages(scope, (count) => (this.stagesPlanned += count) - count);
  }

  unpersist(key: number): void {
    const source = this.persisted.get(key)?.source;
    this.persisted.delete(key);
    this.listed.drop(key);
    if (source?.kind === 'exchange') for (const id of source.from) this.exchanges.release(id);
  }

  broadcast(id: number, value: unknown): void {
    const { memory } = this.exchanges.accounts;
    memory.add(-(this.broadcasts.get(id)?.length ?? 0));
    this.broadcasts.delete(id);
    if (value === undefined) return;
    const bytes = process.getBuiltinModule('node:v8').serialize(value);
    const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
    copy.set(bytes);
    memory.add(copy.length);
    this.broadcasts.set(id, copy);
  }

  /** For when no job is running. */
  close(): void {
    this.executors?.close();
    this.exchanges.close();
    this.admission.leave();
    if (existsSync(this.scratch)) rmSync(this.scratch, { recursive: true, force: true });
  }

  private get workers(): number {
    const { settings } = this.execution;
    return settings.sequential ? 1 : (settings.workers ?? availableParallelism());
  }

  /** `held` is given the stages whose rows have to be freed after the job. */
  private runLevels(query: Query, attempt: Attempt, held: number[]): Promise<Query> {
    return runRecursions<{ stages: number[]; rows: number; bytes: number }>(query, {
      isPersisted: (key) => this.persisted.has(key),
      run: async (level, stageName) => {
        const plan = this.plan({ ...attempt.job, plan: () => level, stageName, result: undefined });
        await this.runStages({ ...plan, staysInPlace: true }, attempt);
        held.push(...plan.last);
        const blocks = this.exchanges.blocks(plan.last);
        return { stages: plan.last, rows: totalRows(blocks), bytes: totalBytes(blocks) };
      },
      read: (levels, { key, name, fields }) => {
        const stages = levels.flatMap((level) => level.stages);
        return { kind: 'level', key, name, fields, kept: { stages, bytes: totalBytes(levels) } };
      },
    });
  }

  private async runStages(plan: StagePlan, attempt: Attempt): Promise<JobOutput> {
    const executors = this.announce(plan.planned, attempt.revision);
    attempt.revision = undefined;
    attempt.stages.push(...plan.stages.map((stage) => stage.id));
    if (!attempt.hasStarted) {
      attempt.hasStarted = true;
      attempt.job.onStart();
      await executors.start();
    }
    const output = await new JobRun(plan, this.scope(executors)).finish();
    for (const [key, fragment] of plan.persisted) this.persisted.set(key, fragment);
    return output;
  }

  private scope(executors: Executors): JobScope {
    const { machine, execution, exchanges, scratch, broadcasts } = this;
    return {
      machine,
      execution,
      executors,
      exchanges,
      scratch,
      broadcasts,
      budget: this.admission.budget,
      table: (name) => this.tables[name]!,
      updateTable: (name, table) => this.setTable(name, table),
    };
  }

  private plan(job: BackendJob): StagePlan {
    const plan = planStages(job, {
      tables: this.tables,
      settings: this.execution.settings,
      persisted: this.persisted,
      tasksOf: (stage) => this.exchanges.results([stage]).length,
      firstId: this.stagesPlanned,
    });
    this.stagesPlanned += plan.stages.length;
    return plan;
  }

  /** Tells of a job's stages. Those of the first start the run. */
  private announce(stages: PlannedStage[], revision: Attempt['revision']): Executors {
    const { emit, drill } = this.execution;
    if (this.executors) {
      emit({ type: 'stages-planned', stages, discarded: [], ...revision });
      return this.executors;
    }
    const cores = availableParallelism();
    const executors = (this.executors = new Executors(this.workers, this.machine, this.execution));
    if (drill) drill.killWorker = () => executors.killOne();
    emit({ type: 'run-started', engine: 'local', executors: executors.ids, cores, stages });
    return executors;
  }
}
