import type { Dictionary, TextColumn } from '../../columns/batch.ts';
import type { Arena } from '../../kernels/arena.ts';
import { entriesAsRows, uninitialisedBytes } from './column-parts.ts';

/** From this length on, a native copy repays the cost of calling it. */
const NATIVE_COPY = 48;

/** The bytes of all rows together. */
export function textBytes({ codes, dictionary: { offsets } }: TextColumn): number {
  let total = 0;
  for (let row = 0; row < codes.length; row++) {
    total += offsets[codes[row]! + 1]! - offsets[codes[row]!]!;
  }
  return total;
}

/** Writes a dictionary with one entry for each row. */
export class TextBuilder {
  bytes: Uint8Array;
  size = 0;
  private readonly offsets: Int32Array;
  private rows = 0;

  constructor(
    rows: number,
    expectedBytes: number,
    private readonly scratch: Arena,
  ) {
    this.offsets = new Int32Array(rows + 1);
    this.bytes = this.allocate(expectedBytes);
  }

  /** Makes room for `extra` more bytes, and gives the array to write them to. */
  reserve(extra: number): Uint8Array {
    const needed = this.size + extra;
    if (needed > this.bytes.length) {
      const larger = this.allocate(Math.ceil(needed * 1.5));
      larger.set(this.bytes.subarray(0, this.size));
      this.bytes = larger;
    }
    return this.bytes;
  }

  append(source: Uint8Array, start: number, end: number): void {
    const bytes = this.reserve(end - start);
    let to = this.size;
    this.size += end - start;
    if (end - start >= NATIVE_COPY) bytes.set(source.subarray(start, end), to);
    else for (let from = start; from < end; from++) bytes[to++] = source[from]!;
  }

  appendEntry({ bytes, offsets }: Dictionary, code: number): void {
    this.append(bytes, offsets[code]!, offsets[code + 1]!);
  }

  endRow(): void {
    this.offsets[++this.rows] = this.size;
  }

  finish(nulls: Uint8Array | null): TextColumn {
    return entriesAsRows(
      { bytes: this.bytes.subarray(0, this.size), offsets: this.offsets },
      nulls,
    );
  }

  private allocate(bytes: number): Uint8Array {
    this.scratch.charge(bytes);
    return uninitialisedBytes(bytes);
  }
}
