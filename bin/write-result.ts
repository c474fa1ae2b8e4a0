import { createWriteStream, existsSync, statSync } from 'node:fs';
import { realpath, rename, rm } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import {
  EXPORT_FORMATS,
  exportTable,
  renderTable,
  writeParts,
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

/** A file is replaced only once all of its new content is written. */
async function writeFile(content: Content, path: string, signal?: AbortSignal): Promise<void> {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile()) return pipeline(content, createWriteStream(path), { signal });
  const target = existing ? await realpath(path) : path;
  const draft = `${target}.${process.pid}-${Math.random().toString(36).slice(2)}.partial`;
  try {
    await pipeline(content, createWriteStream(draft, { mode: existing?.mode }), { signal });
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}

/** Writes to the file `out`, or else to standard output, whose reader may stop early as `head` does. */
export async function writeOut(
  content: Content,
  out?: string,
  signal?: AbortSignal,
): Promise<void> {
  if (out !== undefined) return writeFile(content, out, signal);
  try {
    await pipeline(content, process.stdout, { end: false, signal });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  }
}

export function writeResult(
  table: StoredTable,
  notices: Notice[],
  flags: ResultFlags,
  signal: AbortSignal,
): Promise<void> {
  const { out, raw, threads } = flags;
  const format = formatOf(flags);
  if (format === 'parts') return writeParts(table, out!, { raw, threads });
  if (format !== 'table')
    return writeOut(exportTable(table, format, { notices, raw, threads }), out, signal);
  return writeOut([renderTable(table, TERMINAL_ROWS)], out, signal);
}
