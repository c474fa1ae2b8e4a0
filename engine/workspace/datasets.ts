import { createReadStream } from 'node:fs';
import {
  describeClusterPath,
  openHdfsFiles,
  previewClusterTable,
} from '../backends/spark/index.ts';
import type { InputFile } from '../formats/csv/index.ts';
import type { InputTable } from '../formats/index.ts';
import { openStoredTable, storedBytes, type StoredTable } from '../formats/stored/stored-table.ts';
import type { DatasetReference } from '../model/api/common.ts';
import type {
  Dataset,
  DatasetChanges,
  DatasetDetail,
  RunOrigin,
  Sample,
} from '../model/api/datasets.ts';
import { StagelightError } from '../model/errors.ts';
import { formatCompact } from '../model/figures.ts';
import type { ReadOptions } from '../model/reading.ts';
import type { ClusterPath } from '../model/spark.ts';
import type { LeftOut } from '../model/table-files.ts';
import { newId } from './data-folder.ts';
import { DatasetFiles, plainName, type IncomingFile } from './dataset-files.ts';
import { DatasetHolds } from './dataset-holds.ts';
import { DatasetLoader } from './dataset-loader.ts';
import { DatasetStore, hasFirstRules, NO_FINDINGS, type DatasetRecord } from './dataset-store.ts';
import { removeTree } from './disk.ts';
import { CSV_TYPE, fileStem, type Download } from './download.ts';
import type { Facilities } from './facilities.ts';
import { sampleInfo, sampleNames } from './gallery/index.ts';
import { pickRows } from './result-rows.ts';

const PREVIEW_ROWS = 100;

function newRecord(given: Pick<DatasetRecord, 'name' | 'source'> & Partial<DatasetRecord>) {
  const received = given.files !== undefined;
  const record: DatasetRecord = {
    id: newId(),
    createdAt: new Date().toISOString(),
    status: received ? 'loading' : 'receiving',
    received,
    files: [],
    fields: [],
    read: {},
    rules: 2,
    ...given,
  };
  return record;
}

function sampleFileName(sample: string, rows: number): string {
  const info = sampleInfo(sample);
  return info.fileName.replace(/(?=\.\w+$)/, rows === info.rows ? '' : `-${formatCompact(rows)}`);
}

/** The tables that jobs run on. Whatever creates one gives its id once a crash can no longer lose it. */
export class Datasets {
  private readonly store: DatasetStore;
  private readonly files: DatasetFiles;
  private readonly holds = new DatasetHolds();
  private readonly loader: DatasetLoader;

  constructor(private readonly facilities: Facilities) {
    this.store = new DatasetStore(facilities);
    this.files = new DatasetFiles(facilities);
    this.loader = new DatasetLoader(facilities, this.store, this.files, this.holds);
  }

  /** Takes up the loads that the last server left unfinished. */
  recover(): void {
    for (const record of this.store.list()) {
      if (record.status === 'receiving' || record.status === 'loading') this.loader.resume(record);
    }
  }

  list(): Dataset[] {
    return this.store.list().map((record) => this.summarize(record));
  }

  get(id: string): Dataset {
    return this.summarize(this.store.get(id));
  }

  has(id: string): boolean {
    return this.store.exists(id);
  }

  /** A sample that somebody renamed, or has read another way, is theirs like any other dataset. */
  reference(id: string): DatasetReference {
    const { name, source, read } = this.store.get(id);
    if (source.origin !== 'sample') return { id, name };
    const { sample, rows } = source;
    const untouched = name === sampleFileName(sample, rows) && Object.keys(read).length === 0;
    return untouched ? { id, name, sample: { id: sample, rows } } : { id, name };
  }

  /** What decides a dataset's rows, given its files. Nothing, if it has been deleted. */
  readingOf(id: string): Pick<DatasetRecord, 'read' | 'rules'> | undefined {
    if (!this.has(id)) return undefined;
    const { read, rules } = this.store.get(id);
    return { read, rules };
  }

  detail(id: string): DatasetDetail {
    const record = this.store.get(id);
    const { read, notUploaded } = record;
    const firstRules = hasFirstRules(record) || undefined;
    return { ...this.summarize(record), read, notUploaded, firstRules, ...this.store.findings(id) };
  }

