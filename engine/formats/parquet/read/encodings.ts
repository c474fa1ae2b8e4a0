// A page's values in their physical type, from each of Parquet's encodings.
import type { Dictionary } from '../../../columns/batch.ts';
import { cleared, type Arena } from '../../../kernels/arena.ts';
import { copyOf } from '../../../kernels/bytes.ts';
import { vectorKernels } from '../../../kernels/vectors/generated/vector.ts';
import { ByteReader, check, Damage } from './bytes.ts';
import { parquetKernels } from './kernel/generated/parquet.ts';

export const Physical = {
  Boolean: 0,
  Int32: 1,
  Int64: 2,
  Int96: 3,
  Float: 4,
  Double: 5,
  Bytes: 6,
  FixedBytes: 7,
} as const;

export const Encoding = {
  Plain: 0,
  PlainDictionary: 2,
  Rle: 3,
  BitPacked: 4,
  Delta: 5,
  DeltaLength: 6,
  DeltaBytes: 7,
  RleDictionary: 8,
  StreamSplit: 9,
} as const;

export interface Storage {
  physical: number;
  /** Of one value, in bytes. A boolean takes one, and byte arrays have none. */
  width: number;
}

/** Values end to end, aligned for their type. Byte arrays of any length have `offsets`; the others may be lent. */
export interface Stored {
  count: number;
  bytes: Uint8Array;
  offsets?: Int32Array;
}

export const MOST_PAGE_BYTES = 2 ** 30;

/** Runs of one value, mixed with packed ones: levels, dictionary codes and booleans. */
export function readRuns(
  bytes: Uint8Array,
  width: number,
  count: number,
  arena: Arena,
): Int32Array {
  check(width <= 32, 'a bit width is absurd');
  const values = arena.ints(count);
  if (width === 0) return cleared(values);
  const isWhole = parquetKernels().readRuns(bytes, bytes.length, width, count, values);
  check(isWhole === 1, 'some data ends too soon');
  return values;
}

/** Whether the bytes start with one run of `value` that covers all `count` levels. */
export function isOneRun(bytes: Uint8Array, value: number, count: number): boolean {
  if (count === 0) return true;
  const reader = new ByteReader(bytes);
  const head = reader.varint();
  return head % 2 === 0 && head / 2 >= count && reader.byte() === value;
}

/** The first encoding of levels, packed from the highest bit of each byte. */
export function readOldLevels(reader: ByteReader, width: number, count: number): Int32Array {
  const bytes = reader.take(Math.ceil((count * width) / 8));
  return new Int32Array(count).map((_, i) => {
    const bit = i * width;
    const pair = (bytes[bit >> 3]! << 8) | bytes[(bit >> 3) + 1]!;
    return (pair >> (16 - width - (bit & 7))) & ((1 << width) - 1);
  });
}

/** Differences in packed blocks. Sums wrap around. */
function readLongDeltas(reader: ByteReader, count: number, arena: Arena): BigInt64Array {
  const values = arena.longs(count);
  if (count === 0 && reader.left === 0) return values;
  const taken = parquetKernels().readDeltas(
    reader.bytes.subarray(reader.at),
    reader.left,
    count,
    values,
  );
  check(taken >= 0, 'a block of differences is corrupt');
  reader.at += taken;
  return values;
}

function readDeltas(reader: ByteReader, count: number, arena: Arena): Int32Array {
  const values = arena.ints(count);
  vectorKernels().longsToInts(readLongDeltas(reader, count, arena), count, values);
  return values;
}

function offsetsOf(lengths: Int32Array): Int32Array {
  const offsets = new Int32Array(lengths.length + 1);
  for (let i = 0, end = 0; i < lengths.length; i++) {
    offsets[i + 1] = end += lengths[i]!;
    check(lengths[i]! >= 0 && end <= MOST_PAGE_BYTES, 'a length is absurd');
  }
  return offsets;
}

function readLengthsFirst(reader: ByteReader, count: number, arena: Arena): Dictionary {
  const offsets = offsetsOf(readDeltas(reader, count, arena));
  return { bytes: copyOf(reader.take(offsets[count]!)), offsets };
}

