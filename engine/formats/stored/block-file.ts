import { closeSync, mkdirSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import type { SqlField } from '../../model/sql-type.ts';
import type { Batch } from '../../columns/batch.ts';
import { encodeBatch } from '../../columns/codec.ts';
import { saveTable, type BlockLocation, type StoredTable } from './stored-table.ts';

/** Appends encoded batches to one file, which is created with the first of them. */
export class BlockFile {
  private descriptor: number | undefined;
  private size = 0;

  constructor(
    readonly folder: string,
    readonly file: string,
  ) {}

  append(batch: Batch): BlockLocation {
    return this.appendEncoded(encodeBatch(batch), batch.length);
  }

  appendEncoded(block: Uint8Array, rows: number): BlockLocation {
    if (this.descriptor === undefined) {
      mkdirSync(this.folder, { recursive: true });
      this.descriptor = openSync(join(this.folder, this.file), 'w');
    }
    for (let done = 0; done < block.length;) done += writeSync(this.descriptor, block, done);
    const offset = this.size;
    this.size += block.length;
    return { file: this.file, offset, bytes: block.length, rows };
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

/** Stores batches as a table of one part. */
export function writeTable(
  folder: string,
  fields: SqlField[],
  batches: Iterable<Batch>,
): StoredTable {
  mkdirSync(folder, { recursive: true });
  const file = new BlockFile(folder, 'part-0.columns');
  try {
    return saveTable(folder, fields, [Array.from(batches, (batch) => file.append(batch))]);
  } finally {
    file.close();
  }
}
