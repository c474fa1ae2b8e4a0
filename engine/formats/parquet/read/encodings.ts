// A page's values in their physical type, from each of Parquet's encodings.
import type { Dictionary } from '../../../columns/batch.ts';
import { ByteReader, check, Damage } from './bytes.ts';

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

/** Values end to end, at the start of a buffer of their own. Byte arrays of any length have `offsets`. */
export interface Stored {
  count: number;
  bytes: Uint8Array;
  offsets?: Int32Array;
}

export const MOST_PAGE_BYTES = 2 ** 30;

/** Integers of up to 32 bits, packed from the lowest bit of each byte. */
function unpack(
  bytes: Uint8Array,
  start: number,
  width: number,
  target: Int32Array,
  from: number,
  to: number,
): void {
  if (width > 24) {
    for (let i = from, bit = 0; i < to; i++, bit += width)
      target[i] = bitsAt(bytes, start, bit, width);
    return;
  }
  const mask = (1 << width) - 1;
  for (let i = from, at = start, held = 0, bits = 0; i < to; i++) {
    for (; bits < width; bits += 8) held |= bytes[at++]! << bits;
    target[i] = held & mask;
    held >>>= width;
    bits -= width;
  }
}

/** Up to 32 bits. Bytes past the end count as zero. */
function bitsAt(bytes: Uint8Array, start: number, bit: number, width: number): number {
  const at = start + Math.floor(bit / 8);
  const shift = bit & 7;
  const word = bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24);
  const value = (word >>> shift) | (shift === 0 ? 0 : bytes[at + 4]! << (32 - shift));
  return width === 32 ? value : value & ~(-1 << width);
}

/** Runs of one value, mixed with packed ones: levels, dictionary codes and booleans. */
export function readRuns(bytes: Uint8Array, width: number, count: number): Int32Array {
  check(width <= 32, 'a bit width is absurd');
  const values = new Int32Array(count);
  const reader = new ByteReader(bytes);
  for (let done = 0; done < count && width > 0;) {
    const head = reader.varint();
    const length = Math.floor(head / 2);
    const end = Math.min(count, done + (head % 2 ? length * 8 : length));
    if (head % 2) {
      reader.need(Math.ceil(((end - done) * width) / 8));
      unpack(bytes, reader.at, width, values, done, end);
      reader.at += length * width;
    } else values.fill(reader.uint((width + 7) >> 3), done, end);
    done = end;
  }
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

/** Differences in packed blocks, as integers of one or two 32-bit words. Sums wrap around. */
function readDeltas(reader: ByteReader, count: number, words: 1 | 2): Int32Array {
  const values = new Int32Array(count * words);
  if (count === 0 && reader.left === 0) return values;
  const [blockSize, miniBlocks, total] = [reader.varint(), reader.varint(), reader.varint()];
  const size = blockSize / miniBlocks;
  check(total === count && size > 0 && size % 8 === 0, 'a block of differences is corrupt');
  const halves = (value: bigint) =>
    [value, value >> 32n].map((half) => Number(BigInt.asIntN(32, half))) as [number, number];
  let [low, high] = halves(reader.longZigzag());
  values[0] = low;
  if (words === 2) values[1] = high;
  const { bytes } = reader;
  for (let done = 1; done < count;) {
    const [leastLow, leastHigh] = halves(reader.longZigzag());
    for (const width of reader.take(miniBlocks)) {
      if (done === count) break;
      check(width <= 64, 'a bit width is absurd');
      const end = Math.min(count, done + size);
      const start = reader.at;
      reader.need(Math.ceil(((end - done) * width) / 8));
      reader.at = Math.min(bytes.length, start + (size * width) / 8);
      for (let bit = 0; done < end; done++, bit += width) {
        const step = bitsAt(bytes, start, bit, Math.min(width, 32));
        const sum = (low >>> 0) + (leastLow >>> 0) + (step >>> 0);
        values[done * words] = low = sum | 0;
        if (words === 1) continue;
        const upper = width > 32 ? bitsAt(bytes, start, bit + 32, width - 32) : 0;
        values[done * 2 + 1] = high = (high + leastHigh + upper + Math.floor(sum / 2 ** 32)) | 0;
      }
    }
  }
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

function readLengthsFirst(reader: ByteReader, count: number): Dictionary {
  const offsets = offsetsOf(readDeltas(reader, count, 1));
  return { bytes: reader.take(offsets[count]!).slice(), offsets };
}

/** Each value is the start of the one before it, and then a suffix. */
function readPrefixed(reader: ByteReader, count: number): Dictionary {
  const prefixes = readDeltas(reader, count, 1);
  const suffixes = readLengthsFirst(reader, count);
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
function readPlainBytes(page: Uint8Array, count: number): Dictionary {
  check(count * 4 <= page.length, 'a page ends too soon');
  // Values are copied by whole words, which the next value's length and this margin leave room for.
  const bytes = new Uint8Array(page.length - count * 4 + 4);
  const source = new DataView(page.buffer, page.byteOffset, page.length);
  const target = new DataView(bytes.buffer);
  const offsets = new Int32Array(count + 1);
  let to = 0;
  for (let i = 0, at = 0; i < count; i++) {
    const length = source.getUint32(at, true);
    at += 4;
    check(at + length + (count - i - 1) * 4 <= page.length, 'a page ends too soon');
    if (length > 128 || i === count - 1) bytes.set(page.subarray(at, at + length), to);
    else
      for (let k = 0; k < length; k += 4)
        target.setInt32(to + k, source.getInt32(at + k, true), true);
    at += length;
    offsets[i + 1] = to += length;
  }
  return { bytes: bytes.subarray(0, to), offsets };
}

function readPlain(reader: ByteReader, { physical, width }: Storage, count: number): Stored {
  if (physical === Physical.Bytes)
    return { count, ...readPlainBytes(reader.take(reader.left), count) };
  if (physical !== Physical.Boolean) return { count, bytes: reader.take(count * width).slice() };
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
): Stored {
  const reader = new ByteReader(page);
  const { physical, width } = storage;
  if (encoding === Encoding.Plain) return readPlain(reader, storage, count);
  if (encoding === Encoding.Rle && physical === Physical.Boolean) {
    const bits = readRuns(reader.take(reader.uint(4)), 1, count);
    return { count, bytes: new Uint8Array(bits).map((bit) => bit & 1) };
  }
  if (encoding === Encoding.Delta && (physical === Physical.Int32 || physical === Physical.Int64))
    return { count, bytes: new Uint8Array(readDeltas(reader, count, width === 4 ? 1 : 2).buffer) };
  if (encoding === Encoding.DeltaLength && physical === Physical.Bytes)
    return { count, ...readLengthsFirst(reader, count) };
  if (encoding === Encoding.DeltaBytes && physical >= Physical.Bytes) {
    const { bytes, offsets } = readPrefixed(reader, count);
    if (physical === Physical.Bytes) return { count, bytes, offsets };
    check(bytes.length === count * width, 'a value has the wrong length');
    return { count, bytes };
  }
  if (encoding === Encoding.StreamSplit && physical !== Physical.Boolean && width > 0)
    return { count, bytes: readStreams(reader, width, count) };
  throw new Damage(`a page has encoding ${encoding}, which is not known for its type`);
}
