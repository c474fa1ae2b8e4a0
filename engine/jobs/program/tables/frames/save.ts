// Saves a frame in Spark's layout: a folder, with `_SUCCESS` and files in a folder for each value of `partitionBy`.
// The files are written beside it, and nothing that was there is touched until they are whole.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, relative } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { gzipSync } from 'node:zlib';
import type { TextColumn } from '../../../../columns/batch.ts';
import { columnValues } from '../../../../columns/values.ts';
import { CSV_OPTIONS } from '../../../../expressions/documents/csv.ts';
import { FLAG, isSet, TIME_OPTIONS } from '../../../../expressions/documents/options.ts';
import { parquetOf, sizedRows } from '../../../../formats/parquet/write.ts';
import { checkOptions } from '../../../../formats/spark-text/open.ts';
import { storedBatches, type StoredTable } from '../../../../formats/stored/stored-table.ts';
import { StagelightError } from '../../../../model/errors.ts';
import { isScalar, sqlTypeName, type SqlField } from '../../../../model/sql-type.ts';
import type { LogicalPlan, PlanField } from '../../../../plan/logical/logical.ts';
import { keepFields, mapPartitions } from '../../../../plan/logical/nodes.ts';
import { sameName } from '../../../../sql/bind/scope.ts';
import { quoted, suggest } from '../../../../sql/near-miss.ts';
import type { ProgramPaths } from '../../paths.ts';
import { byFolder, headerOf, type LineLayout } from './lines.ts';
import type { SaveAction } from './protocol.ts';

function refuse(message: string): never {
  throw new StagelightError('invalid-job', message);
}

const TEXT_RULES = {
  ...TIME_OPTIONS,
  ...CSV_OPTIONS,
  header: FLAG,
  escapeQuotes: /^true$/i,
  emptyValue: /^""$/,
  encoding: /^utf-?8$/i,
  compression: /^(none|uncompressed|gzip)$/i,
};

type FileIn = (folder: string) => { path: string; isNew: boolean };

const textField = (name: string): SqlField => ({ name, type: 'text' });

function checkColumns(format: SaveAction['format'], own: SqlField[], all: SqlField[]): void {
  const twice = all.find(({ name }, i) => all.slice(0, i).some((f) => sameName(f.name, name)));
  if (twice) refuse(`Two columns are called ${quoted(twice.name)}. Rename or drop one.`);
  if (own.length === 0) refuse('There is no column left to write.');
  if (format === 'text' && (own.length > 1 || own[0]!.type !== 'text'))
    refuse('A text file takes one column, of strings. Join them with concat_ws, or write CSV.');
  const nested = all.find((f) => !isScalar(f.type) && (format === 'csv' || !own.includes(f)));
  if (!nested) return;
  const what = `${quoted(nested.name)}, which is ${sqlTypeName(nested.type)}`;
  refuse(`Neither CSV nor a folder's name can hold ${what}. Convert it with to_json.`);
}

export class Saving {
  readonly folder: string;
  private readonly options: Map<string, string>;
  private readonly own: PlanField[];
  private readonly folders: PlanField[];
  /** The files so far, from the folder down. */
  private readonly written = new Set<string>();

  constructor(
    private readonly action: SaveAction,
    private readonly rows: LogicalPlan,
    paths: ProgramPaths,
    /** Each partition gets files of its own. */
    private readonly isDivided: boolean,
  ) {
    const { format, path, mode, partitionBy } = action;
    const { fields } = rows;
    const names = fields.map(({ name }) => name);
    this.folder = paths.place(path);
    this.options = new Map(Object.entries(action.options));
    this.folders = partitionBy.map(
      (wanted) =>
        fields.find(({ name }) => sameName(name, wanted)) ??
        refuse(`There is no column ${quoted(wanted)}. ${suggest(wanted, names, 'columns')}`),
    );
    this.own = fields.filter((field) => !this.folders.includes(field));
    checkColumns(format, this.own, fields);
    if (format !== 'parquet') checkOptions(this.options, TEXT_RULES);
    if (mode === 'error' && fs.existsSync(this.folder))
      refuse(`The path ${path} already exists. Choose another, or write with mode("overwrite").`);
    const toProgram = relative(this.folder, paths.folder);
    if (mode === 'overwrite' && !toProgram.startsWith('..') && !isAbsolute(toProgram))
      refuse(`Overwriting "${path}" would delete the folder that the program runs in.`);
  }

  get isWanted(): boolean {
    return this.action.mode !== 'ignore' || !fs.existsSync(this.folder);
  }

