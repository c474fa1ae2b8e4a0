import type { DatabaseSyncInstance, StatementSyncInstance } from '@photostructure/sqlite';
import { StagelightError } from '../model/errors.ts';
import type { DataFolder } from './data-folder.ts';
import { FORMAT_VERSION, MIGRATIONS } from './migrations.ts';

type Database = DatabaseSyncInstance;
type Statement = StatementSyncInstance;
type Bound = string | number | null | Record<string, string | number | null>;

/** A transaction, or a part of the one that is under way. */
function atomically(database: Database, writes: () => void): void {
  const isOutermost = !database.isTransaction;
  database.exec(isOutermost ? 'BEGIN EXCLUSIVE' : 'SAVEPOINT part');
  try {
    writes();
    database.exec(isOutermost ? 'COMMIT' : 'RELEASE part');
  } catch (error) {
    // On a full disk SQLite has rolled back by itself.
    if (database.isTransaction) {
      database.exec(isOutermost ? 'ROLLBACK' : 'ROLLBACK TO part; RELEASE part');
    }
    throw error;
  }
}

function migrate(database: Database, folder: DataFolder): void {
  const { user_version: version } = database.prepare('PRAGMA user_version').get() as {
    user_version: number;
  };
  if (version > FORMAT_VERSION) {
    throw new StagelightError(
      'conflict',
      `The data folder ${folder.root} has format version ${version}, and this Stagelight reads ` +
        `up to version ${FORMAT_VERSION}. Upgrade Stagelight, or choose another folder with --data.`,
    );
  }
  database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL');
  atomically(database, () => {
    for (const migration of MIGRATIONS.slice(version)) database.exec(migration);
    database.exec(`PRAGMA user_version = ${FORMAT_VERSION}`);
  });
}

/**
 * A connection lives on until its statements have been collected, and with it the lock. So the log
 * is folded into the database and the lock given up first.
 */
function release(database: Database): void {
  try {
    database.exec('PRAGMA journal_mode = DELETE');
  } catch {
    // On a full disk the log stays, and the next start reads it.
  }
  unlock(database);
}

function unlock(database: Database): void {
  try {
    // The lock goes with the next read.
    database.exec('PRAGMA locking_mode = NORMAL; PRAGMA user_version');
  } catch {
    // What cannot be read was never locked.
  }
  database.close();
}

function explain(error: unknown, folder: DataFolder): unknown {
  const { sqliteCodeName: code = '' } = error as { sqliteCodeName?: string };
  if (code.startsWith('SQLITE_BUSY')) {
    return new StagelightError(
      'conflict',
      `Another Stagelight server is already using the data folder ${folder.root}. ` +
        'Stop it, or choose another folder with --data.',
    );
  }
  if (!/^SQLITE_(NOTADB|CORRUPT|CANTOPEN|READONLY)/.test(code)) return error;
  return new StagelightError(
    'invalid-input',
    `The catalogue ${folder.catalogue} cannot be opened: ${(error as Error).message}.`,
  );
}

/** The SQLite database of a data folder. A write that has returned is on disk. */
export class Catalogue {
  private readonly statements = new Map<string, Statement>();

  private constructor(private readonly database: Database) {}

  static async open(folder: DataFolder): Promise<Catalogue> {
    const { DatabaseSync } = await import('@photostructure/sqlite');
    let database: Database | undefined;
    try {
      database = new DatabaseSync(folder.catalogue, { timeout: 0 });
      // This is also the folder's lock. The system frees it however the process ends.
      database.exec('PRAGMA locking_mode = EXCLUSIVE; PRAGMA cache_size = -2000');
      migrate(database, folder);
      return new Catalogue(database);
    } catch (error) {
      if (database) unlock(database);
      throw explain(error, folder);
    }
  }

  get<Row>(sql: string, ...values: Bound[]): Row | undefined {
    return this.prepare(sql).get(...values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: Bound[]): Row[] {
    return this.prepare(sql).all(...values) as Row[];
  }

  run(sql: string, ...values: Bound[]): void {
    this.prepare(sql).run(...values);
  }

  atomically(writes: () => void): void {
    atomically(this.database, writes);
  }

  ids(table: 'datasets' | 'runs'): Set<string> {
    return new Set(this.all<{ id: string }>(`SELECT id FROM ${table}`).map(({ id }) => id));
  }

  close(): void {
    if (this.database.isOpen) release(this.database);
  }

  private prepare(sql: string): Statement {
    if (!this.database.isOpen) throw new StagelightError('unavailable', 'The server is stopping.');
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.database.prepare(sql)));
    return statement;
  }
}
