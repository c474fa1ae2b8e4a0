import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { InputTable } from '../formats/index.ts';
import { openStoredTable, storedBytes } from '../formats/stored/stored-table.ts';
import { readsLines } from '../jobs/index.ts';
import type { JobRequest } from '../jobs/runner/engine.ts';
import type { Invocation } from '../model/api/jobs.ts';
import type { RunEntry } from '../model/api/runs.ts';
import { StagelightError } from '../model/errors.ts';
import { isProgram, type Job } from '../model/job.ts';
import type { RunSettings } from '../model/run-settings.ts';
import { untilAborted } from './background.ts';
import type { Datasets } from './datasets.ts';
import type { Facilities } from './facilities.ts';
import { UNTITLED, type Jobs } from './jobs.ts';
import { laneOf, type Lane } from './queue.ts';

/** A job with all that it runs on: enough to run it now, or again later. */
export interface Order extends Pick<
  RunEntry,
  'name' | 'job' | 'notebook' | 'kind' | 'inputs' | 'settings' | 'firstRows'
> {
  source: string;
  fileName?: string;
  params: Record<string, unknown>;
  columns: Record<string, string>;
}

export type OrderRequest = Invocation & RunSettings & { name?: string; firstRows?: number };

export interface Prepared extends JobRequest {
  tables: Record<string, InputTable>;
}

/** How long a request waits for a dataset's columns, in order to refuse a mistake at once. */
const PATIENCE_MS = 2000;

export function datasetIds({ inputs }: Pick<Order, 'inputs'>): string[] {
  return Object.values(inputs).flatMap(({ id, result }) => (result === undefined ? id : []));
}

export function laneFor({ tables, settings }: Prepared): Lane {
  if (settings?.engine === 'spark') return 'cluster';
  const sizes = Object.values(tables).map((one) =>
    one.kind === 'text' ? one.reading.bytes : one.kind === 'stored' ? storedBytes(one.table) : 0,
  );
  return laneOf(sizes.reduce((sum, bytes) => sum + bytes, 0));
}

/** Turns what a request names into what the engine takes. */
export class Invocations {
  constructor(
    private readonly facilities: Facilities,
    private readonly datasets: Datasets,
    private readonly jobs: Jobs,
  ) {}

  jobOf({ job: id, sql, source }: Invocation): { job: Job; name: string; fileName?: string } {
    if (sql !== undefined && (id ?? source) !== undefined) {
      throw new StagelightError('invalid-request', 'Give `sql` or a job, but not both.');
    }
    const origin = id === undefined ? undefined : this.jobs.find(id);
    const text = source ?? sql;
    if (text === undefined) {
      if (origin) return { ...origin.summary, job: origin.job };
      throw new StagelightError(
        'invalid-request',
        'Say what to run, with `job`, `sql` or `source`.',
      );
    }
    // Only its file's name may tell that a job is in Python.
    const fileName = text === origin?.job.source ? origin.summary.fileName : undefined;
    const job = this.jobs.parse(text, fileName);
    return { job, fileName, name: origin?.summary.name ?? job.header.title ?? UNTITLED[job.kind] };
  }

  async inputsOf({ inputs, sample }: Invocation, job: Job): Promise<Order['inputs']> {
    const ids = { ...inputs };
    if (sample) {
      if (job.header.sample === undefined) {
        throw new StagelightError('invalid-request', 'This job has no sample. Choose a dataset.');
      }
      ids.input = await this.datasets.sample(job.header.sample);
    }
    return Object.fromEntries(
      Object.entries(ids).map(([table, id]) => [table, this.datasets.reference(id)]),
    );
  }

  /** An earlier order, to be carried out again. Samples that were deleted since are generated anew. */
  async renew(order: Order): Promise<Order> {
    const inputs: Order['inputs'] = {};
    for (const [table, input] of Object.entries(order.inputs)) {
      const { id, name, sample, result } = input;
      if (result !== undefined) inputs[table] = input;
      else if (this.datasets.has(id)) inputs[table] = this.datasets.reference(id);
      else if (sample)
        inputs[table] = this.datasets.reference(await this.datasets.sample(sample.id, sample.rows));
      else {
        const message = `The dataset “${name}” has been deleted. Edit the job to run it on another.`;
        throw new StagelightError('not-found', message);
      }
    }
    // A drill was for that one run.
    const { killWorkerAfter, ...settings } = order.settings;
    return { ...order, inputs, settings };
  }

  async order(request: OrderRequest): Promise<Order> {
    const {
      job: id,
      sql,
      source,
      inputs,
      sample,
      args,
      params,
      columns,
      name,
      firstRows,
      ...settings
    } = request;
    const found = this.jobOf(request);
    if (args && !isProgram(found.job.kind))
      throw new StagelightError('invalid-request', 'Only a program takes `args`. Use `params`.');
    return {
      name: name ?? found.name,
      job: id,
      kind: found.job.kind,
      source: found.job.source,
      fileName: found.fileName,
      inputs: await this.inputsOf(request, found.job),
      params: args ? { ...params, args } : params,
      columns,
      settings,
      firstRows,
    };
  }

  /** Waits until every dataset is opened, which can take as long as generating or unpacking it. */
  async prepare({ source, fileName, inputs, params, columns, settings }: Order): Promise<Prepared> {
    const job = this.jobs.parse(source, fileName);
    const tables = await Promise.all(
      Object.entries(inputs).map(async ([table, { id, name, result }]) => {
        if (result !== undefined) return [table, this.cellResult(id, name, result)] as const;
        const asLines = table === 'input' && readsLines(job, columns);
        return [table, await this.datasets.table(id, asLines)] as const;
      }),
    );
    return { job, tables: Object.fromEntries(tables), params, columns, settings };
  }

  /** The same request on the first rows of each table, which are copied into `folder`. */
  async onFirstRows(
    request: Prepared,
    rows: number,
    folder: string,
    signal: AbortSignal,
  ): Promise<Prepared> {
    const job = this.jobs.parse(`SELECT * FROM input LIMIT ${rows}`);
    const settings = { engine: request.settings?.engine };
    const tables: Prepared['tables'] = {};
    for (const [i, [name, input]] of Object.entries(request.tables).entries()) {
      const options = { folder: join(folder, String(i)), signal };
      await mkdir(options.folder, { recursive: true });
      const { results } = await this.facilities.engine.run(
        { job, tables: { input }, settings },
        options,
      );
      tables[name] = { kind: 'stored', table: results.result };
    }
    return { ...request, tables };
  }

  /** As `prepare`, but gives nothing if that takes long. */
  async prepareSoon(order: Order): Promise<Prepared | undefined> {
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(), PATIENCE_MS);
    try {
      return await untilAborted(this.prepare(order), patience.signal);
    } catch (error) {
      if (error === patience.signal.reason) return undefined;
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }

  /** Refuses an order that cannot be planned. Any other fault shows when it runs. */
  async vet(order: Order): Promise<void> {
    const request = await this.prepareSoon(order);
    if (request) await this.facilities.engine.explain(request);
  }

  private cellResult(run: string, cell: string, result: string): InputTable {
    const folder = join(this.facilities.folder.results(run), result);
    if (existsSync(folder)) return { kind: 'stored', table: openStoredTable(folder) };
    const message = `The cell “${cell}” has run again since, or gave no ${result}. Run this from its notebook.`;
    throw new StagelightError('conflict', message);
  }
}
