// A batch as one block of bytes, the same in shared memory, spill files and results.
//
//   block   = -version, rows, columns, column...
//   column  = kind, has nulls, [nulls], then by kind:
//             values | codes, dictionary offsets, dictionary bytes | offsets, item column
//                    | rows, fields, column...
//   array   = byte length, bytes
//
// Counts are little-endian 64-bit floats and arrays are padded to 8 bytes, so decoding copies nothing.
// A block of version 1 starts with its rows, and keeps some types in other kinds: see release-1.ts.
import { copyTo } from '../kernels/bytes.ts';
import { StagelightError } from '../model/errors.ts';
import type { SqlType } from '../model/sql-type.ts';
import { isNested, type Batch, type Column, type Dictionary } from './batch.ts';
import { fromRelease1 } from './release-1.ts';
import { trimColumn } from './select.ts';

const VERSION = 2;
/** Stored blocks name kinds by their places here. */
const KINDS = ['double', 'long', 'boolean', 'text', 'list', 'int', 'struct', 'int128'] as const;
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
  if (isNested(column))
    return [...head, column.length, column.fields.length, ...column.fields.flatMap(columnPieces)];
  if (column.kind !== 'text') return [...head, column.values];
  return [...head, column.codes, ...dictionaryPieces(column.dictionary)];
}

export function batchPieces({ length, columns }: Batch): Piece[] {
  return [-VERSION, length, columns.length, ...columns.map(trimColumn).flatMap(columnPieces)];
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

interface ArrayOf<Values> {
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

  array<Values>(type: ArrayOf<Values>): Values {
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

  columns(): Column[] {
    return Array.from({ length: this.number() }, () => this.column());
  }

  column(): Column {
    const kind = KINDS[this.number()];
    const nulls = this.nulls();
    switch (kind) {
      case 'double':
        return { kind, values: this.array<Float64Array>(Float64Array), nulls };
      case 'int':
        return { kind, values: this.array<Int32Array>(Int32Array), nulls };
      case 'struct':
      case 'int128':
        return { kind, length: this.number() | 0, fields: this.columns(), nulls };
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

/**
 * The batch's arrays are views of `block`, which must start on a multiple of 8. A block that may
 * have been stored by an earlier release needs the `types` of its columns.
 */
export function decodeBatch(block: Uint8Array, types?: readonly SqlType[]): Batch {
  const reader = new BlockReader(block);
  const head = reader.number() | 0;
  if (head === -VERSION) return { length: reader.number() | 0, columns: reader.columns() };
  if (head >= 0 && types)
    return {
      length: head,
      columns: reader.columns().map((column, i) => fromRelease1(column, types[i]!)),
    };
  throw new StagelightError(
    'invalid-input',
    'This table was stored by a later version of Stagelight. Upgrade to open it.',
  );
}
