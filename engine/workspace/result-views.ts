import { mkdir } from 'node:fs/promises';
import { storedBytes, type StoredTable } from '../formats/stored/stored-table.ts';
import { parseJob } from '../jobs/index.ts';
import { untilAborted } from './background.ts';
import { removeTree } from './disk.ts';
import type { Facilities } from './facilities.ts';
import type { ResultQuery } from './result-query.ts';

const MOST_VIEWS = 64;
/** Past this, views that nobody is reading go, the latest one aside. */
const MOST_BYTES = 4 * 2 ** 30;

interface View {
  source: string;
  folder: string;
  table: Promise<StoredTable>;
  /** Unknown until the query has ended. */
  bytes?: number;
  controller: AbortController;
  readers: number;
}

/** The answers of queries over results, kept on disk so that paging through one queries once. */
export class ResultViews {
  /** The least recently used comes first. */
  private readonly views = new Map<string, View>();

  constructor(private readonly facilities: Facilities) {}

  /** Has `use` read the query's answer. A query that everyone has stopped waiting for is cancelled. */
  async read<Result>(
    table: StoredTable,
    query: ResultQuery,
    signal: AbortSignal,
    use: (view: StoredTable) => Promise<Result>,
  ): Promise<Result> {
    const view = this.take(table, query);
    try {
      return await use(await untilAborted(view.table, signal));
    } finally {
      await this.release(view);
    }
  }

  /** As `read`, for an answer that is used bit by bit. */
  async *stream<Chunk>(
    table: StoredTable,
    query: ResultQuery,
    signal: AbortSignal,
    use: (view: StoredTable) => AsyncIterable<Chunk>,
  ): AsyncGenerator<Chunk> {
    const view = this.take(table, query);
    try {
      yield* use(await untilAborted(view.table, signal));
    } finally {
      await this.release(view);
    }
  }

  /** Drops the views of results under a folder, or all; but none that is being read. */
  clear(folder = ''): Promise<void> {
    return this.drop(({ source }) => source.startsWith(folder));
  }

  private take(table: StoredTable, query: ResultQuery): View {
    const key = JSON.stringify([table.folder, query]);
    const view = this.views.get(key) ?? this.create(table, query);
    this.views.delete(key);
    this.views.set(key, view);
    view.readers++;
    return view;
  }

  private release(view: View): Promise<void> {
    view.readers--;
    return this.drop((one) => one.bytes === undefined || (one !== view && this.isFull()));
  }

  private isFull(): boolean {
    const bytes = [...this.views.values()].reduce((sum, view) => sum + (view.bytes ?? 0), 0);
    return this.views.size > MOST_VIEWS || bytes > MOST_BYTES;
  }

  private async drop(unwanted: (view: View) => boolean): Promise<void> {
    const removals = [];
    for (const [key, view] of this.views) {
      if (view.readers > 0 || !unwanted(view)) continue;
      this.views.delete(key);
      view.controller.abort();
      removals.push(Promise.allSettled([view.table]).then(() => removeTree(view.folder)));
    }
    await Promise.all(removals);
  }

  private create(source: StoredTable, query: ResultQuery): View {
    const controller = new AbortController();
    const folder = this.facilities.folder.temporary();
    const table = this.run(source, query, folder, controller.signal).then((answer) => {
      view.bytes = storedBytes(answer);
      return answer;
    });
    const view: View = { source: source.folder, folder, table, controller, readers: 0 };
    return view;
  }

  private run(source: StoredTable, query: ResultQuery, folder: string, signal: AbortSignal) {
    const { engine, queue } = this.facilities;
    // A value may have been bound for a column that the result turned out not to have.
    const used = new Set(query.sql.match(/(?<=:)\w+/g));
    const entries = Object.entries(query.params).filter(([name]) => used.has(name));
    const declared = Object.fromEntries(entries.map(([name, { type }]) => [name, { type }]));
    const params = Object.fromEntries(entries.map(([name, { value }]) => [name, value]));
    const fields = source.fields.map((field, column) => ({ ...field, name: `c${column}` }));

    return queue.run({ lane: 'interactive', signal }, async () => {
      const job = parseJob(`/*---\nparams: ${JSON.stringify(declared)}\n---*/\n${query.sql}`);
      const tables = { input: { kind: 'stored', table: { ...source, fields } } } as const;
      await mkdir(folder);
      return (await engine.run({ job, tables, params }, { folder, signal })).results.result;
    });
  }
}
