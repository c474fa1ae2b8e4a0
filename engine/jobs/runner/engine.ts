import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Execution, ExecutionOutput, InputTable, TextTable } from '../../backends/backend.ts';
import { ColumnCache, type CacheUsage } from '../../backends/local/column-cache.ts';
import { LocalBackend } from '../../backends/local/local-backend.ts';
import type { Machine } from '../../backends/local/stage-runner.ts';
import { WorkerPool } from '../../backends/local/worker-pool.ts';
import type { SparkHost } from '../../backends/spark/index.ts';
import { columnKey, type InputFile, type Reading } from '../../formats/csv/index.ts';
import { writeCsvFile } from '../../formats/csv/write/csv-file.ts';
import type { ExportOptions } from '../../formats/export/index.ts';
import type { StoredTable } from '../../formats/stored/stored-table.ts';
import type { Cell, Field } from '../../model/data-type.ts';
import { StagelightError } from '../../model/errors.ts';
import type { PlannedStage } from '../../model/events.ts';
import { DEFAULT_LIMITS, type Limits } from '../../model/limits.ts';
import type { Notice } from '../../model/notice.ts';
import type { ColumnProfile } from '../../model/profile.ts';
import type { ReadOptions } from '../../model/reading.ts';
import type { SparkOptions } from '../../model/spark.ts';
import { machineMemory } from '../../resources/machine-memory.ts';
import { describeFields } from '../../model/sql-type.ts';
import type { Query } from '../../plan/logical/logical.ts';
import {
  planRequest,
  prepareTables,
  wholeTable,
  type JobRequest,
  type TableReader,
} from './job-request.ts';
import { supervise, type Watch } from './supervise.ts';

export interface EngineOptions {
  /** Where temporary files go; the system's folder if unstated. */
  scratchFolder?: string;
  /** Where cached columns go once they outgrow memory; among the temporary files if unstated. */
  cacheFolder?: string;
  /** Memory for cached columns, and an eighth of the disk for them. 0 turns the cache off. */
  cacheBytes?: number;
  limits?: Partial<Limits>;
  /** Runs scripts on V8, outside the sandbox. */
  trustScripts?: boolean;
  spark?: SparkOptions;
}

export type { JobRequest };

export interface RunOptions extends Watch {
  /** Where the results go. Unstated, they last until the engine is closed. */
  folder?: string;
}

export interface RunOutput extends ExecutionOutput {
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

const DEFAULT_CACHE_BYTES = Math.min(machineMemory() / 4, 4 * 2 ** 30);
const DISK_PER_MEMORY = 8;

/** Reads tables and runs jobs. One engine serves a whole process; `close` frees its threads and files. */
export class Engine {
  readonly limits: Limits;
  private readonly machine: Machine;
  private readonly local: LocalBackend;
  private readonly spark: SparkOptions;
  /** Kept so that a compressed file is not unpacked again for each run. */
  private readonly asLines = new Map<string, Reading>();
  private foldersMade = 0;

  constructor(options: EngineOptions = {}) {
    const { scratchFolder: parent = tmpdir(), cacheBytes = DEFAULT_CACHE_BYTES } = options;
    mkdirSync(parent, { recursive: true });
    const scratchFolder = mkdtempSync(join(parent, 'stagelight-'));
    const pool = new WorkerPool();
    const budget = { memoryBytes: cacheBytes, diskBytes: cacheBytes * DISK_PER_MEMORY };
    const cacheFolder = options.cacheFolder ?? join(scratchFolder, 'cache');
    const cache =
      cacheBytes > 0
        ? new ColumnCache(cacheFolder, budget, (bytes) => pool.dropped(bytes))
        : undefined;
    this.limits = { ...DEFAULT_LIMITS, ...options.limits };
    this.machine = {
      pool,
      cache,
      limits: this.limits,
      scratchFolder,
      trustScripts: options.trustScripts ?? false,
    };
    this.local = new LocalBackend(this.machine);
    this.spark = options.spark ?? {};
  }

  /** Guesses how to read files as one table. Compressed files and workbooks are unpacked into `folder`. */
  open(
    files: InputFile[],
    read: ReadOptions = {},
    folder = this.newFolder(),
    signal?: AbortSignal,
  ): Promise<Reading> {
    const context = { folder, limits: this.limits };
    return this.machine.pool.withThread(
      (thread) => thread.call('openTable', files, read, context),
      signal,
    );
  }

  preview(reading: Reading, rows: number): Promise<Cell[][]> {
    return this.machine.pool.withThread((thread) => thread.call('preview', reading, rows));
  }

