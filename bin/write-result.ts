import {
  chmodSync,
  createWriteStream,
  existsSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import {
  EXPORT_FORMATS,
  exportTable,
  renderTable,
  writeParts,
  type Engine,
  type StoredTable,
} from '../engine/index.ts';
import { StagelightError } from '../engine/model/errors.ts';
import type { Notice } from '../engine/model/notice.ts';
import { UsageError } from './usage.ts';

export type ResultFormat = 'table' | keyof typeof EXPORT_FORMATS;

export const RESULT_FORMATS = ['table', ...Object.keys(EXPORT_FORMATS)] as ResultFormat[];

export interface ResultFlags {
  format?: ResultFormat;
  out?: string;
  raw?: boolean;
  /** Threads that share the encoding of a large result. */
  threads?: number;
}

const TERMINAL_ROWS = 100;

/** Unstated, the format follows from the name of the output file. */
export function formatOf({ format, out }: ResultFlags): ResultFormat {
  if (format) return format;
  if (out === undefined) return 'table';
  return RESULT_FORMATS.find((name) => `.${name}` === extname(out).toLowerCase()) ?? 'csv';
}

/** Refuses, before the run, a destination that could not be written after it. */
export function checkDestination(flags: ResultFlags): void {
  const format = formatOf(flags);
  const { out } = flags;
  if (out === undefined) {
    if (format === 'parts')
      throw new UsageError('--format parts needs --out, naming a new folder.');
    const isBinary = format === 'parquet' || format === 'xlsx';
    if (isBinary && process.stdout.isTTY)
      throw new UsageError(`--format ${format} needs --out or a pipe.`);
    return;
  }
  const refuse = (message: string) => new StagelightError('invalid-request', message);
  const existing = statSync(out, { throwIfNoEntry: false });
  if (format === 'parts' && existing) throw refuse(`${out} already exists. Name a new folder.`);
  if (existing?.isDirectory()) throw refuse(`${out} is a folder. Name a file to write.`);
  if (!existsSync(dirname(out))) throw refuse(`The folder ${dirname(out)} does not exist.`);
}

type Content = AsyncIterable<Uint8Array> | string[];

const isDevice = (path: string) => statSync(path, { throwIfNoEntry: false })?.isFile() === false;

/** Some network drives have no permissions to set, which is no reason to lose a result. */
function setMode(path: string, mode: number): void {
  try {
    chmodSync(path, mode);
  } catch (error) {
    if (!['EPERM', 'ENOTSUP'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
}

/** A file is replaced only once all of its new content is written. */
async function replaceFile(path: string, write: (draft: string) => Promise<void>): Promise<void> {
  const existing = statSync(path, { throwIfNoEntry: false });
  const target = existing ? realpathSync(path) : path;
  const draft = `${target}.${Math.random().toString(36).slice(2)}.partial`;
  // Until it takes the old file's permissions, it is only ours to read.
  writeFileSync(draft, '', { flag: 'wx', mode: existing && 0o600 });
  try {
    await write(draft);
    if (existing) setMode(draft, existing.mode);
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** Writes to the file `out`, or else to standard output, whose reader may stop early as `head` does. */
export async function writeOut(
  content: Content,
  out?: string,
  signal?: AbortSignal,
): Promise<void> {
  if (out !== undefined) {
    const write = (path: string, flags: string) =>
      pipeline(content, createWriteStream(path, { flags }), { signal });
    // Some file systems flush a file on closing it if it was emptied on opening.
    return isDevice(out) ? write(out, 'w') : replaceFile(out, (draft) => write(draft, 'r+'));
  }
  try {
    await pipeline(content, process.stdout, { end: false, signal });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  }
}

/** The table may be gone afterwards. */
export function writeResult(
  engine: Engine,
  table: StoredTable,
  notices: Notice[],
  flags: ResultFlags,
  signal: AbortSignal,
): Promise<void> {
  const { out, raw, threads } = flags;
  const format = formatOf(flags);
  if (format === 'parts') return writeParts(table, out!, { raw, threads });
  if (format === 'csv' && out !== undefined && !isDevice(out))
    return replaceFile(out, (draft) =>
      engine.writeCsv(table, draft, { raw, threads, signal, consumes: true }),
    );
  if (format !== 'table')
    return writeOut(exportTable(table, format, { notices, raw, threads }), out, signal);
  return writeOut([renderTable(table, TERMINAL_ROWS)], out, signal);
}
