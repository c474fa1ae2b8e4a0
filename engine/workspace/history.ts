import type { HistoryQuery, RunEntry } from '../model/api/runs.ts';
import { reportError, StagelightError, type ErrorReport } from '../model/errors.ts';
import { formatCount } from '../model/figures.ts';
import type { RunStatus } from '../model/run-state/types.ts';
import { searchText } from '../model/search-text.ts';
import { Background } from './background.ts';
import type { Catalogue } from './catalogue.ts';
import type { Facilities } from './facilities.ts';
import type { Order } from './invocations.ts';
import { describeMachine } from './machine.ts';

type Entry = Omit<RunEntry, 'engine' | 'sandboxed'>;
type Detail = Pick<Order, 'source' | 'fileName' | 'params' | 'columns'>;

export interface Ending {
  status: Exclude<RunStatus, 'queued' | 'running'>;
  error?: ErrorReport;
}

/** A notebook's outputs are shown there, and last for as long as it shows them. */
const LISTED = `entry ->> 'notebook' IS NULL`;

const FILTERED = `${LISTED}
  AND (:status IS NULL OR status = :status)
  AND (:job IS NULL OR entry ->> 'job' = :job)
  AND (:dataset IS NULL OR EXISTS (
    SELECT 1 FROM json_each(entry, '$.inputs') WHERE value ->> 'id' = :dataset))
  AND (:search IS NULL OR instr(search_text, :folded)
    OR (:inSource AND instr(lower(detail ->> 'source'), lower(:search))))`;

function searchTextOf({ name, inputs }: Pick<Entry, 'name' | 'inputs'>): string {
  return searchText([name, ...Object.values(inputs).map((input) => input.name)].join('\n'));
}

/** Runs and comparisons together. */
export function countByStatus(catalogue: Catalogue, status: RunStatus): number {
  const sql = `SELECT (SELECT count(*) FROM runs WHERE status = :status)
    + (SELECT count(*) FROM comparisons WHERE status = :status) AS count`;
  return catalogue.get<{ count: number }>(sql, { status })!.count;
}

/**
 * The runs, or the comparisons: their rows in the catalogue, and the work of those that have not
 * ended. Lists read only a row's small entry; its detail holds the source and the outcome.
 */
export class History<E extends Entry, D extends Detail> {
  readonly background: Background;
  private readonly catalogue: Catalogue;
  /** Endings that could not be written, as on a full disk. After a restart they are interrupted. */
  private readonly unsaved = new Map<string, Ending>();

  constructor(
    private readonly facilities: Facilities,
    private readonly table: 'runs' | 'comparisons',
  ) {
    this.catalogue = facilities.catalogue;
    this.background = new Background(facilities.closing);
    // Format 1 kept no text to search.
    this.catalogue.atomically(() => {
      for (const id of this.ids('search_text IS NULL')) this.update(id, {});
    });
  }

  list({ status, job, dataset, search, inSource, offset, limit }: HistoryQuery): E[] {
    const sql = `SELECT entry FROM ${this.table} WHERE ${FILTERED}
      ORDER BY rowid DESC LIMIT :limit OFFSET :offset`;
    const filters = { status: status ?? null, job: job ?? null, dataset: dataset ?? null };
    const sought = {
      search: search ?? null,
      folded: searchText(search ?? ''),
      inSource: inSource ? 1 : 0,
    };
    return this.catalogue
      .all<{ entry: string }>(sql, { ...filters, ...sought, offset, limit })
      .map((row) => this.entryOf(row));
  }

  has(id: string): boolean {
    return this.ids('id = ?', id).length > 0;
  }

  get(id: string): { entry: E; detail: D } {
    const sql = `SELECT entry, detail FROM ${this.table} WHERE id = ?`;
    const row = this.catalogue.get<{ entry: string; detail: string }>(sql, id);
    if (row) return { entry: this.entryOf(row), detail: JSON.parse(row.detail) as D };
    const noun = this.table === 'runs' ? 'run' : 'comparison';
    throw new StagelightError(
      'not-found',
      `There is no ${noun} "${id}". It may have been deleted.`,
    );
  }

