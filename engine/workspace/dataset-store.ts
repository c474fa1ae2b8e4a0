import type { Reading } from '../formats/files.ts';
import type { Dataset, DatasetDetail, RunOrigin } from '../model/api/datasets.ts';
import { StagelightError } from '../model/errors.ts';
import type { ReadOptions } from '../model/reading.ts';
import type { ClusterTable } from '../model/spark.ts';
import type { LeftOut } from '../model/table-files.ts';
import { buildStamp } from './build-stamp.ts';
import type { Facilities } from './facilities.ts';

export type DatasetSource =
  | { origin: 'upload' }
  | { origin: 'sample'; sample: string; rows: number }
  | { origin: 'hdfs'; path: string }
  | { origin: 'run'; run: RunOrigin; bytes: number }
  | { origin: 'cluster'; table: ClusterTable };

export interface DatasetRecord extends Pick<
  Dataset,
  'id' | 'name' | 'createdAt' | 'files' | 'status' | 'error' | 'fields' | 'rows'
> {
  source: DatasetSource;
  /** Its files are whole and on disk. */
  received: boolean;
  read: ReadOptions;
  /** Absent in what the first release stored, which goes on being read by its guesses. */
  rules?: 2;
  /** The loads that began since one last ended. At a start, each ended with the process. */
  openLoads?: number;
  /** The files of its folder that were not uploaded. */
  notUploaded?: LeftOut[];
}

/** Whether it was read by the first release, and has to keep the columns and types found then. */
export function hasFirstRules({ rules, fields, source }: DatasetRecord): boolean {
  const isOwnFile = source.origin === 'upload' || source.origin === 'hdfs';
  return rules === undefined && fields.length > 0 && isOwnFile;
}

/** What reading a dataset showed. It is large, so lists leave it out. */
export type Findings = Pick<DatasetDetail, 'reading' | 'preview' | 'notices' | 'profile'>;

export const NO_FINDINGS: Findings = { preview: [], notices: [], profile: [] };

/** The datasets' rows in the catalogue. */
export class DatasetStore {
  private readonly catalogue;
  /** A reading holds absolute paths and the reader's own structures, so it is only a cache. */
  private readonly stamp: string;

  constructor({ catalogue, folder }: Facilities) {
    this.catalogue = catalogue;
    this.stamp = `${buildStamp()} ${folder.root}`;
  }

  list(): DatasetRecord[] {
    return this.catalogue
      .all<{ record: string }>('SELECT record FROM datasets ORDER BY rowid DESC')
      .map(({ record }) => JSON.parse(record) as DatasetRecord);
  }

  get(id: string): DatasetRecord {
    return this.column(id, 'record') as DatasetRecord;
  }

  exists(id: string): boolean {
    return this.catalogue.get('SELECT 1 FROM datasets WHERE id = ?', id) !== undefined;
  }

  findings(id: string): Findings {
    return this.column(id, 'findings') as Findings;
  }

  savedReading(id: string): Reading | undefined {
    const saved = this.column(id, 'saved_reading') as { stamp: string; reading: Reading } | null;
    return saved?.stamp === this.stamp ? saved.reading : undefined;
  }

  /** Adds a dataset, and in the same transaction deletes those that it replaces. */
  insert(record: DatasetRecord, findings = NO_FINDINGS, replaced: string[] = []): void {
    this.catalogue.atomically(() => {
      this.catalogue.run(
        'INSERT INTO datasets (id, record, findings) VALUES (?, ?, ?)',
        record.id,
        JSON.stringify(record),
        JSON.stringify(findings),
      );
      for (const id of replaced) this.remove(id);
    });
  }

  update(id: string, changes: Partial<DatasetRecord>): void {
    const record = JSON.stringify({ ...this.get(id), ...changes });
    this.catalogue.run('UPDATE datasets SET record = ? WHERE id = ?', record, id);
  }

  /** Replaces all that follows from reading the dataset. */
  updateReading(id: string, changes: Partial<DatasetRecord>, found: Findings, reading?: Reading) {
    this.catalogue.run(
      'UPDATE datasets SET record = ?, findings = ?, saved_reading = ? WHERE id = ?',
      JSON.stringify({ ...this.get(id), ...changes }),
      JSON.stringify(found),
      reading ? JSON.stringify({ stamp: this.stamp, reading }) : null,
      id,
    );
  }

  remove(id: string): void {
    this.catalogue.run('DELETE FROM datasets WHERE id = ?', id);
  }

  private column(id: string, name: 'record' | 'findings' | 'saved_reading'): unknown {
    const sql = `SELECT ${name} AS json FROM datasets WHERE id = ?`;
    const row = this.catalogue.get<{ json: string | null }>(sql, id);
    if (row) return JSON.parse(row.json ?? 'null');
    throw new StagelightError(
      'not-found',
      `There is no dataset "${id}". It may have been deleted.`,
    );
  }
}