  async upload(fileName: string, body: AsyncIterable<Uint8Array>, declaredBytes?: number) {
    const [id, name] = [newId(), plainName(fileName)];
    const files = await this.files.upload(id, name, body, declaredBytes);
    return this.add(newRecord({ id, name, files, source: { origin: 'upload' } }));
  }

  /** Several files as one table. If the upload is cut off, none of them is kept. */
  async uploadTable(
    name: string,
    incoming: AsyncIterable<IncomingFile>,
    notUploaded: () => LeftOut[],
  ) {
    const id = newId();
    const files = await this.files.uploadAll(id, incoming);
    const source = { origin: 'upload' } as const;
    return this.add(newRecord({ id, name, files, source, notUploaded: notUploaded() }));
  }

  /** Files of this machine as one table, read where they lie. For a workspace that ends with its command. */
  async attach(name: string, inputs: InputFile[], read: ReadOptions): Promise<string> {
    const id = newId();
    const files = await this.files.attach(id, inputs);
    return this.add(newRecord({ id, name, files, read, source: { origin: 'upload' } }));
  }

  async combine(name: string, ids: string[], replace: boolean): Promise<string> {
    const parts = ids.map((id) => this.store.get(id));
    const absent = parts.find((part) => part.files.length === 0);
    if (absent) {
      throw new StagelightError('conflict', `${absent.name} has no files here to combine.`);
    }
    const id = newId();
    const files = await this.files.share(id, parts).finally(this.hold(ids));
    const replaced = replace ? [...new Set(ids)].filter((part) => !this.holds.has(part)) : [];
    await this.add(newRecord({ id, name, files, source: { origin: 'upload' } }), replaced);
    await Promise.all(replaced.map((part) => this.discard(part)));
    return id;
  }

  async register({ name, ...path }: ClusterPath & { name?: string }): Promise<string> {
    const { spark } = this.facilities;
    const table = await describeClusterPath(spark, path);
    const preview = await previewClusterTable(spark, table, PREVIEW_ROWS);
    const record = newRecord({
      name: name ?? plainName(table.path),
      source: { origin: 'cluster', table },
      status: 'ready',
      files: [],
      fields: table.fields,
    });
    this.store.insert(record, { ...NO_FINDINGS, preview });
    return record.id;
  }

  /** A run's result as a dataset. It shares the result's files, which never change. */
  async keep(name: string, result: StoredTable, run: RunOrigin): Promise<string> {
    const { engine, folder, queue } = this.facilities;
    const { fields, rows } = result;
    const source = { origin: 'run', run, bytes: storedBytes(result) } as const;
    const record = newRecord({ name, source, status: 'ready', files: [], fields, rows });
    try {
      await this.files.keep(record.id, result.folder);
      const table = openStoredTable(folder.dataset(record.id));
      const preview = await pickRows(table, 0, PREVIEW_ROWS);
      const profile = await queue.run({ lane: 'interactive' }, () => engine.profile(table));
      this.store.insert(record, { ...NO_FINDINGS, preview, profile });
    } catch (error) {
      await this.discard(record.id);
      throw error;
    }
    return record.id;
  }

  async import(path: string, name = plainName(path)): Promise<string> {
    // A wrong path is refused now, and does not become a failed dataset.
    await openHdfsFiles(this.facilities.spark, path);
    return this.add(newRecord({ name, source: { origin: 'hdfs', path } }));
  }

  samples(): Sample[] {
    return sampleNames().map((id) => ({ id, ...sampleInfo(id) }));
  }

  /** The dataset of a sample at some size. It is generated only if there is none yet. */
  async sample(sample: string, size?: number): Promise<string> {
    const info = sampleInfo(sample);
    const rows = size ?? info.rows;
    const existing = this.store.list().find(({ source, status, read }) => {
      const same = source.origin === 'sample' && source.sample === sample && source.rows === rows;
      return same && status !== 'failed' && Object.keys(read).length === 0;
    });
    if (existing) return existing.id;
    const name = sampleFileName(sample, rows);
    return this.add(newRecord({ name, source: { origin: 'sample', sample, rows } }));
  }