  /** Reads a whole table, which settles how it is read, caches its columns and profiles them. */
  load(reading: Reading, watch: Watch & Pick<JobRequest, 'settings'> = {}): Promise<LoadedTable> {
    return supervise(watch, this.limits.runSeconds, async (controls) => {
      const { output, tables } = await this.local.profile({
        ...controls,
        tables: { input: { kind: 'text', reading } },
        plan: wholeTable,
        settings: watch.settings ?? {},
        folder: this.machine.scratchFolder,
      });
      return { ...output, reading: (tables.input as TextTable).reading };
    });
  }

  /** Writes the rows that `bad-rows=skip` leaves out, as CSV. */
  writeBadRows(reading: Reading, path: string): Promise<void> {
    return this.machine.pool.withThread((thread) => thread.call('writeBadRows', reading, path));
  }

  /** Writes a result to a file as CSV, on the engine's own workers. */
  writeCsv(
    table: StoredTable,
    path: string,
    { signal, ...options }: Pick<ExportOptions, 'raw' | 'threads'> & Pick<Watch, 'signal'> = {},
  ): Promise<void> {
    return writeCsvFile(table, path, options, (work) =>
      this.machine.pool.withThread((thread) => thread.call('writeCsvGroups', work), signal),
    );
  }

  /** Writes one of the gallery's sample datasets. */
  writeSample(sample: string, path: string, rows?: number): Promise<void> {
    return this.machine.pool.withThread((thread) => thread.call('writeSample', sample, path, rows));
  }

  /** About the first `fraction` of a table. */
  cutFraction(reading: Reading, fraction: number): InputTable {
    return { kind: 'text', reading, ...(fraction < 1 && { fraction }) };
  }

  /** What a run would do, without doing it. It refuses whatever the run would refuse at its start. */
  async explain(
    request: JobRequest,
  ): Promise<{ stages: PlannedStage[]; fields: Field[]; notices?: Notice[]; sparkSql?: string }> {
    const { settings = {} } = request;
    const tables = await prepareTables(request, this.tableReader());
    const query = planRequest(request, tables);
    const planned = { fields: describeFields(query.root.fields), notices: query.notices };
    if (settings.engine !== 'spark')
      return { stages: this.local.explain(query, tables, settings), ...planned };
    const { sparkSql } = await import('../../backends/spark/index.ts');
    return { stages: [], ...planned, sparkSql: sparkSql(query, tables) };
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
      const tables = await prepareTables(request, this.tableReader(controls.signal));
      const folder = options.folder ?? this.newFolder();
      const backend = settings.engine === 'spark' ? await this.sparkBackend() : this.local;
      let query: Query | undefined;
      const plan = (inputs: Execution['tables']) => (query = planRequest(request, inputs));
      const output = await backend.execute({ ...controls, tables, plan, settings, folder, drill });
      for (const notice of query?.notices ?? []) controls.emit({ type: 'notice', notice });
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
    this.machine.cache?.trim({ memoryBytes: 0, diskBytes: 0 });
  }

  cacheUsage(): CacheUsage {
    return this.machine.cache?.usage() ?? { memoryBytes: 0, diskBytes: 0 };
  }

  async close(): Promise<void> {
    await this.machine.pool.close();
    this.clearCache();
    rmSync(this.machine.scratchFolder, { recursive: true, force: true });
  }

  private newFolder(): string {
    return join(this.machine.scratchFolder, `folder-${++this.foldersMade}`);
  }

  private tableReader(signal?: AbortSignal): TableReader {
    const open: TableReader['open'] = (files, read) => this.open(files, read, undefined, signal);
    return {
      open,
      confirm: async (reading) => (await this.load(reading, { signal })).reading,
      reopenAsLines: async (reading) => {
        const key = columnKey(reading, 0);
        const lines =
          this.asLines.get(key) ??
          (await open(reading.files, { ...reading.options, format: 'lines' }));
        this.asLines.set(key, lines);
        return lines;
      },
    };
  }

  private async sparkBackend() {
    const { createSparkBackend } = await import('../../backends/spark/index.ts');
    const { trustScripts, limits, scratchFolder } = this.machine;
    const materialize: SparkHost['materialize'] = (table, signal) =>
      supervise({ signal }, limits.runSeconds, async (controls) => {
        const copy = {
          tables: { input: table },
          plan: wholeTable,
          settings: {},
          folder: this.newFolder(),
        };
        const { results, tables } = await this.local.execute({ ...controls, ...copy });
        return { table: tables.input!, stored: results.result, rows: results.result.rows };
      });
    return createSparkBackend(this.spark, { trustScripts, limits, scratchFolder, materialize });
  }
}
