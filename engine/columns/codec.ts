// A batch as one block of bytes, the same in shared memory, spill files and results.
//
//   block   = rows, columns, column...
//   column  = kind, has nulls, [nulls], then by kind:
//             values | codes, dictionary offsets, dictionary bytes | offsets, item column
//   array   = byte length, bytes
//
// Counts are little-endian 64-bit floats and arrays are padded to 8 bytes, so decoding copies nothing.
import type { Batch, Column, Dictionary } from './batch.ts';
import { copyTo } from './bytes.ts';
import { trimColumn } from './select.ts';

const KINDS = ['double', 'long', 'boolean', 'text', 'list'] as const;
const WORD = 8;

/** What a block is made of: counts and arrays. */
export type Piece = number | ArrayBufferView;

const padded = (bytes: number) => Math.ceil(bytes / WORD) * WORD;

export function nullsPieces({ nulls }: Column): Piece[] {
  return nulls ? [1, nulls] : [0];
}

export function dictionaryPieces({ offsets, bytes }: Dictionary): Piece[] {
  return [offsets, bytes.subarray(0, offsets.at(-1))];
}

export function columnPieces(column: Column): Piece[] {
  const head = [KINDS.indexOf(column.kind), ...nullsPieces(column)];
  if (column.kind === 'list') return [...head, column.offsets, ...columnPieces(column.items)];
  if (column.kind !== 'text') return [...head, column.values];
  return [...head, column.codes, ...dictionaryPieces(column.dictionary)];
}

export function batchPieces({ length, columns }: Batch): Piece[] {
  return [length, columns.length, ...columns.map(trimColumn).flatMap(columnPieces)];
}

export function blockBytes(pieces: readonly Piece[]): number {
  let size = pieces.length * WORD;
  for (const piece of pieces) if (typeof piece !== 'number') size += padded(piece.byteLength);
  return size;
}

/** The memory that a batch holds on to, counting shared dictionaries in full. */
export function batchBytes(batch: Batch): number {
  return blockBytes(batch.columns.flatMap(columnPieces));
}

/** Writes every byte of `block`, which has `blockBytes` of them and starts on a multiple of 8. */
export function writePieces(pieces: readonly Piece[], block: Uint8Array): Uint8Array {
  const words = new Float64Array(block.buffer, block.byteOffset, block.length / WORD);
  let word = 0;
  for (const piece of pieces) {
    words[word++] = typeof piece === 'number' ? piece : piece.byteLength;
    if (typeof piece === 'number' || piece.byteLength === 0) continue;
    const end = word + padded(piece.byteLength) / WORD;
    words[end - 1] = 0;
    copyTo(piece, block.buffer, block.byteOffset + word * WORD);
    word = end;
  }
  return block;
}

export function encodeBatch(batch: Batch): Uint8Array {
  const pieces = batchPieces(batch);
  return writePieces(pieces, new Uint8Array(blockBytes(pieces)));
}

interface ArrayType<Values> {
  new (buffer: ArrayBufferLike, offset: number, length: number): Values;
  BYTES_PER_ELEMENT: number;
}

/** Reads pieces in turn, as views of a block that starts on a multiple of 8. */
export class BlockReader {
  private readonly buffer: ArrayBufferLike;
  private readonly words: Float64Array;
  private word = 0;

  constructor(block: Uint8Array) {
    this.buffer = block.buffer;
    this.words = new Float64Array(this.buffer, block.byteOffset, block.length / WORD);
  }

  number(): number {
    return this.words[this.word++]!;
  }

  array<Values>(type: ArrayType<Values>): Values {
    const bytes = this.number();
    const offset = this.words.byteOffset + this.word * WORD;
    this.word += padded(bytes) / WORD;
    return new type(this.buffer, offset, bytes / type.BYTES_PER_ELEMENT);
  }

  nulls(): Uint8Array | null {
    return this.number() ? this.array<Uint8Array>(Uint8Array) : null;
  }

  dictionary(): Dictionary {
    const offsets = this.array<Int32Array>(Int32Array);
    return { bytes: this.array<Uint8Array>(Uint8Array), offsets };
  }

  column(): Column {
    const kind = KINDS[this.number()];
    const nulls = this.nulls();
    switch (kind) {
      case 'double':
        return { kind, values: this.array<Float64Array>(Float64Array), nulls };
      case 'long':
        return { kind, values: this.array<BigInt64Array>(BigInt64Array), nulls };
      case 'boolean':
        return { kind, values: this.array<Uint8Array>(Uint8Array), nulls };
      case 'text':
        return {
          kind,
          codes: this.array<Int32Array>(Int32Array),
          dictionary: this.dictionary(),
          nulls,
        };
      case 'list':
        return { kind, offsets: this.array<Int32Array>(Int32Array), items: this.column(), nulls };
      default:
        throw new Error('A stored block of columns is damaged.');
    }
  }
}

/** The batch's arrays are views of `block`, which must start on a multiple of 8. */
export function decodeBatch(block: Uint8Array): Batch {
  const reader = new BlockReader(block);
  const length = reader.number() | 0;
  return { length, columns: Array.from({ length: reader.number() }, () => reader.column()) };
}
