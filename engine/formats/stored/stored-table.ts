import { closeSync, openSync, readFileSync, readSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Batch } from '../../columns/batch.ts';
import { decodeBatch } from '../../columns/codec.ts';
import { libraryColumn, type LibraryBatch } from '../../columns/release-1.ts';
import type { Field } from '../../model/data-type.ts';
import { describeFields, sqlFields, type SqlField } from '../../model/sql-type.ts';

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
export function saveTable(
  folder: string,
  schema: readonly SqlField[],
  parts: BlockLocation[][],
): StoredTable {
  const fields = describeFields(schema);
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

/** A table's columns with the engine's types. */
export function schemaOf(table: StoredTable): SqlField[] {
  return sqlFields(table.fields);
}

export function storedBytes({ parts }: StoredTable): number {
  return parts.flat().reduce((sum, block) => sum + block.bytes, 0);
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

/** One of the table's blocks, from its bytes. */
export function decodeBlock(table: Pick<StoredTable, 'fields'>, bytes: Uint8Array): Batch {
  return decodeBatch(
    bytes,
    sqlFields(table.fields).map(({ type }) => type),
  );
}

export function readBlock(
  table: Pick<StoredTable, 'folder' | 'fields'>,
  location: BlockLocation,
): Batch {
  return decodeBlock(table, readBlockBytes(table.folder, location));
}

/** The table's batches in row order, read one at a time; or only those of one part. */
export function* storedBatches(table: StoredTable, part?: number): Generator<Batch> {
  const blocks = part === undefined ? table.parts.flat() : (table.parts[part] ?? []);
  for (const block of blocks) yield readBlock(table, block);
}

/** As `storedBatches`, in the layouts that programs were promised. */
export function* readBatches(table: StoredTable, part?: number): Generator<LibraryBatch> {
  const fields = schemaOf(table);
  for (const { length, columns } of storedBatches(table, part)) {
    yield {
      length,
      columns: columns.map((column, i) => libraryColumn(column, fields[i]!.type)),
    };
  }
}
