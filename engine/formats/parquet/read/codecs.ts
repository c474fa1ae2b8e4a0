import zlib from 'node:zlib';
import type { Arena } from '../../../kernels/arena.ts';
import { bufferOf, ByteReader, check, Damage } from './bytes.ts';
import { parquetKernels } from './kernel/generated/parquet.ts';

type Codec = (packed: Uint8Array, size: number, arena: Arena) => Uint8Array;

const WRONG_SIZE = 'a page does not have the size that it states';
const CORRUPT = 'a page cannot be decompressed';

function snappy(packed: Uint8Array, size: number, arena: Arena): Uint8Array {
  const reader = new ByteReader(packed);
  check(reader.varint() === size && size <= packed.length * 32, WRONG_SIZE);
  const [block, bytes] = [reader.take(reader.left), arena.octets(size)];
  check(parquetKernels().inflateSnappy(block, block.length, bytes, size) === 1, CORRUPT);
  return bytes;
}

/** A block of four bytes stands for 128 KB at most. */
function zstd(packed: Uint8Array, size: number, arena: Arena): Uint8Array {
  check(size <= packed.length * 2 ** 15, WRONG_SIZE);
  const bytes = arena.octets(size);
  check(parquetKernels().inflateZstd(packed, packed.length, bytes, size) === 1, CORRUPT);
  return bytes;
}

function lz4(packed: Uint8Array, size: number, arena: Arena): Uint8Array {
  check(size <= packed.length * 256, WRONG_SIZE);
  const bytes = arena.octets(size);
  check(parquetKernels().inflateLz4(packed, packed.length, bytes, size) === 1, CORRUPT);
  return bytes;
}

/** Hadoop puts two sizes before each block. Other writers used the same codec number for a bare block. */
function hadoopLz4(packed: Uint8Array, size: number, arena: Arena): Uint8Array {
  const buffer = bufferOf(packed);
  const blocks: [Uint8Array, number][] = [];
  let [at, total] = [0, 0];
  while (at + 8 <= buffer.length && total < size) {
    const [inflated, stored] = [buffer.readUInt32BE(at), buffer.readUInt32BE(at + 4)];
    blocks.push([buffer.subarray(at + 8, (at += 8 + stored)), inflated]);
    total += inflated;
  }
  if (at !== buffer.length || total !== size) return lz4(packed, size, arena);
  return arena.join(blocks.map((block) => lz4(...block, arena)));
}

/** By their numbers in the footer. */
const CODECS: Record<number, Codec> = {
  0: (packed) => packed,
  1: snappy,
  2: (packed, size) => zlib.gunzipSync(packed, { maxOutputLength: size }),
  4: (packed, size) => zlib.brotliDecompressSync(packed, { maxOutputLength: size }),
  5: hadoopLz4,
  6: zstd,
  7: lz4,
};

export const isKnownCodec = (codec: number) => codec in CODECS;

/** The page is lent from `arena`. */
export function decompress(
  codec: number,
  packed: Uint8Array,
  size: number,
  arena: Arena,
): Uint8Array {
  if (size === 0) return arena.octets(0);
  let bytes;
  try {
    bytes = CODECS[codec]!(packed, size, arena);
  } catch (error) {
    if (error instanceof Damage) throw error;
    throw new Damage(CORRUPT);
  }
  check(bytes.length === size, WRONG_SIZE);
  // One class of array keeps the decoders' loops monomorphic.
  return arena.staged(new Uint8Array(bytes.buffer, bytes.byteOffset, size));
}
