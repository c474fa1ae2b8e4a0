import { closeSync, openSync, readFileSync, readSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Field } from '../../model/data-type.ts';
import type { Batch } from '../../columns/batch.ts';
import { decodeBatch } from '../../columns/codec.ts';

/** Where one encoded batch lies. `file` is relative to its table's folder. */
export interface BlockLocation {
  file: string;
  offset: number;
  bytes: number;
  rows: number;
}

/** A table on disk, such as a result: files of encoded batches and a manifest, in one folder. */
export interface StoredTable {
  folder: string;
  fields: Field[];
  rows: number;
  /** The blocks in row order, grouped by the task that wrote them. */
  parts: BlockLocation[][];
}

const MANIFEST = 'table.json';

/** Writes the manifest, last of a table's files, so a table that opens is whole. */
export function saveTable(folder: string, fields: Field[], parts: BlockLocation[][]): StoredTable {
  const rows = parts.flat().reduce((sum, block) => sum + block.rows, 0);
  const draft = join(folder, `${MANIFEST}.partial`);
  writeFileSync(draft, JSON.stringify({ fields, rows, parts }));
  renameSync(draft, join(folder, MANIFEST));
  return { folder, fields, rows, parts };
}

export function openStoredTable(folder: string): StoredTable {
  const manifest = readFileSync(join(folder, MANIFEST), 'utf8');
  return { ...(JSON.parse(manifest) as Omit<StoredTable, 'folder'>), folder };
}

export function readBlockBytes(
  folder: string,
  { file, offset, bytes }: BlockLocation,
  allocate: (bytes: number) => Uint8Array = (bytes) => Buffer.allocUnsafeSlow(bytes),
): Uint8Array {
  const buffer = allocate(bytes);
  const descriptor = openSync(join(folder, file), 'r');
  try {
    for (let done = 0; done < bytes;) {
      const read = readSync(descriptor, buffer, done, bytes - done, offset + done);
      if (read === 0) throw new Error(`The stored file ${file} is cut short.`);
      done += read;
    }
  } finally {
    closeSync(descriptor);
  }
  return buffer;
}

export function readBlock(folder: string, location: BlockLocation): Batch {
  return decodeBatch(readBlockBytes(folder, location));
}

/** The table's batches in row order, read one at a time; or only those of one part. */
export function* readBatches(table: StoredTable, part?: number): Generator<Batch> {
  const blocks = part === undefined ? table.parts.flat() : (table.parts[part] ?? []);
  for (const block of blocks) yield readBlock(table.folder, block);
}