/** Each value is the start of the one before it, and then a suffix. */
function readPrefixed(reader: ByteReader, count: number, arena: Arena): Dictionary {
  const prefixes = readDeltas(reader, count, arena);
  const suffixes = readLengthsFirst(reader, count, arena);
  const ends = suffixes.offsets;
  const offsets = offsetsOf(prefixes.map((prefix, i) => prefix + ends[i + 1]! - ends[i]!));
  const bytes = new Uint8Array(offsets[count]!);
  for (let i = 0, before = 0; i < count; before = offsets[i++]!) {
    let to = offsets[i]!;
    check(prefixes[i]! >= 0 && prefixes[i]! <= to - before, 'a prefix is too long');
    for (let from = before, end = from + prefixes[i]!; from < end;) bytes[to++] = bytes[from++]!;
    for (let from = ends[i]!; from < ends[i + 1]!;) bytes[to++] = suffixes.bytes[from++]!;
  }
  return { bytes, offsets };
}

/** Each value follows its length. */
function readPlainBytes(page: Uint8Array, count: number, arena: Arena): Dictionary {
  check(count * 4 <= page.length, 'a page ends too soon');
  const [bytes, offsets] = [arena.octets(page.length - count * 4), arena.ints(count + 1)];
  const isWhole = parquetKernels().joinPlainBytes(page, page.length, count, bytes, offsets);
  check(isWhole === 1, 'a page ends too soon');
  return { bytes: copyOf(bytes.subarray(0, offsets[count])), offsets: copyOf(offsets) };
}

function readPlain(
  reader: ByteReader,
  { physical, width }: Storage,
  count: number,
  arena: Arena,
): Stored {
  if (physical === Physical.Bytes)
    return { count, ...readPlainBytes(reader.take(reader.left), count, arena) };
  if (physical !== Physical.Boolean)
    return { count, bytes: arena.join([reader.take(count * width)]) };
  const packed = reader.take(Math.ceil(count / 8));
  const bytes = new Uint8Array(count);
  for (let i = 0; i < count; i++) bytes[i] = (packed[i >> 3]! >> (i & 7)) & 1;
  return { count, bytes };
}

/** The first byte of every value, then the second, and so on. */
function readStreams(reader: ByteReader, width: number, count: number): Uint8Array {
  const streams = reader.take(count * width);
  const bytes = new Uint8Array(streams.length);
  for (let byte = 0, from = 0; byte < width && count > 0; byte++)
    for (let to = byte; to < bytes.length; to += width) bytes[to] = streams[from++]!;
  return bytes;
}

export function readValues(
  page: Uint8Array,
  encoding: number,
  storage: Storage,
  count: number,
  arena: Arena,
): Stored {
  const reader = new ByteReader(page);
  const { physical, width } = storage;
  if (encoding === Encoding.Plain) return readPlain(reader, storage, count, arena);
  if (encoding === Encoding.Rle && physical === Physical.Boolean) {
    const bits = readRuns(reader.take(reader.uint(4)), 1, count, arena);
    return { count, bytes: new Uint8Array(bits).map((bit) => bit & 1) };
  }
  if (encoding === Encoding.Delta && (physical === Physical.Int32 || physical === Physical.Int64)) {
    const { buffer, byteOffset } = (width === 4 ? readDeltas : readLongDeltas)(
      reader,
      count,
      arena,
    );
    return { count, bytes: new Uint8Array(buffer, byteOffset, count * width) };
  }
  if (encoding === Encoding.DeltaLength && physical === Physical.Bytes)
    return { count, ...readLengthsFirst(reader, count, arena) };
  if (encoding === Encoding.DeltaBytes && physical >= Physical.Bytes) {
    const { bytes, offsets } = readPrefixed(reader, count, arena);
    if (physical === Physical.Bytes) return { count, bytes, offsets };
    check(bytes.length === count * width, 'a value has the wrong length');
    return { count, bytes };
  }
  if (encoding === Encoding.StreamSplit && physical !== Physical.Boolean && width > 0)
    return { count, bytes: readStreams(reader, width, count) };
  throw new Damage(`a page has encoding ${encoding}, which is not known for its type`);
}
