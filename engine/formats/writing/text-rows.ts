import type { Field } from '../../model/data-type.ts';
import { sqlFields } from '../../model/sql-type.ts';
import { readBlock, type BlockLocation, type StoredTable } from '../stored/stored-table.ts';
import { encodeRows } from './encode-rows.ts';
import type { Dialect } from './kernel/shared.as.ts';
import { ChunkThread, openReply } from './thread-calls.ts';

export interface RowEncoding {
  folder: string;
  fields: Field[];
  dialect: Dialect;
}

/** Fewer values than this are encoded in the time that a thread takes to start. */
const VALUES_PER_THREAD = 1_500_000;
const BLOCKS_AHEAD_PER_THREAD = 3;

export function encodeBlock(encoding: RowEncoding, block: BlockLocation) {
  const types = sqlFields(encoding.fields).map(({ type }) => type);
  return encodeRows(readBlock(encoding, block), types, encoding.dialect);
}

async function* encodeInThreads(encoding: RowEncoding, blocks: BlockLocation[], count: number) {
  const threads = Array.from(
    { length: count },
    () => new ChunkThread<BlockLocation>('encode-blocks.thread.js', encoding),
  );
  try {
    const replies = [];
    for (const [i, block] of blocks.entries()) {
      replies.push(threads[i % count]!.ask(block));
      if (replies.length > count * BLOCKS_AHEAD_PER_THREAD)
        yield* openReply(await replies.shift()!);
    }
    for (const reply of replies) yield* openReply(await reply);
  } finally {
    await Promise.all(threads.map((thread) => thread.close()));
  }
}

/** A table's rows as text, in order, encoded on up to `threads` threads if there are many. */
export async function* textRows(
  table: StoredTable,
  dialect: Dialect,
  threads = 1,
): AsyncGenerator<Uint8Array> {
  const encoding = {
    folder: table.folder,
    fields: table.fields,
    dialect,
  };
  const blocks = table.parts.flat();
  const useful = Math.floor((table.rows * table.fields.length) / VALUES_PER_THREAD);
  const count = Math.min(threads, useful, blocks.length);
  if (count > 1) yield* encodeInThreads(encoding, blocks, count);
  else for (const block of blocks) yield* encodeBlock(encoding, block);
}
