import { open } from 'node:fs/promises';
import { join } from 'node:path';
import type { Batch } from '../columns/batch.ts';
import { toCell } from '../columns/cells.ts';
import { valueAt } from '../columns/values.ts';
import {
  decodeBlock,
  schemaOf,
  type BlockLocation,
  type StoredTable,
} from '../formats/stored/stored-table.ts';
import type { Cell } from '../model/data-type.ts';

/** The disk is waited for off this thread, and decoding a block copies nothing. */
async function fetchBlock(
  table: StoredTable,
  { file, offset, bytes }: BlockLocation,
): Promise<Batch> {
  const buffer = Buffer.allocUnsafeSlow(bytes);
  const handle = await open(join(table.folder, file));
  try {
    for (let done = 0; done < bytes;) {
      const { bytesRead } = await handle.read(buffer, done, bytes - done, offset + done);
      if (bytesRead === 0) throw new Error(`The stored file ${file} is cut short.`);
      done += bytesRead;
    }
  } finally {
    await handle.close();
  }
  return decodeBlock(table, buffer);
}

/** `count` rows from `first` on, `step` apart. Only the blocks that hold one of them are read. */
export async function pickRows(table: StoredTable, first: number, count: number, step = 1) {
  const rows: Cell[][] = [];
  const fields = schemaOf(table);
  const wanted = () => first + Math.round(rows.length * step);
  let start = 0;
  for (const block of table.parts.flat()) {
    let batch: Batch | undefined;
    while (rows.length < count && wanted() < start + block.rows) {
      batch ??= await fetchBlock(table, block);
      const row = wanted() - start;
      rows.push(batch.columns.map((column, i) => toCell(valueAt(column, row), fields[i]!.type)));
    }
    start += block.rows;
  }
  return rows;
}