  /** What `write` takes the rows of. */
  plan(): LogicalPlan {
    const input = keepFields(this.rows, [...this.own, ...this.folders]);
    const { format } = this.action;
    if (format !== 'parquet') {
      const call = { name: 'frames/lines', args: this.layout(format) };
      const phrase = `Write as ${format === 'text' ? format : format.toUpperCase()}`;
      return mapPartitions(input, { call, phrase }, ['folder', 'lines'].map(textField));
    }
    const keys = this.folders.map(({ id }) => ({
      column: id,
      descending: false,
      nullsFirst: true,
    }));
    const local = this.isDivided;
    return keys.length > 0 ? { kind: 'sort', input, keys, local, fields: input.fields } : input;
  }

  async write(table: StoredTable): Promise<{ files: number; bytes: number }> {
    const { folder, action, written } = this;
    const id = randomUUID();
    const draft = join(dirname(folder), `.${basename(folder)}.partial-${id}`);
    const isPacked =
      action.format !== 'parquet' && /gzip/i.test(this.options.get('compression') ?? '');
    const ending = { parquet: 'snappy.parquet', text: 'txt', csv: 'csv', json: 'json' }[
      action.format
    ];
    const tail = `${id}${this.folders.length > 0 ? '.' : '-'}c000.${ending}${isPacked ? '.gz' : ''}`;
    const filesOf =
      (part: number): FileIn =>
      (inner) => {
        const file = join(inner, `part-${String(part).padStart(5, '0')}-${tail}`);
        const isNew = !written.has(file);
        if (isNew) fs.mkdirSync(join(draft, inner), { recursive: true });
        written.add(file);
        return { path: join(draft, file), isNew };
      };
    fs.mkdirSync(draft, { recursive: true });
    try {
      const parts = this.isDivided && table.rows > 0 ? table.parts : [table.parts.flat()];
      for (const [part, blocks] of parts.entries()) {
        // As in Spark, only the first partition leaves a file without rows.
        if (part > 0 && !blocks.some(({ rows }) => rows > 0)) continue;
        const rows = { ...table, parts: [blocks] };
        if (action.format === 'parquet') await this.writeParquet(rows, filesOf(part));
        else this.writeText(rows, this.layout(action.format), filesOf(part), isPacked);
      }
      const sizes = [...written].map((file) => fs.statSync(join(draft, file)).size);
      const inners = new Set(Array.from(written, (file) => dirname(file)));
      const replacesOwn = /dynamic/i.test(this.options.get('partitionoverwritemode') ?? '');
      for (const inner of action.mode !== 'overwrite' ? [] : replacesOwn ? inners : [''])
        fs.rmSync(join(folder, inner), { recursive: true, force: true });
      for (const inner of ['', ...inners]) fs.mkdirSync(join(folder, inner), { recursive: true });
      for (const file of written) fs.renameSync(join(draft, file), join(folder, file));
      fs.writeFileSync(join(folder, '_SUCCESS'), '');
      return { files: sizes.length, bytes: sizes.reduce((sum, size) => sum + size, 0) };
    } finally {
      fs.rmSync(draft, { recursive: true, force: true });
    }
  }

  private layout(format: LineLayout['format']): LineLayout {
    return { format, options: this.options, fields: this.own, folders: this.folders };
  }

  private writeText(
    table: StoredTable,
    layout: LineLayout,
    fileIn: FileIn,
    isPacked: boolean,
  ): void {
    const hasHeader = layout.format === 'csv' && isSet(this.options, 'header');
    const header = hasHeader ? headerOf(layout) : '';
    const append = (folder: string, lines: Uint8Array) => {
      const { path, isNew } = fileIn(folder);
      const bytes = isNew ? Buffer.concat([Buffer.from(header), lines]) : lines;
      fs.appendFileSync(path, isPacked ? gzipSync(bytes) : bytes);
    };
    if (this.folders.length === 0) append('', new Uint8Array(0));
    for (const { columns } of storedBatches(table)) {
      const { codes, dictionary } = columns[1] as TextColumn;
      columnValues(columns[0]!).forEach((folder, row) => {
        const [start, end] = dictionary.offsets.subarray(codes[row]);
        append(folder as string, dictionary.bytes.subarray(start, end));
      });
    }
  }

  /** The rows are sorted by their folders. */
  private async writeParquet(table: StoredTable, fileIn: FileIn) {
    const { own, folders } = this;
    function* allRuns() {
      for (const { rows: all, rowBytes } of sizedRows(table))
        for (const [folder, rows] of byFolder(all, folders)) yield { folder, rows, rowBytes };
    }
    const runs = allRuns();
    let next = runs.next();
    function* runsOf(folder: string) {
      for (; !next.done && next.value.folder === folder; next = runs.next()) yield next.value;
    }
    const write = (folder: string) =>
      pipeline(parquetOf(own, runsOf(folder), true), fs.createWriteStream(fileIn(folder).path));
    if (folders.length === 0) await write('');
    while (!next.done) await write(next.value.folder);
  }
}
