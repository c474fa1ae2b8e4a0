import type { Batch, Column } from '../../../columns/batch.ts';

/** Large, so that rows share dictionary entries. Lines share none, and do better in the cache. */
export const CHUNK_BYTES = { table: 16 * 2 ** 20, cached: 66 * 2 ** 20, lines: 2 ** 20 };
const CHUNK_CELLS = 2 ** 22;
/** Below the 2^20 codes that a dictionary's hash table can name. */
const CHUNK_ROWS = 2 ** 19;
const HEADROOM = 1.05;

/**
 * Every chunk builds its dictionaries anew, and whoever groups by them looks each entry up. So a
 * chunk with many distinct texts runs on for longer, while they stay below the `most`.
 */
const DISTINCT = { many: 2 ** 13, most: 2 ** 18 };
const LONG_CHUNK = { bytes: 66 * 2 ** 20, cells: 7 * 2 ** 20 };
/** By now it is known which columns hardly repeat, and so would gain nothing. */
const TRIAL_ROWS = 2 ** 15;

export interface ChunkColumn {
  /** How many different texts the chunk has so far. */
  readonly distinct: number;
  readonly report?: { misfit?: unknown };
  reserve(capacity: number): void;
  takeChunk(): Column;
}

/** Gathers blocks of rows into chunks, each sized from the text that is left to read. */
export class ChunkWriter {
  private readonly wanted: ChunkColumn[];
  private readonly emit: (chunk: Batch) => void;
  private readonly chunkBytes: number;
  private readonly chunkCells: number;
  private length = 0;
  private capacity = 0;
  private bytes = 0;
  private isLong = false;

  constructor(wanted: ChunkColumn[], chunkBytes: number, emit: (chunk: Batch) => void) {
    this.chunkBytes = chunkBytes;
    this.chunkCells = chunkBytes < LONG_CHUNK.bytes ? CHUNK_CELLS : LONG_CHUNK.cells;
    this.wanted = wanted;
    this.emit = emit;
  }

  /** Makes room for a block of rows, which takes `bytes` of the `bytesLeft`. */
  reserve(rows: number, bytes: number, bytesLeft: number): void {
    const distinct = this.wanted.reduce((most, reader) => Math.max(most, reader.distinct), 0);
    const gains = distinct > DISTINCT.many && distinct <= DISTINCT.most;
    if (gains && !this.isLong && this.length >= TRIAL_ROWS) {
      this.isLong = true;
      const inAll = Math.min(this.bytes + bytesLeft * HEADROOM, LONG_CHUNK.bytes);
      const expected = (this.length / this.bytes) * inAll;
      this.grow(Math.min(expected, LONG_CHUNK.cells / this.wanted.length));
    }
    const isFull = this.isLong
      ? distinct > DISTINCT.most || this.bytes > LONG_CHUNK.bytes
      : this.bytes > this.chunkBytes;
    if (isFull || this.length + rows > this.capacity) {
      this.flush();
      const expected = (rows / bytes) * Math.min(bytesLeft * HEADROOM, this.chunkBytes);
      this.grow(
        Math.max(rows, Math.min(expected, CHUNK_ROWS, this.chunkCells / this.wanted.length)),
      );
    }
    this.length += rows;
    this.bytes += bytes;
  }

  flush(): void {
    const { length } = this;
    this.length = this.capacity = this.bytes = 0;
    this.isLong = false;
    if (length === 0) return;
    const taken = new Map([...new Set(this.wanted)].map((reader) => [reader, reader.takeChunk()]));
    if (this.wanted.some((reader) => reader.report?.misfit)) return;
    this.emit({ length, columns: this.wanted.map((reader) => taken.get(reader)!) });
  }

  private grow(rows: number): void {
    this.capacity = Math.max(this.capacity, Math.ceil(rows));
    for (const reader of this.wanted) reader.reserve(this.capacity);
  }
}
