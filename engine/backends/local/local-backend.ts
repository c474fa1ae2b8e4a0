import { rmSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { StagelightError } from '../../model/errors.ts';
import type { PlannedStage } from '../../model/events.ts';
import type { Notice } from '../../model/notice.ts';
import type { ColumnProfile } from '../../model/profile.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import { cutStages } from '../../plan/physical/cut-stages.ts';
import type { Query } from '../../plan/logical/logical.ts';
import {
  tableFields,
  type Backend,
  type Execution,
  type ExecutionOutput,
  type InputTable,
} from '../backend.ts';
import { Executors } from './executors.ts';
import { jobProgram } from './job-programs.ts';
import { tuneForScript } from './optimizer-budget.ts';
import { tableBytes } from './partitioning.ts';
import { profileProgram } from './profile-program.ts';
import { describeStages, type Program } from './program.ts';
import { StageRunner, type Machine } from './stage-runner.ts';
import { ReadingRevised } from './text-scan.ts';

type Tables = Record<string, InputTable>;

/** Runs plans on this machine's worker threads. */
export class LocalBackend implements Backend {
  private runsStarted = 0;

  constructor(private readonly machine: Machine) {}

  async execute(execution: Execution): Promise<ExecutionOutput> {
    const program = (query: Query) => jobProgram(query.root, execution.settings);
    const { output, tables } = await this.drive(execution, program);
    return { results: output, tables };
  }

  /** Profiles the columns that the plan gives, in place of storing them. */
  profile(
    execution: Execution,
  ): Promise<{ output: { rows: number; profile: ColumnProfile[] }; tables: Tables }> {
    return this.drive(execution, (query) => profileProgram(query.root.fields, execution));
  }

  /** The stages that a run would begin with. */
  explain(query: Query, tables: Tables, settings: RunSettings): PlannedStage[] {
    return this.prepare(query, jobProgram(query.root, settings), { tables, settings }, 0).planned;
  }

  private prepare<Output>(
    query: Query,
    program: Program<Output>,
    { tables, settings }: Pick<Execution, 'tables' | 'settings'>,
    firstId: number,
  ) {
    const sizes = Object.entries(tables).map(([name, table]) => {
      if (table.kind === 'cluster') throw onlyOnSpark(table.path);
      return [name, { bytes: tableBytes(table), columns: tableFields(table).length }] as const;
    });
    const cut = cutStages(query, {
      tables: Object.fromEntries(sizes),
      reducers: settings.reducers,
      combine: settings.combine ?? true,
      sequential: settings.sequential ?? false,
      trustScripts: this.machine.trustScripts,
      limits: this.machine.limits,
      firstId,
    });
    const run = program(cut);
    const { stages } = cut.cutter;
    return { run, stages, planned: describeStages(stages, cut.cutter, { tables, settings }) };
  }

  /** Plans and runs, and does both again whenever a table turns out to need reading differently. */
  private async drive<Output>(execution: Execution, programFor: (query: Query) => Program<Output>) {
    const { settings, emit } = execution;
    const tables = { ...execution.tables };
    const prepare = (firstId: number) => {
      const query = execution.plan(tables);
      return this.prepare(query, programFor(query), { tables, settings }, firstId);
    };
    let plan = prepare(0);

    const cores = availableParallelism();
    const workers = settings.sequential ? 1 : (settings.workers ?? cores);
    const executors = new Executors(workers, this.machine.pool, execution);
    if (execution.drill) execution.drill.killWorker = () => executors.killOne();
    const scratch = join(this.machine.scratchFolder, `run-${++this.runsStarted}`);
    const newRunner = () => new StageRunner(this.machine, execution, executors, tables, scratch);
    let runner = newRunner();
    const steps = plan.stages.flatMap((stage) => stage.steps);
    const untune = steps.some((step) => 'trusted' in step && step.trusted) && tuneForScript();
    try {
      emit({
        type: 'run-started',
        engine: 'local',
        executors: executors.ids,
        cores,
        stages: plan.planned,
      });
      await executors.start();
      for (;;) {
        try {
          return { output: await plan.run(runner), tables };
        } catch (error) {
          if (!(error instanceof ReadingRevised)) throw error;
          runner.close();
          runner = newRunner();
          const discarded = plan.stages.map((stage) => stage.id);
          plan = prepare(discarded.at(-1)! + 1);
          emit({ type: 'stages-planned', stages: plan.planned, discarded, reason: error.message });
        }
      }
    } finally {
      if (untune) untune();
      await executors.close();
      for (const notice of distinctNotices(runner.notices)) emit({ type: 'notice', notice });
      runner.close();
      rmSync(scratch, { recursive: true, force: true });
    }
  }
}

function distinctNotices(notices: Notice[]): Notice[] {
  return [...new Map(notices.map((notice) => [notice.message, notice])).values()];
}

function onlyOnSpark(path: string): StagelightError {
  return new StagelightError(
    'invalid-request',
    `${path} lives on the cluster, so only Spark can read it. Choose Spark as the engine, or import the data.`,
  );
}
