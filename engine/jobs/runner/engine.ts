// The engine as programs see it. A run opens its tables, and gives its job's driver a session on the
// chosen back end. Its events end with `run-finished`, whatever happens.
import type { Execution } from '../../backends/backend.ts';
import type { CacheUsage } from '../../backends/local/column-cache.ts';
import { explainLocally, withLocalBackend } from '../../backends/local/index.ts';
import { Machine, type MachineOptions } from '../../backends/local/machine.ts';
import type { SparkHost } from '../../backends/spark/host.ts';
import type { InputFile } from '../../formats/csv/index.ts';
import { writeCsvFile, type CsvFileOptions } from '../../formats/csv/write/csv-file.ts';
import { keyOfColumn, type Reading } from '../../formats/files.ts';
import { tableFields, type FileInput, type InputTable, type Tables } from '../../formats/index.ts';
import type { StoredTable } from '../../formats/stored/stored-table.ts';
import { SCALAR_TYPES, type Cell, type Field } from '../../model/data-type.ts';
import { StagelightError } from '../../model/errors.ts';
import type { PlannedStage } from '../../model/events.ts';
import type { Limits } from '../../model/limits.ts';
import type { Notice } from '../../model/notice.ts';
import type { ColumnProfile } from '../../model/profile.ts';
import type { ReadOptions } from '../../model/reading.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import type { SparkOptions } from '../../model/spark.ts';
import { describeFields } from '../../model/sql-type.ts';
import { drive, type Session } from '../../session/index.ts';
import type { JobHost, JobResults } from '../kind.ts';
import { kindOf } from '../plan-job.ts';
import { profiledFields, sketchTable } from '../profile/index.ts';
import {
  jobDriver,
  planRequest,
  prepareTables,
  type JobRequest,
  type TableReader,
} from './job-request.ts';
import { supervise, type RunControls, type Watch } from './supervise.ts';
import type { WorkerCalls } from './worker-calls.ts';

export interface EngineOptions extends MachineOptions {
  /** Runs scripts on V8, outside the sandbox. */
  trustScripts?: boolean;
  /** Runs Python programs, which have no sandbox. */
  allowPython?: boolean;
  spark?: SparkOptions;
}

export type { JobRequest };

export interface RunOptions extends Watch {
  /** Where the results go. Unstated, they last until the engine is closed. */
  folder?: string;
}

export interface RunOutput {
  /** `result` comes first. K-means adds `assignments` and `iterations`. */
  results: JobResults;
  /** The tables as they were finally read. */
  tables: Tables;
  notices: Notice[];
}

export interface Run {
  finished: Promise<RunOutput>;
  /** The recovery drill: terminates a worker in mid-task. False if none is running one. */
  killWorker(): boolean;
}

export interface LoadedTable {
  reading: Reading;
  rows: number;
  notices: Notice[];
  profile: ColumnProfile[];
}

/** Reads tables and runs jobs. One engine serves a whole process; `close` frees its threads and files. */
export class Engine {
  readonly limits: Limits;
  private readonly machine: Machine;
  private readonly host: JobHost;
  private readonly spark: SparkOptions;
  /** Kept so that a compressed file is not unpacked again for each run. */
  private readonly asLines = new Map<string, Reading>();

  constructor(options: EngineOptions = {}) {
    this.machine = new Machine(options);
    this.limits = this.machine.limits;
    const { trustScripts = false, allowPython = false } = options;
    const open: JobHost['open'] = (files, read, signal) =>
      this.open(files, read, undefined, signal);
    this.host = { limits: this.limits, trustScripts, allowPython, open };
    this.spark = options.spark ?? {};
  }

  /** Guesses how to read files as one table. Compressed files and workbooks are unpacked into `folder`. */
  open(
    files: InputFile[],
    read: ReadOptions = {},
    folder = this.machine.newFolder(),
    signal?: AbortSignal,
  ): Promise<Reading> {
    const context = { folder, limits: this.limits };
    return this.call(signal, 'openTable', files, read, context);
  }

  preview(reading: Reading, rows: number): Promise<Cell[][]> {
    return this.call(undefined, 'preview', reading, rows);
  }

  /** Reads a whole table, which settles how it is read, caches its columns and profiles them. */
  load(reading: Reading, watch: Watch & Pick<JobRequest, 'settings'> = {}): Promise<LoadedTable> {
    return supervise(watch, this.limits.runSeconds, async (controls) => {
      const { table, ...found } = await this.sketch(
        { kind: 'text', reading },
        watch.settings ?? {},
        controls,
      );
      return { ...found, reading: (table as FileInput).reading };
    });
  }

  /** Profiles the columns of a stored table, but for those of lists. */
  async profile(table: StoredTable): Promise<ColumnProfile[]> {
    const { profile } = await supervise({}, this.limits.runSeconds, (controls) =>
      this.sketch({ kind: 'stored', table }, {}, controls),
    );
    return profile.filter(({ type }) => SCALAR_TYPES.some((scalar) => scalar === type));
  }

  /** Writes the rows that `bad-rows=skip` leaves out, as CSV. */
  writeBadRows(reading: Reading, path: string): Promise<void> {
    return this.call(undefined, 'writeBadRows', reading, path);
  }

  /** Writes a result to a file as CSV, on the engine's own workers. */
  writeCsv(
    table: StoredTable,
    path: string,
    { signal, ...options }: CsvFileOptions & Pick<Watch, 'signal'> = {},
  ): Promise<void> {
    return writeCsvFile(table, path, options, (work) => this.call(signal, 'writeCsvGroups', work));
  }

  /** Writes one of the gallery's sample datasets. */
  writeSample(sample: string, path: string, rows?: number): Promise<void> {
    return this.call(undefined, 'writeSample', sample, path, rows);
  }

