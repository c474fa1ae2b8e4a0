import { withScratch } from '../kernels/arena.ts';
import { copyOf } from '../kernels/bytes.ts';
import { vectorKernels } from '../kernels/vectors/generated/vector.ts';
import type { Dictionary } from './batch.ts';

export function dictionarySize(dictionary: Dictionary): number {
  return dictionary.offsets.length - 1;
}

export function copyDictionary({ bytes, offsets }: Dictionary): Dictionary {
  return { bytes: copyOf(bytes), offsets: copyOf(offsets) };
}

function asBuffer({ bytes }: Dictionary): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

const decoded = new WeakMap<Dictionary, { buffer: Buffer; strings: (string | undefined)[] }>();

/** An entry as a JavaScript string, decoded at most once. */
export function entryText(dictionary: Dictionary, code: number): string {
  let known = decoded.get(dictionary);
  if (!known) {
    const strings = new Array<string | undefined>(dictionarySize(dictionary));
    known = { buffer: asBuffer(dictionary), strings };
    decoded.set(dictionary, known);
  }
  const { offsets } = dictionary;
  return (known.strings[code] ??= known.buffer.toString('utf8', offsets[code], offsets[code + 1]));
}

/** Well under the longest string that V8 can make. */
const MOST_JOINED_BYTES = 2 ** 26;

/** So few strings are written one by one, which spares a thread that only plans its kernels. */
const MOST_SINGLY_WRITTEN = 64;

function offsetsBy(strings: readonly string[], lengthOf: (text: string) => number): Int32Array {
  const offsets = new Int32Array(strings.length + 1);
  for (let i = 0, end = 0; i < strings.length; i++) offsets[i + 1] = end += lengthOf(strings[i]!);
  return offsets;
}

function bytesWritten(length: number, write: (buffer: Buffer) => void): Uint8Array {
  const buffer = Buffer.allocUnsafeSlow(length);
  write(buffer);
  return new Uint8Array(buffer.buffer, 0, length);
}

/** Undefined if it does not pay, or if joining made a character of two halves. */
function encodedTogether(strings: readonly string[]): Dictionary | undefined {
  if (strings.reduce((sum, text) => sum + text.length, 0) > MOST_JOINED_BYTES) return undefined;
  const units = offsetsBy(strings, (text) => text.length);
  const joined = strings.join('');
  const length = Buffer.byteLength(joined);
  if (length === joined.length)
    return { bytes: bytesWritten(length, (to) => to.write(joined, 'latin1')), offsets: units };
  if (strings.length <= MOST_SINGLY_WRITTEN) return undefined;
  const bytes = bytesWritten(length, (to) => to.write(joined));
  return withScratch((scratch) => {
    const offsets = scratch.join([units]);
    const isCut = vectorKernels().unitsToBytes(bytes, offsets, strings.length);
    return isCut ? { bytes, offsets: copyOf(offsets) } : undefined;
  });
}

function encodedSingly(strings: readonly string[]): Dictionary {
  const offsets = offsetsBy(strings, (text) => Buffer.byteLength(text));
  const write = (to: Buffer) => strings.forEach((text, i) => to.write(text, offsets[i]!));
  return { bytes: bytesWritten(offsets.at(-1)!, write), offsets };
}

/** A dictionary whose entry `i` is `strings[i]`. */
export function dictionaryOf(strings: readonly string[]): Dictionary {
  return encodedTogether(strings) ?? encodedSingly(strings);
}

/** Written so that the reads it comes from are not optimised away. */
const touched = new Uint8Array(1);
const STRIP_ENTRIES = 64;
/** Copying whole steps past an entry's end, which the next then overwrites, spares a loop over its last bytes. */
const STEP_BYTES = 16;

/** A dictionary of the given entries, in the given order. */
export function takeEntries({ bytes, offsets }: Dictionary, codes: Int32Array): Dictionary {
  const takenOffsets = new Int32Array(codes.length + 1);
  let end = 0;
  for (let i = 0; i < codes.length; i++) {
    const code = codes[i]!;
    takenOffsets[i + 1] = end += offsets[code + 1]! - offsets[code]!;
  }
  const taken = new Uint8Array(end + STEP_BYTES);
  const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const target = new DataView(taken.buffer);
  const lastStep = bytes.length - STEP_BYTES;
  for (let first = 0; first < codes.length; first += STRIP_ENTRIES) {
    const last = Math.min(first + STRIP_ENTRIES, codes.length);
    // In a loop that never branches on what it reads, the cache misses overlap.
    let seen = 0;
    for (let i = first; i < last; i++) {
      const start = offsets[codes[i]!]!;
      const stop = offsets[codes[i]! + 1]!;
      if (start < stop) seen |= bytes[start]! | bytes[stop - 1]!;
    }
    touched[0] = seen;
    for (let i = first; i < last; i++) {
      const stop = offsets[codes[i]! + 1]!;
      let from = offsets[codes[i]!]!;
      let to = takenOffsets[i]!;
      for (; from < stop && from <= lastStep; from += STEP_BYTES, to += STEP_BYTES) {
        target.setInt32(to, source.getInt32(from, true), true);
        target.setInt32(to + 4, source.getInt32(from + 4, true), true);
        target.setInt32(to + 8, source.getInt32(from + 8, true), true);
        target.setInt32(to + 12, source.getInt32(from + 12, true), true);
      }
      while (from < stop) taken[to++] = bytes[from++]!;
    }
  }
  return { bytes: taken.subarray(0, end), offsets: takenOffsets };
}

/** Orders two entries by their UTF-8 bytes, which is the order of their code points. */
export function compareEntries(a: Dictionary, aCode: number, b: Dictionary, bCode: number): number {
  const aStart = a.offsets[aCode]!;
  const bStart = b.offsets[bCode]!;
  const aLength = a.offsets[aCode + 1]! - aStart;
  const bLength = b.offsets[bCode + 1]! - bStart;
  const shared = Math.min(aLength, bLength);
  for (let i = 0; i < shared; i++) {
    const difference = a.bytes[aStart + i]! - b.bytes[bStart + i]!;
    if (difference !== 0) return difference;
  }
  return aLength - bLength;
}

/** A kernel goes through so many entries as they lie in the time that it takes to pick out one row's. */
export const ENTRIES_PER_ROW = 6;
