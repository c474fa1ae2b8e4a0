import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { keyOfColumn, type Reading } from '../../../formats/files.ts';
import { tableFields, type InputTable } from '../../../formats/index.ts';
import { StagelightError } from '../../../model/errors.ts';
import type { Notice } from '../../../model/notice.ts';
import type { ClusterTable } from '../../../model/spark.ts';
import { createView } from '../connect/plans.ts';
import type { SparkSession } from '../connect/session.ts';
import type { SparkHost } from '../host.ts';
import type { Cluster } from '../settings.ts';
import { viewsOf } from '../sql/views.ts';
import { atPath, childPath, normalizePath, sharedFolder } from './paths.ts';
import { readCopy, writeCopy } from './staged-copy.ts';

type LocalTable = Exclude<InputTable, ClusterTable>;

/** Written once a copy is whole, so that any later process can use it without reading the table. */
interface StagingRecord {
  path: string;
  /** As it was confirmed, which may differ from the guess that the record is filed under. */
  reading?: Reading;
  notices: Notice[];
}

const UNUSED_DAYS = 7;

async function identityOf(table: LocalTable): Promise<unknown> {
  if (table.kind === 'stored') return [table.table, (await stat(table.table.folder)).mtimeMs];
  if (table.kind !== 'text') return table;
  const { reading, fraction } = table;
  const columns = reading.fields.map((field, i) => [field, keyOfColumn(reading, i)]);
  return [columns, reading.options, reading.files, fraction];
}

function readRecord(file: string): Promise<StagingRecord | undefined> {
  return readFile(file, 'utf8')
    .then((text) => JSON.parse(text) as StagingRecord)
    .catch(() => undefined);
}

/** Removes the shared copies that no run has used for days. Spark offers no way to remove others. */
async function removeUnused(records: string): Promise<void> {
  for (const name of await readdir(records)) {
    const file = join(records, name);
    const usedAt = (await stat(file).catch(() => undefined))?.mtimeMs ?? Infinity;
    if (Date.now() - usedAt < UNUSED_DAYS * 86_400_000) continue;
    const folder = sharedFolder((await readRecord(file))?.path ?? '');
    if (!folder) continue;
    await rm(folder, { recursive: true, force: true });
    await rm(file, { force: true });
  }
}

/** Gives the cluster a Parquet copy of each table on this machine, once. */
export class Staging {
  constructor(
    private readonly session: SparkSession,
    private readonly cluster: Cluster,
    private readonly host: SparkHost,
    private readonly signal: AbortSignal,
  ) {}

  /** Makes the table the view `viewName`, and gives it as it was finally read. */
  async stage(table: LocalTable, viewName: string) {
    const { stagingRecords, address } = this.cluster;
    const place = await this.place();
    const identity = JSON.stringify([address.url, place, await identityOf(table)]);
    const key = createHash('sha256').update(identity).digest('hex').slice(0, 24);
    const file = join(stagingRecords, `${key}.json`);

    const known = await readRecord(file);
    if (known) {
      try {
        const staged = await this.open(known, table, viewName);
        await utimes(file, new Date(), new Date());
        return { ...staged, wasCopied: false };
      } catch (error) {
        if (!(error instanceof StagelightError && error.code === 'not-found')) throw error;
      }
    }

    // A folder of its own, as another process may be staging the same table.
    const record = await this.copy(table, childPath(place, `${key}-${randomUUID().slice(0, 8)}`));
    await mkdir(stagingRecords, { recursive: true, mode: 0o700 });
    const draft = `${file}.${randomUUID()}`;
    await writeFile(draft, JSON.stringify(record));
    await rename(draft, file);
    await removeUnused(stagingRecords);
    return { ...(await this.open(record, table, viewName)), wasCopied: true };
  }

  /** The cluster folder that holds the copies. */
  async place(): Promise<string> {
    if (this.cluster.staging) return normalizePath(this.cluster.staging);
    // Every executor reaches the warehouse. This machine may not, whatever the path looks like.
    const warehouse = (await this.session.setting('spark.sql.warehouse.dir')) ?? '';
    return childPath(warehouse.replace(/^file:\/+/, 'file:/'), 'stagelight-staging');
  }

  private async copy(table: LocalTable, path: string): Promise<StagingRecord> {
    const { session, signal } = this;
    if (table.kind === 'stored') {
      await writeCopy(session, table.table, path, signal);
      return { path, notices: [] };
    }
    const { table: confirmed, stored, notices } = await this.host.materialize(table, signal);
    try {
      await writeCopy(session, stored, path, signal);
    } finally {
      await rm(stored.folder, { recursive: true, force: true });
    }
    return { path, notices, ...(confirmed.kind === 'text' && { reading: confirmed.reading }) };
  }

  private async open({ path, reading, notices }: StagingRecord, given: LocalTable, name: string) {
    const table = given.kind === 'text' && reading ? { ...given, reading } : given;
    const files = readCopy(path, tableFields(table), viewsOf({ table }).table!);
    await atPath(path, this.session.run(createView(name, files)));
    return { table, notices };
  }
}
