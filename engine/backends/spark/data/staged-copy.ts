// The two routes by which a table's decoded columns become Parquet files on the cluster. Spark's
// CSV reader is never given an upload, so both engines see the same table.
import { createWriteStream } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Batch } from '../../../columns/batch.ts';
import { batchBytes } from '../../../columns/codec.ts';
import { concatBatches } from '../../../columns/concat.ts';
import { integerColumn } from '../../../columns/numbers.ts';
import { splitBatch } from '../../../columns/select.ts';
import { batchOf } from '../../../columns/values.ts';
import { exportInThread } from '../../../formats/export/index.ts';
import {
  schemaOf,
  storedBatches,
  type BlockLocation,
  type StoredTable,
} from '../../../formats/stored/stored-table.ts';
import { describeFields, type SqlField } from '../../../model/sql-type.ts';
import { encodeArrow } from '../arrow/encode.ts';
import { arrowRows, readFiles, select, writeFiles, type Relation } from '../connect/plans.ts';
import type { SparkSession } from '../connect/session.ts';
import { quoteName, typeName } from '../sql/spelling.ts';
import { ROW_POSITION, type View } from '../sql/views.ts';
import { atPath, sharedFolder } from './paths.ts';

const MB = 2 ** 20;
const SMALLEST_FILE = MB;
const LARGEST_FILE = 128 * MB;
/** Rows sent in one request; the server takes at most 128 MB. */
const PIECE_BYTES = 4 * MB;
/** A shared file's name is the position of its first row, in this many digits. */
const NAME_DIGITS = 15;

function stagedFields(fields: SqlField[]): SqlField[] {
  return fields.map(({ type }, i) => ({ name: `c${i}`, type }));
}

/** Runs of blocks, enough of them for every core here and for several tasks there. */
function cutIntoFiles(table: StoredTable): { firstRow: number; blocks: BlockLocation[] }[] {
  const blocks = table.parts.flat();
  const share = blocks.reduce((sum, block) => sum + block.bytes, 0) / (2 * availableParallelism());
  const fileBytes = Math.min(LARGEST_FILE, Math.max(SMALLEST_FILE, share));
  const files = [{ firstRow: 0, blocks: [] as BlockLocation[] }];
  let rows = 0;
  let bytes = 0;
  for (const block of blocks) {
    if (bytes >= fileBytes) {
      files.push({ firstRow: rows, blocks: [] });
      bytes = 0;
    }
    files.at(-1)!.blocks.push(block);
    rows += block.rows;
    bytes += block.bytes;
  }
  return files;
}

async function writeShared(table: StoredTable, folder: string, signal: AbortSignal): Promise<void> {
  await mkdir(folder, { recursive: true });
  const fields = describeFields(stagedFields(schemaOf(table)));
  const files = cutIntoFiles(table).values();
  const writers = Array.from({ length: availableParallelism() }, async () => {
    for (const { firstRow, blocks } of files) {
      const rows = blocks.reduce((sum, block) => sum + block.rows, 0);
      const parquet = exportInThread(
        { folder: table.folder, fields, rows, parts: [blocks] },
        'parquet',
      );
      const file = join(folder, `${String(firstRow).padStart(NAME_DIGITS, '0')}.parquet`);
      await pipeline(parquet, createWriteStream(file), { signal });
    }
  });
  const failure = (await Promise.allSettled(writers)).find(({ status }) => status === 'rejected');
  if (!failure) return;
  await rm(folder, { recursive: true, force: true });
  throw (failure as PromiseRejectedResult).reason;
}

/** The table in batches of about `PIECE_BYTES`; one of no rows if it is empty. */
function* pieces(table: StoredTable): Generator<Batch> {
  if (table.rows === 0)
    yield batchOf(
      schemaOf(table).map(({ type }) => type),
      [],
    );
  let held: Batch[] = [];
  let bytes = 0;
  for (const block of storedBatches(table)) {
    const rowBytes = batchBytes(block) / block.length;
    for (const batch of splitBatch(block, Math.ceil(PIECE_BYTES / rowBytes))) {
      held.push(batch);
      bytes += batch.length * rowBytes;
      if (bytes < PIECE_BYTES) continue;
      yield concatBatches(held);
      [held, bytes] = [[], 0];
    }
  }
  if (held.length > 0) yield concatBatches(held);
}

async function sendThroughSpark(session: SparkSession, table: StoredTable, path: string) {
  const fields: SqlField[] = [
    ...stagedFields(schemaOf(table)),
    { name: ROW_POSITION, type: 'integer' },
  ];
  let sent = 0;
  for (const { length, columns } of pieces(table)) {
    const values = new Float64Array(length).map((_, row) => sent + row);
    const positions = integerColumn(values);
    const rows = arrowRows(encodeArrow({ length, columns: [...columns, positions] }, fields));
    await atPath(path, session.run(writeFiles(rows, { format: 'parquet', path }, true)));
    sent += length;
  }
}

/** `path` is a new folder. One that this machine shares is written directly, and any other by Spark. */
export function writeCopy(
  session: SparkSession,
  table: StoredTable,
  path: string,
  signal: AbortSignal,
) {
  const folder = sharedFolder(path);
  return folder ? writeShared(table, folder, signal) : sendThroughSpark(session, table, path);
}

export function readCopy(path: string, fields: SqlField[], view: View): Relation {
  const staged = stagedFields(fields);
  const schema = staged.map(({ name, type }) => `${name} ${typeName(type)}`);
  const columns = staged.map(({ name }, i) => `${name} AS ${quoteName(view.columns[i]!)}`);
  const firstRow = `CAST(left(_metadata.file_name, ${NAME_DIGITS}) AS BIGINT)`;
  if (sharedFolder(path)) {
    columns.push(`${firstRow} + _metadata.row_index AS ${ROW_POSITION}`);
  } else {
    columns.push(ROW_POSITION);
    schema.push(`${ROW_POSITION} BIGINT`);
  }
  return select(readFiles({ format: 'parquet', path }, schema.join(', ')), columns);
}
