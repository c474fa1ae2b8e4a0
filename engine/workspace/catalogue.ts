import type { Database, Statement } from 'better-sqlite3';
import { StagelightError } from '../model/errors.ts';
import type { DataFolder } from './data-folder.ts';
import { FORMAT_VERSION, MIGRATIONS } from './migrations.ts';

type Bound = string | number | null | Record<string, string | number | null>;

function migrate(database: Database, folder: DataFolder): void {
  const version = database.pragma('user_version', { simple: true }) as number;
  if (version > FORMAT_VERSION) {
    throw new StagelightError(
      'conflict',
      `The data folder ${folder.root} has format version ${version}, and this Stagelight reads ` +
        `up to version ${FORMAT_VERSION}. Upgrade Stagelight, or choose another folder with --data.`,
    );
  }
  database.pragma('journal_mode = WAL');
  database.pragma('synchronous = FULL');
  database
    .transaction(() => {
      for (const migration of MIGRATIONS.slice(version)) database.exec(migration);
      database.pragma(`user_version = ${FORMAT_VERSION}`);
    })
    .exclusive();
}

function explain(error: unknown, folder: DataFolder): unknown {
  const { code = '' } = error as { code?: string };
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
    const { default: Sqlite } = await import('better-sqlite3');
    let database: Database | undefined;
    try {
      database = new Sqlite(folder.catalogue, { timeout: 0 });
      // This is also the folder's lock. The system frees it however the process ends.
      database.pragma('locking_mode = EXCLUSIVE');
      database.pragma('cache_size = -2000');
      migrate(database, folder);
      return new Catalogue(database);
    } catch (error) {
      database?.close();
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
    this.database.transaction(writes)();
  }

  ids(table: 'datasets' | 'runs'): Set<string> {
    return new Set(this.all<{ id: string }>(`SELECT id FROM ${table}`).map(({ id }) => id));
  }

  close(): void {
    this.database.close();
  }

  private prepare(sql: string): Statement {
    if (!this.database.open) throw new StagelightError('unavailable', 'The server is stopping.');
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.database.prepare(sql)));
    return statement;
  }
}
