// Where a program meets SQL: queries that become steps, and jobs whose records become tables.
// frames/ has DataFrames.
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { InputFile } from '../../../formats/csv/index.ts';
import { BlockFile } from '../../../formats/stored/block-file.ts';
import {
  saveTable,
  type BlockLocation,
  type StoredTable,
} from '../../../formats/stored/stored-table.ts';
import type { Field } from '../../../model/data-type.ts';
import { isStagelightError, StagelightError } from '../../../model/errors.ts';
import { sqlFields } from '../../../model/sql-type.ts';
import type { Session } from '../../../session/index.ts';
import { sameName } from '../../../sql/bind/scope.ts';
import type { JobHost } from '../../kind.ts';
import type { ProgramPaths } from '../paths.ts';
import type { Content } from '../save-folder.ts';
import type { Frames } from './frames/index.ts';
import type { FrameRequest } from './frames/protocol.ts';

/** A place in a query is no place in the program. */
function withoutSpan(error: unknown): never {
  throw isStagelightError(error) ? new StagelightError(error.code, error.message) : error;
}

export class ProgramTables {
  result: StoredTable | undefined;
  private readonly temporary: string[] = [];
  private readonly given: string[];
  private frames: Frames | undefined;

  constructor(
    private readonly session: Session,
    private readonly paths: ProgramPaths,
    private readonly host: JobHost,
  ) {
    this.given = Object.keys(session.tables);
  }

  async frame(request: FrameRequest, parts: Uint8Array[]) {
    const { session, paths, host, given } = this;
    const { Frames } = await import('./frames/index.ts');
    this.frames ??= new Frames({ session, paths, host, given, newFolder: () => this.newFolder() });
    return this.frames.answer(request, parts).catch(withoutSpan);
  }

  /** The rows of a query, which last as long as the program. */
  query(sql: string, name: string, line?: number): Promise<StoredTable> {
    return this.store(this.newName(), sql, name, line);
  }

  async setResult(sql: string): Promise<void> {
    this.result = await this.store('result', sql, 'Store the result');
  }

  setView(name: string, sql?: string): void {
    if (sql === undefined) return this.session.setView(name);
    const plan = this.session.sql(sql);
    try {
      plan();
    } catch (error) {
      withoutSpan(error);
    }
    this.session.setView(name, plan);
  }

  /** Gives the name under which queries know a table, a view or the files at a path. */
  async find(name: string): Promise<string> {
    const { tables, views } = this.session;
    const known = [...views.keys(), ...Object.keys(tables)].find((one) => sameName(one, name));
    const found = known ?? this.paths.tableOf(name);
    if (found === undefined) await this.addFiles(name, this.paths.find(name));
    return found ?? name;
  }

  async addFiles(name: string, files: InputFile[], read?: Record<string, string>): Promise<void> {
    const reading = await this.host.open(files, read, this.session.signal);
    this.session.setView(name);
    this.session.addTable(name, { kind: 'text', reading });
  }

  /** Takes encoded batches, by partition. */
  async addBlocks<Chunk extends { rows: number }>(
    name: string,
    fields: Field[],
    parts: Chunk[][],
    load: (chunks: Chunk[]) => Content,
  ): Promise<void> {
    const folder = this.newFolder();
    const file = new BlockFile(folder, 'rows.columns');
    try {
      const places: BlockLocation[][] = [];
      for (const chunks of parts) {
        const part: BlockLocation[] = [];
        for await (const bytes of load(chunks))
          part.push(file.appendEncoded(bytes, chunks[part.length]!.rows));
        places.push(part);
      }
      const table = saveTable(folder, sqlFields(fields), places);
      this.session.setView(name);
      this.session.addTable(name, { kind: 'stored', table });
    } finally {
      file.close();
    }
  }

  /** An empty folder, which lasts as long as the program. */
  newFolder(): string {
    const folder = join(this.session.folder, this.newName());
    mkdirSync(folder, { recursive: true });
    return folder;
  }

  close(): void {
    for (const name of this.temporary)
      rmSync(join(this.session.folder, name), { recursive: true, force: true });
  }

  private newName(): string {
    const name = `.rows-${this.temporary.length}`;
    this.temporary.push(name);
    return name;
  }

  private async store(result: string, sql: string, name: string, line?: number) {
    const plan = this.session.sql(sql);
    return (await this.session.store(result, { plan, name, line }).catch(withoutSpan)).table;
  }
}
