// A batch as one block of bytes, the same in shared memory, spill files, the cache and results.
//
//   block   = rows, columns, column...
//   column  = kind, has nulls, [nulls], then by kind:
//             values | codes, dictionary offsets, dictionary bytes | offsets, item column
//   array   = byte length, bytes
//
// Counts are little-endian 64-bit floats and arrays are padded to 8 bytes, so decoding copies nothing.
import type { Batch, Column } from './batch.ts';
import { trimColumn } from './select.ts';

const KINDS = ['double', 'long', 'boolean', 'text', 'list'] as const;
const WORD = 8;

type Piece = number | ArrayBufferView;

const padded = (bytes: number) => Math.ceil(bytes / WORD) * WORD;

function piecesOf(column: Column): Piece[] {
  const head = [KINDS.indexOf(column.kind), ...(column.nulls ? [1, column.nulls] : [0])];
  if (column.kind === 'list') return [...head, column.offsets, ...piecesOf(column.items)];
  if (column.kind !== 'text') return [...head, column.values];
  const { offsets, bytes } = column.dictionary;
  return [...head, column.codes, offsets, bytes.subarray(0, offsets.at(-1))];
}

function sizeOf(pieces: readonly Piece[]): number {
  let size = pieces.length * WORD;
  for (const piece of pieces) if (typeof piece !== 'number') size += padded(piece.byteLength);
  return size;
}

/** The memory that a batch holds on to, counting shared dictionaries in full. */
export function batchBytes(batch: Batch): number {
  return sizeOf(batch.columns.flatMap(piecesOf));
}

/** `allocate` gives zeroed bytes that start on a multiple of 8. */
export function encodeBatch(
  batch: Batch,
  allocate: (bytes: number) => Uint8Array = (bytes) => new Uint8Array(bytes),
): Uint8Array {
  const columns = batch.columns.map(trimColumn);
  const pieces = [batch.length, columns.length, ...columns.flatMap(piecesOf)];
  const block = allocate(sizeOf(pieces));
  const words = new Float64Array(block.buffer, block.byteOffset, block.length / WORD);
  let at = 0;
  for (const piece of pieces) {
    words[at / WORD] = typeof piece === 'number' ? piece : piece.byteLength;
    at += WORD;
    if (typeof piece === 'number') continue;
    block.set(new Uint8Array(piece.buffer, piece.byteOffset, piece.byteLength), at);
    at += padded(piece.byteLength);
  }
  return block;
}

interface ArrayType<Values> {
  new (buffer: ArrayBufferLike, offset: number, length: number): Values;
  BYTES_PER_ELEMENT: number;
}

/** The batch's arrays are views of `block`, which must start on a multiple of 8. */
export function decodeBatch(block: Uint8Array): Batch {
  const words = new Float64Array(block.buffer, block.byteOffset, block.length / WORD);
  let word = 0;
  const count = () => words[word++]!;

  function array<Values>(type: ArrayType<Values>): Values {
    const bytes = count();
    const offset = block.byteOffset + word * WORD;
    word += padded(bytes) / WORD;
    return new type(block.buffer, offset, bytes / type.BYTES_PER_ELEMENT);
  }

  function column(): Column {
    const kind = KINDS[count()];
    const nulls = count() ? array<Uint8Array>(Uint8Array) : null;
    switch (kind) {
      case 'double':
        return { kind, values: array<Float64Array>(Float64Array), nulls };
      case 'long':
        return { kind, values: array<BigInt64Array>(BigInt64Array), nulls };
      case 'boolean':
        return { kind, values: array<Uint8Array>(Uint8Array), nulls };
      case 'text': {
        const codes = array<Int32Array>(Int32Array);
        const offsets = array<Int32Array>(Int32Array);
        return {
          kind,
          codes,
          dictionary: { bytes: array<Uint8Array>(Uint8Array), offsets },
          nulls,
        };
      }
      case 'list':
        return { kind, offsets: array<Int32Array>(Int32Array), items: column(), nulls };
      default:
        throw new Error('A stored block of columns is damaged.');
    }
  }

  const length = count() | 0;
  return { length, columns: Array.from({ length: count() }, column) };
}
