// A program's chunks on the cluster: rows of Parquet files, in a folder that lasts as long as the run.
import { randomUUID } from 'node:crypto';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { encodeArrow } from '../../../backends/spark/arrow/encode.ts';
import {
  arrowRows,
  createView,
  readFiles,
  sql,
  writeFiles,
} from '../../../backends/spark/connect/plans.ts';
import { childPath, sharedFolder } from '../../../backends/spark/data/paths.ts';
import { writeCopy } from '../../../backends/spark/data/staged-copy.ts';
import type { ClusterRun } from '../../../backends/spark/jobs/cluster-run.ts';
import { textLiteral } from '../../../backends/spark/sql/spelling.ts';
import { concatBatches } from '../../../columns/concat.ts';
import { batchOf, batchRows } from '../../../columns/values.ts';
import { storedBatches, storedBytes } from '../../../formats/stored/stored-table.ts';
import type { SqlField } from '../../../model/sql-type.ts';
import type { Sized } from '../runner.ts';
import { partsIn, spellParts } from './rows.ts';

/** The rows of one slot of one task, in a view. */
export interface Place {
  view: string;
  task: number;
  slot: number;
}

/** One that is still on this machine has `pieces`, and gets its place when a task first needs it. */
export interface ClusterChunk extends Sized {
  place?: Place;
  pieces?: () => Iterable<Uint8Array[]> | AsyncIterable<Uint8Array[]>;
}

/** A task, a slot, a sequence and the parts, under the names that staged copies have. */
const FIELDS: SqlField[] = (['integer', 'integer', 'integer', 'text'] as const).map((type, i) => ({
  name: `c${i}`,
  type,
}));
const SCHEMA = 'c0 BIGINT, c1 BIGINT, c2 BIGINT, c3 STRING';
/** Less than this goes along with a statement, and needs no file. */
const LEAST_FILE_BYTES = 2 ** 20;

export class ClusterChunks {
  private views = 0;

  private constructor(
    private readonly cluster: ClusterRun,
    private readonly folder: string,
  ) {}

  static async open(cluster: ClusterRun): Promise<ClusterChunks> {
    return new ClusterChunks(
      cluster,
      childPath(await cluster.staging.place(), `program-${randomUUID()}`),
    );
  }

  /** Gives a place to each chunk that has none. */
  async send(chunks: ClusterChunk[]): Promise<void> {
    const { cluster } = this;
    const unsent = [...new Set(chunks.filter(({ place }) => !place))];
    const view = this.newView();
    const types = FIELDS.map(({ type }) => type);
    async function* batches() {
      for (const [slot, chunk] of unsent.entries()) {
        let sequence = 0;
        for await (const parts of chunk.pieces!())
          yield batchOf(types, [[0, slot, sequence++, spellParts(parts)]]);
      }
    }
    try {
      const table = await cluster.store(`.${view}`, FIELDS, batches());
      if (storedBytes(table) < LEAST_FILE_BYTES) {
        const rows = encodeArrow(concatBatches([...storedBatches(table)]), FIELDS);
        await cluster.session.run(createView(view, arrowRows(rows)));
      } else {
        await writeCopy(cluster.session, table, this.pathOf(view), cluster.execution.signal);
        await this.openView(view);
      }
    } finally {
      await rm(join(cluster.execution.folder, `.${view}`), { recursive: true, force: true });
    }
    unsent.forEach((chunk, slot) => (chunk.place = { view, task: 0, slot }));
  }

  /** Stores a query's rows, and gives their view. `label` names its stages. */
  async write(query: string, label: string): Promise<string> {
    const view = this.newView();
    const plan = writeFiles(sql(query), { format: 'parquet', path: this.pathOf(view) });
    await this.cluster.session.run(plan, this.cluster.monitor.watch(label));
    await this.openView(view);
    return view;
  }

  /** The rows of one slot of some tasks, or of all, in order: each a task and its parts. */
  async read(view: string, slot: number, tasks?: number[]): Promise<[number, Buffer[]][]> {
    const which = tasks ? ` AND c0 IN (${tasks.join()})` : '';
    const query = sql(`SELECT c0, c2, c3 FROM ${view} WHERE c1 = ${slot}${which}`);
    const rows: [number, number, string | null][] = [];
    for await (const batch of this.cluster.batches(
      query,
      ['integer', 'integer', 'text'],
      'Fetch to the driver',
    ))
      for (const row of batchRows(batch)) rows.push(row as (typeof rows)[number]);
    return rows
      .sort((a, b) => a[0] - b[0] || a[1] - b[1])
      .map(([task, , parts]) => [task, partsIn(parts ?? '')]);
  }

  /** Spark cannot remove a folder, but it can empty one. */
  async close(): Promise<void> {
    const shared = sharedFolder(this.folder);
    if (shared) return rm(shared, { recursive: true, force: true });
    const statement = `INSERT OVERWRITE DIRECTORY ${textLiteral(this.folder)} USING text SELECT '' WHERE false`;
    await this.cluster.command(statement, 'Remove the shuffle files').catch(() => {});
  }

  private newView(): string {
    return `stagelight_chunks_${this.views++}`;
  }

  private pathOf(view: string): string {
    return childPath(this.folder, view);
  }

  private openView(view: string): Promise<void> {
    const files = readFiles({ format: 'parquet', path: this.pathOf(view) }, SCHEMA);
    return this.cluster.session.run(createView(view, files));
  }
}
