import { Readable } from 'node:stream';
import type { StoredTable } from '../stored/stored-table.ts';
import { exportTable, type ExportFormat } from './formats.ts';
import type { ExportOptions } from '../writing/options.ts';
import { ChunkThread, openReply } from '../writing/thread-calls.ts';

/** A table of up to so many stored bytes is exported in less time than starting a thread takes. */
const SMALL_TABLE_BYTES = 64 * 1024;

/**
 * `exportTable` off the caller's thread. Only what the reader asks for is made, and destroying
 * the stream ends the thread.
 */
export function exportInThread(
  table: StoredTable,
  format: ExportFormat,
  options: ExportOptions = {},
): Readable {
  const bytes = table.parts.flat().reduce((sum, block) => sum + block.bytes, 0);
  if (bytes <= SMALL_TABLE_BYTES) {
    return Readable.from(exportTable(table, format, options), { objectMode: false });
  }
  let thread: ChunkThread<null> | undefined;
  return new Readable({
    read() {
      thread ??= new ChunkThread('export.thread.js', [table, format, options]);
      thread
        .ask(null)
        .then((reply) => this.push(openReply(reply)[0] ?? null))
        .catch((error: Error) => this.destroy(error));
    },
    destroy(error, done) {
      void Promise.resolve(thread?.close()).then(() => done(error));
    },
  });
}
