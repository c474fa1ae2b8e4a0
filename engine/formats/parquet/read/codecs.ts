import { snappyUncompressor } from 'hysnappy';
import { createRequire } from 'node:module';
import zlib from 'node:zlib';
import { bufferOf, ByteReader, check, Damage } from './bytes.ts';

type Codec = (packed: Uint8Array, size: number) => Uint8Array;

const WRONG_SIZE = 'a page does not have the size that it states';

let unsnap: Codec | undefined;

function snappy(packed: Uint8Array, size: number): Uint8Array {
  check(new ByteReader(packed).varint() === size && size <= packed.length * 32, WRONG_SIZE);
  const decode = unsnap ?? snappyUncompressor();
  // A decoder that failed, or whose memory has grown large, is not used again.
  unsnap = undefined;
  const bytes = decode(packed, size);
  if (size < 2 ** 24) unsnap = decode;
  return bytes;
}

/** Node has Zstandard from version 22.15. */
function zstd(packed: Uint8Array, size: number): Uint8Array {
  const { zstdDecompressSync } = zlib as { zstdDecompressSync?: typeof zlib.gunzipSync };
  if (zstdDecompressSync) return zstdDecompressSync(packed, { maxOutputLength: size });
  const { decompress } = createRequire(import.meta.url)('fzstd') as typeof import('fzstd');
  return decompress(packed, new Uint8Array(size));
}

/** Fills `target` from one LZ4 block. */
function lz4Block(packed: Uint8Array, target: Uint8Array): void {
  const reader = new ByteReader(packed);
  const lengthOf = (nibble: number) => {
    let length = nibble;
    if (nibble === 15) for (let more = 255; more === 255;) length += more = reader.byte();
    return length;
  };
  let to = 0;
  while (reader.left > 0) {
    const token = reader.byte();
    const literals = lengthOf(token >> 4);
    reader.need(literals);
    for (const end = to + literals; to < end;) target[to++] = packed[reader.at++]!;
    if (reader.left === 0) break;
    const distance = reader.byte() | (reader.byte() << 8);
    const end = to + lengthOf(token & 15) + 4;
    check(distance > 0 && distance <= to && end <= target.length, 'an LZ4 block is corrupt');
    for (; to < end; to++) target[to] = target[to - distance]!;
  }
  check(to === target.length, WRONG_SIZE);
}

function lz4(packed: Uint8Array, size: number): Uint8Array {
  check(size <= packed.length * 256, WRONG_SIZE);
  const bytes = new Uint8Array(size);
  lz4Block(packed, bytes);
  return bytes;
}

/** Hadoop puts two sizes before each block. Other writers used the same codec number for a bare block. */
function hadoopLz4(packed: Uint8Array, size: number): Uint8Array {
  const buffer = bufferOf(packed);
  const blocks: [Uint8Array, number][] = [];
  let [at, total] = [0, 0];
  while (at + 8 <= buffer.length && total < size) {
    const [inflated, stored] = [buffer.readUInt32BE(at), buffer.readUInt32BE(at + 4)];
    blocks.push([buffer.subarray(at + 8, (at += 8 + stored)), inflated]);
    total += inflated;
  }
  if (at !== buffer.length || total !== size) return lz4(packed, size);
  return Buffer.concat(blocks.map((block) => lz4(...block)));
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

export function decompress(codec: number, packed: Uint8Array, size: number): Uint8Array {
  if (size === 0) return new Uint8Array(0);
  let bytes;
  try {
    bytes = CODECS[codec]!(packed, size);
  } catch (error) {
    if (error instanceof Damage || (error as { code?: string }).code === 'MODULE_NOT_FOUND')
      throw error;
    throw new Damage('a page cannot be decompressed');
  }
  check(bytes.length === size, WRONG_SIZE);
  // One class of array keeps the decoders' loops monomorphic.
  return new Uint8Array(bytes.buffer, bytes.byteOffset, size);
}
