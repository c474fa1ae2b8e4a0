import type { Batch } from '../../columns/batch.ts';
import type { ColumnReader } from './column-reader.ts';

/** Large, so that rows share dictionary entries. Lines share none, and do better in the cache. */
export const CHUNK_BYTES = { table: 16 * 2 ** 20, lines: 2 ** 20 };
const CHUNK_CELLS = 2 ** 22;
/** Below the 2^20 codes that a dictionary's hash table can name. */
const CHUNK_ROWS = 2 ** 19;
const HEADROOM = 1.05;

/** Gathers blocks of rows into chunks, each sized from the text that is left to read. */
export class ChunkWriter {
  private readonly wanted: ColumnReader[];
  private readonly emit: (chunk: Batch) => void;
  private readonly chunkBytes: number;
  private length = 0;
  private capacity = 0;
  private bytes = 0;

  constructor(wanted: ColumnReader[], chunkBytes: number, emit: (chunk: Batch) => void) {
    this.chunkBytes = chunkBytes;
    this.wanted = wanted;
    this.emit = emit;
  }

  /** Makes room for a block of rows, which takes `bytes` of the `bytesLeft`. */
  reserve(rows: number, bytes: number, bytesLeft: number): void {
    if (this.length + rows > this.capacity || this.bytes > this.chunkBytes) {
      this.flush();
      const expected = (rows / bytes) * Math.min(bytesLeft * HEADROOM, this.chunkBytes);
      const most = Math.min(CHUNK_ROWS, CHUNK_CELLS / this.wanted.length);
      this.capacity = Math.max(rows, Math.ceil(Math.min(expected, most)));
      for (const reader of this.wanted) reader.startChunk(this.capacity);
    }
    this.length += rows;
    this.bytes += bytes;
  }

  flush(): void {
    const { length } = this;
    this.length = this.capacity = this.bytes = 0;
    if (length === 0) return;
    const taken = new Map([...new Set(this.wanted)].map((reader) => [reader, reader.takeChunk()]));
    if (this.wanted.some((reader) => reader.report.misfit)) return;
    this.emit({ length, columns: this.wanted.map((reader) => taken.get(reader)!) });
  }
}