  /** About the first `fraction` of a table. */
  cutFraction(reading: Reading, fraction: number): InputTable {
    if (reading.format && fraction < 1)
      throw new StagelightError('invalid-request', 'Only a CSV or text file can be cut short.');
    return { kind: 'text', reading, ...(fraction < 1 && { fraction }) };
  }

  /** What a run would do, without doing it. It refuses whatever the run would refuse at its start. */
  async explain(
    request: JobRequest,
  ): Promise<{ stages: PlannedStage[]; fields: Field[]; notices?: Notice[]; sparkSql?: string }> {
    const { settings = {} } = request;
    const kind = kindOf(request.job);
    kind.permit?.(this.host);
    const tables = await prepareTables(request, this.tableReader());
    const plan = planRequest(request, { tables });
    const planned = { fields: describeFields(plan.fields), notices: plan.notices };
    if (kind.isOpaque) return { stages: [], ...planned };
    if (settings.engine === 'spark') {
      const { sparkSql } = await import('./on-spark.ts');
      return { stages: [], ...planned, sparkSql: await sparkSql(request.job, plan, tables) };
    }
    const { signal } = new AbortController();
    const execution = { tables, settings, signal, folder: this.machine.scratchFolder, emit() {} };
    const driver = jobDriver(request, this.host);
    const stages = await explainLocally(execution, (backend) => drive(backend, execution, driver));
    return { stages, ...planned };
  }

  /** Starts a run. Runs may overlap, and each has threads of its own. */
  start(request: JobRequest, options: RunOptions = {}): Run {
    const { settings = {} } = request;
    const drill: Execution['drill'] = {};
    const finished = supervise(options, this.limits.runSeconds, async (controls) => {
      if (settings.output && settings.engine !== 'spark') {
        throw new StagelightError(
          'invalid-request',
          'Only a run on Spark can write to a cluster folder.',
        );
      }
      kindOf(request.job).permit?.(this.host);
      const tables = await prepareTables(request, this.tableReader(controls.signal));
      const folder = options.folder ?? this.machine.newFolder();
      const execution = { ...controls, tables, settings, folder, drill };
      const output = await (settings.engine === 'spark'
        ? this.runOnSpark(request, execution)
        : this.runLocally(execution, jobDriver(request, this.host)));
      return { ...output, rows: output.results.result.rows };
    });
    return { finished, killWorker: () => drill.killWorker?.() ?? false };
  }

  run(request: JobRequest, options?: RunOptions): Promise<RunOutput> {
    return this.start(request, options).finished;
  }

  /** Has this many workers ready, and gives the milliseconds that starting them took. */
  warmUp(workers: number): Promise<number> {
    return this.machine.pool.warmUp(workers);
  }

  /** Drops the cached columns that no run is reading. */
  clearCache(): void {
    this.machine.clearCache();
  }

  cacheUsage(): CacheUsage {
    return this.machine.cache?.usage() ?? { memoryBytes: 0, diskBytes: 0 };
  }

  close(): Promise<void> {
    return this.machine.close();
  }

  /** Has a worker do something that would hold up this thread. */
  private call<Name extends keyof WorkerCalls>(
    signal: AbortSignal | undefined,
    name: Name,
    ...args: Parameters<WorkerCalls[Name]>
  ) {
    const reply = this.machine.pool.withThread((thread) => thread.send(name, args), signal);
    return reply as Promise<Awaited<ReturnType<WorkerCalls[Name]>>>;
  }

  private runLocally<T>(execution: Execution, driver: (session: Session) => Promise<T>) {
    return withLocalBackend(this.machine, execution, async (backend) => {
      const results = await drive(backend, execution, driver);
      return { results, tables: backend.tables };
    });
  }

  private async sketch(input: InputTable, settings: RunSettings, controls: RunControls) {
    const execution = {
      ...controls,
      tables: { input },
      settings,
      folder: this.machine.scratchFolder,
    };
    const { results: parts, tables } = await this.runLocally(execution, (session) =>
      sketchTable(session, 'input'),
    );
    const table = tables.input!;
    const rows = parts.reduce((sum, part) => sum + part.rows, 0);
    const sketches = parts.map((part) => part.columns);
    const profile = await this.call(
      controls.signal,
      'profileColumns',
      profiledFields(tableFields(table)),
      sketches,
      rows,
      parts[0]!.capacity,
    );
    return { table, rows, profile };
  }

  private tableReader(signal?: AbortSignal): TableReader {
    const open: TableReader['open'] = (files, read) => this.open(files, read, undefined, signal);
    return {
      open,
      confirm: async (reading) => (await this.load(reading, { signal })).reading,
      reopenAsLines: async (reading) => {
        const key = keyOfColumn(reading, 0);
        const lines =
          this.asLines.get(key) ??
          (await open(reading.files, { ...reading.options, format: 'lines' }));
        this.asLines.set(key, lines);
        return lines;
      },
    };
  }

  private async runOnSpark(request: JobRequest, execution: Execution) {
    const { runOnSpark } = await import('./on-spark.ts');
    const materialize: SparkHost['materialize'] = (input, signal) =>
      supervise({ signal }, this.limits.runSeconds, async (controls) => {
        const copy = {
          ...controls,
          tables: { input },
          settings: {},
          folder: this.machine.newFolder(),
        };
        const { results, tables } = await this.runLocally(copy, (session) =>
          session.store('result', { plan: () => session.table('input') }),
        );
        return { table: tables.input!, stored: results.table, rows: results.table.rows };
      });
    const host = { ...this.host, scratchFolder: this.machine.scratchFolder, materialize };
    return runOnSpark(request, this.spark, host, execution);
  }
}