  order(id: string): Order {
    const { entry, detail } = this.get(id);
    const { name, job, kind, inputs, settings, firstRows } = entry;
    const { source, fileName, params, columns } = detail;
    return { name, job, kind, inputs, settings, firstRows, source, fileName, params, columns };
  }

  unfinished(): string[] {
    return this.ids(`status IN ('queued', 'running')`);
  }

  endedBefore(moment: string): string[] {
    const ended = `${LISTED} AND status NOT IN ('queued', 'running') AND entry ->> 'createdAt' < ?`;
    return this.ids(ended, new Date(moment).toISOString());
  }

  /** Records an order as queued, unless the queue is full. */
  insert(id: string, order: Order, extra: Omit<E, keyof Entry>, more: Omit<D, keyof Detail>): void {
    const { closing, engine } = this.facilities;
    closing.throwIfAborted();
    if (countByStatus(this.catalogue, 'queued') >= engine.limits.queueLength) {
      const most = formatCount(engine.limits.queueLength);
      const message = `The queue is full, at its limit of ${most}. Try again when a run has ended.`;
      throw new StagelightError('limit-exceeded', message);
    }
    const { source, fileName, params, columns, ...shown } = order;
    const entry = { id, ...shown, ...extra, status: 'queued', createdAt: new Date().toISOString() };
    this.catalogue.run(
      `INSERT INTO ${this.table} (id, status, entry, detail, search_text) VALUES (?, 'queued', ?, ?, ?)`,
      id,
      JSON.stringify(entry),
      JSON.stringify({ source, fileName, params, columns, machine: describeMachine(), ...more }),
      searchTextOf(order),
    );
  }

  rename(id: string, name: string): void {
    this.update(id, { name });
  }

  begin(id: string): void {
    this.update(id, { status: 'running', startedAt: new Date().toISOString() });
  }

  finish(id: string, ending: Ending & Partial<Omit<E, 'status'>>, detail: Partial<D> = {}): void {
    try {
      this.update(id, ending, detail);
    } catch (error) {
      this.unsaved.set(id, { status: 'failed', error: reportError(error) });
    }
  }

  /** How work ended that threw `error`. */
  endingOf(error: unknown, signal: AbortSignal): Ending {
    const { closing } = this.facilities;
    if (signal.aborted && signal.reason === closing.reason) return { status: 'interrupted' };
    const report = reportError(signal.aborted ? signal.reason : error);
    return report.code === 'cancelled'
      ? { status: 'cancelled' }
      : { status: 'failed', error: report };
  }

  async cancel(id: string): Promise<void> {
    this.get(id);
    await this.background.stop(id);
  }

  /** Deletes the rows of ended work, in one transaction. */
  remove(ids: string[]): void {
    this.catalogue.atomically(() => {
      for (const id of ids) this.catalogue.run(`DELETE FROM ${this.table} WHERE id = ?`, id);
    });
    for (const id of ids) this.unsaved.delete(id);
  }

  private update(id: string, changes: Partial<Entry>, more: Partial<D> = {}): void {
    const { entry, detail } = this.get(id);
    this.catalogue.run(
      `UPDATE ${this.table} SET status = ?, entry = ?, detail = ?, search_text = ? WHERE id = ?`,
      changes.status ?? entry.status,
      JSON.stringify({ ...entry, ...changes }),
      JSON.stringify({ ...detail, ...more }),
      searchTextOf({ ...entry, ...changes }),
      id,
    );
  }

  private ids(condition: string, ...values: string[]): string[] {
    const sql = `SELECT id FROM ${this.table} WHERE ${condition}`;
    return this.catalogue.all<{ id: string }>(sql, ...values).map(({ id }) => id);
  }

  private entryOf(row: { entry: string }): E {
    const entry = JSON.parse(row.entry) as E;
    return { ...entry, ...this.unsaved.get(entry.id) };
  }
}
