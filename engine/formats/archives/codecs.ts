// Undoes gzip, Zstandard and bzip2, a piece at a time. Each checks its own checksums.
import {
  appendFileSync,
  closeSync,
  createReadStream,
  fstatSync,
  openSync,
  readSync,
} from 'node:fs';
import { createGunzip } from 'node:zlib';
import { StagelightError } from '../../model/errors.ts';
import { inflatesTooFar, type PackedFile } from './packed-file.ts';

export type Codec = 'gzip' | 'Zstandard' | 'bzip2';
type Write = (piece: Uint8Array) => void;

const STEP_BYTES = 2 ** 20;
const MOST_IDLE_STEPS = 10_000;
/** It ends a bzip2 stream, before a checksum of 32 bits and up to 7 of padding. */
const END_OF_BZIP2 = 0x177245385090n;

/** A file's bytes. Each piece is overwritten by the next. */
function* piecesOf(path: string): Generator<Buffer> {
  const descriptor = openSync(path, 'r');
  const buffer = Buffer.allocUnsafe(STEP_BYTES);
  try {
    for (let size; (size = readSync(descriptor, buffer)) > 0;) yield buffer.subarray(0, size);
  } finally {
    closeSync(descriptor);
  }
}

async function gunzip(path: string, write: Write): Promise<void> {
  const packed = createReadStream(path, { highWaterMark: STEP_BYTES });
  const inflated = packed.pipe(createGunzip({ chunkSize: STEP_BYTES }));
  packed.on('error', (error) => inflated.destroy(error));
  try {
    for await (const piece of inflated as AsyncIterable<Buffer>) write(piece);
  } finally {
    packed.destroy();
  }
}

async function unzstd(path: string, write: Write): Promise<void> {
  const decoder = new (await import('zstddec/stream')).ZSTDDecoder();
  await decoder.init();
  let idle = 0;
  for (const piece of decoder.decodeStreaming(piecesOf(path))) {
    // The library reports no error in mid-stream: it only stops getting anywhere.
    idle = piece.length === 0 ? idle + 1 : 0;
    if (idle > MOST_IDLE_STEPS) throw new Error('it is corrupt, or needs a window of over 128 MB');
    write(piece);
  }
}

/** The library takes a file that is cut between two blocks for a whole one. */
function endsLikeBzip2(path: string): boolean {
  const descriptor = openSync(path, 'r');
  const tail = Buffer.alloc(11);
  try {
    readSync(
      descriptor,
      tail,
      0,
      tail.length,
      Math.max(0, fstatSync(descriptor).size - tail.length),
    );
  } finally {
    closeSync(descriptor);
  }
  const bits = BigInt(`0x${tail.toString('hex')}`);
  return [...Array(8).keys()].some(
    (padding) => BigInt.asUintN(48, bits >> BigInt(32 + padding)) === END_OF_BZIP2,
  );
}

async function bunzip(path: string, write: Write): Promise<void> {
  const { default: Bunzip } = await import('seek-bzip');
  if (!endsLikeBzip2(path)) throw new Error('its end is missing');
  const pieces = piecesOf(path);
  let [piece, at]: [Buffer, number] = [Buffer.alloc(0), 0];
  const eof = () => {
    if (at === piece.length)
      [piece, at] = [(pieces.next().value as Buffer | undefined) ?? Buffer.alloc(0), 0];
    return piece.length === 0;
  };
  const readByte = () => {
    if (eof()) throw new Error('it ends too soon');
    return piece[at++]!;
  };
  const read = (buffer: Buffer, offset: number, length: number) => {
    for (let i = 0; i < length; i++) buffer[offset + i] = readByte();
    return length;
  };
  const inflated = Buffer.allocUnsafe(STEP_BYTES);
  let size = 0;
  const writeByte = (byte: number) => {
    inflated[size++] = byte;
    if (size < STEP_BYTES) return;
    write(inflated);
    size = 0;
  };
  try {
    Bunzip.decode({ readByte, read, eof }, { writeByte }, true);
    write(inflated.subarray(0, size));
  } finally {
    pieces.return(undefined);
  }
}

const DECODERS = { gzip: gunzip, Zstandard: unzstd, bzip2: bunzip };

/** Writes what a compressed file holds to `target`. */
export async function inflate(
  file: PackedFile,
  codec: Codec,
  target: string,
  limit: number,
): Promise<void> {
  const descriptor = openSync(target, 'w');
  let size = 0;
  try {
    await DECODERS[codec](file.path, (piece) => {
      if ((size += piece.length) > limit) throw inflatesTooFar(file.name, limit);
      appendFileSync(descriptor, piece);
    });
  } catch (error) {
    if (error instanceof StagelightError || 'syscall' in (error as Error)) throw error;
    const message = `${file.name} is a damaged or cut-off ${codec} file (${(error as Error).message}).`;
    throw new StagelightError('invalid-input', message);
  } finally {
    closeSync(descriptor);
  }
}