  async update(id: string, { name, read, change, readAgain }: DatasetChanges) {
    const rereads = read ?? change ?? readAgain;
    if (rereads && this.store.get(id).source.origin === 'cluster') {
      const message = 'Spark reads this dataset. Register its path again to read it another way.';
      throw new StagelightError('invalid-request', message);
    }
    if (rereads) {
      this.refuseResult(id);
      await this.loader.reread(id, (record) => {
        const settings = Object.entries({ ...(read ?? record.read), ...change });
        const kept = settings.filter((entry): entry is [string, string] => entry[1] !== null);
        return { read: Object.fromEntries(kept), rules: readAgain ? 2 : record.rules };
      });
    }
    if (name !== undefined) this.store.update(id, { name });
    return this.detail(id);
  }

  async delete(id: string): Promise<void> {
    const { name } = this.store.get(id);
    if (this.holds.has(id)) {
      throw new StagelightError(
        'conflict',
        `${name} is in use by a run or a comparison. Wait for it to end, or cancel it.`,
      );
    }
    this.store.remove(id);
    await this.discard(id);
  }

  async deleteUnusedSamples(): Promise<void> {
    const unused = this.list().filter(({ id }) => this.reference(id).sample && !this.holds.has(id));
    await Promise.all(unused.map(({ id }) => this.delete(id)));
  }

  badRows(id: string): Download {
    const fileName = `${fileStem(this.store.get(id).name)}-bad-rows.csv`;
    return { fileName, contentType: CSV_TYPE, body: this.streamBadRows(id) };
  }

  /** Keeps datasets from being deleted until the returned function is called. */
  hold(ids: string[]): () => void {
    for (const id of ids) this.store.get(id);
    return this.holds.take(ids);
  }

  /** A dataset as the engine takes it. Waits until its files are there and opened. */
  async table(id: string, asLines = false): Promise<InputTable> {
    const { source } = this.store.get(id);
    if (source.origin === 'cluster') return source.table;
    if (source.origin === 'run')
      return { kind: 'stored', table: openStoredTable(this.facilities.folder.dataset(id)) };
    return { kind: 'text', reading: await this.loader.reading(id, asLines) };
  }

  /** Resolves once a dataset is ready or has failed; without an id, once all are. */
  settled(id?: string): Promise<void> {
    const { background } = this.loader;
    return id === undefined ? background.idle() : background.finished(id);
  }

  private async add(record: DatasetRecord, replaced?: string[]): Promise<string> {
    try {
      this.store.insert(record, NO_FINDINGS, replaced);
    } catch (error) {
      await this.discard(record.id);
      throw error;
    }
    this.loader.start(record.id);
    return record.id;
  }

  private refuseResult(id: string): void {
    const { name, source } = this.store.get(id);
    if (source.origin !== 'run') return;
    const message = `${name} is a run's result, and is not read from text. A query can change its columns.`;
    throw new StagelightError('invalid-request', message);
  }

  private async discard(id: string): Promise<void> {
    await this.loader.background.stop(id);
    await this.loader.forget(id);
    await removeTree(this.facilities.folder.dataset(id));
  }

  private async *streamBadRows(id: string): AsyncGenerator<Uint8Array> {
    const { engine, folder, queue } = this.facilities;
    if (this.store.get(id).source.origin === 'cluster') {
      throw new StagelightError('invalid-request', 'Spark reads this dataset, and skips no rows.');
    }
    this.refuseResult(id);
    const path = folder.temporary();
    try {
      const release = this.hold([id]);
      await this.loader
        .reading(id)
        .then((reading) =>
          queue.run({ lane: 'interactive' }, () => engine.writeBadRows(reading, path)),
        )
        .finally(release);
      yield* createReadStream(path);
    } finally {
      await removeTree(path);
    }
  }

  private summarize(stored: DatasetRecord): Dataset {
    const { source, received, read, rules, openLoads, notUploaded, ...record } = stored;
    const table = source.origin === 'cluster' ? source.table : undefined;
    return {
      ...record,
      origin: source.origin,
      sample: source.origin === 'sample' ? source.sample : undefined,
      cluster: table && { path: table.path, format: table.format },
      run: source.origin === 'run' ? source.run : undefined,
      bytes:
        source.origin === 'run'
          ? source.bytes
          : record.files.reduce((sum, file) => sum + file.bytes, 0),
      progress: record.status === 'ready' ? undefined : this.loader.progressOf(record.id),
    };
  }
}
