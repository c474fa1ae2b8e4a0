// What a physical type and its annotation come to: a type of the engine's, and a column of it.
import { isAscii, isUtf8 } from 'node:buffer';
import type { Column, Dictionary, Value } from '../../../columns/batch.ts';
import { decimalText } from '../../../columns/decimals.ts';
import { dictionaryOf } from '../../../columns/dictionary.ts';
import { doubleColumn, longColumn } from '../../../columns/numbers.ts';
import { storageOf } from '../../../columns/storage.ts';
import { columnOf } from '../../../columns/values.ts';
import type { Arena } from '../../../kernels/arena.ts';
import { copyOf } from '../../../kernels/bytes.ts';
import { vectorKernels } from '../../../kernels/vectors/generated/vector.ts';
import { decimalOf, type SqlType } from '../../../model/sql-type.ts';
import { repeated } from '../../typed/folder-columns.ts';
import { bufferOf, check } from './bytes.ts';
import { Physical, type Storage, type Stored } from './encodings.ts';
import { parquetKernels } from './kernel/generated/parquet.ts';
import type { Struct } from './thrift.ts';

export interface LeafType extends Storage {
  type: SqlType;
  /** What it gives may be lent from `arena`. */
  decode: (stored: Stored, arena: Arena) => Column;
  /** Its times are finer than the engine's. */
  hasNanoseconds?: boolean;
  /** Its text is the bytes that are stored, and so is ordered as they are. */
  isPlainText?: boolean;
}

type Meaning = Omit<LeafType, keyof Storage>;

type Annotation =
  | { kind: 'text' | 'date' | 'interval' | 'null' | 'uuid' | 'float16' | 'none' }
  | { kind: 'decimal'; precision: number; scale: number }
  | { kind: 'integer'; bits: number; isSigned: boolean }
  /** Units are 1 for milliseconds, 2 for microseconds and 3 for nanoseconds. */
  | { kind: 'time' | 'timestamp' | 'timestamp_ntz'; unit: number };

const WIDTHS = [1, 4, 8, 12, 4, 8, 0];
const MOST_DIGITS = 38;

const LOGICAL: Record<number, Annotation> = {
  1: { kind: 'text' },
  4: { kind: 'text' },
  6: { kind: 'date' },
  11: { kind: 'null' },
  12: { kind: 'text' },
  14: { kind: 'uuid' },
  15: { kind: 'float16' },
};

const CONVERTED: Record<number, Annotation> = {
  0: { kind: 'text' },
  4: { kind: 'text' },
  6: { kind: 'date' },
  7: { kind: 'time', unit: 1 },
  8: { kind: 'time', unit: 2 },
  9: { kind: 'timestamp', unit: 1 },
  10: { kind: 'timestamp', unit: 2 },
  19: { kind: 'text' },
  21: { kind: 'interval' },
};

/** From the logical type, or else from the converted type that older writers give. */
function annotationOf(element: Struct): Annotation {
  const { member } = element.struct(10);
  const logical = element.struct(10).struct(member);
  if (member === 5)
    return { kind: 'decimal', scale: logical.count(1), precision: logical.count(2) };
  if (member === 7 || member === 8) {
    const kind = member === 7 ? 'time' : logical.flag(1) ? 'timestamp' : 'timestamp_ntz';
    return { kind, unit: logical.struct(2).member };
  }
  if (member === 10)
    return { kind: 'integer', bits: logical.count(1), isSigned: !!logical.flag(2) };
  if (member in LOGICAL) return LOGICAL[member]!;
  const converted = element.number(6) ?? -1;
  if (converted === 5)
    return { kind: 'decimal', scale: element.number(7) ?? 0, precision: element.count(8) };
  if (converted >= 11 && converted <= 18)
    return { kind: 'integer', bits: 8 << ((converted - 11) % 4), isSigned: converted >= 15 };
  return CONVERTED[converted] ?? { kind: 'none' };
}

const ints = ({ bytes, count }: Stored) => new Int32Array(bytes.buffer, bytes.byteOffset, count);
const longs = ({ bytes, count }: Stored) =>
  new BigInt64Array(bytes.buffer, bytes.byteOffset, count);

function widened(stored: Stored, arena: Arena, isSigned = true): BigInt64Array {
  const values = arena.longs(stored.count);
  vectorKernels().intsToLongs(ints(stored), stored.count, values);
  if (isSigned) return values;
  const halves = new Int32Array(values.buffer, values.byteOffset, values.length * 2);
  for (let i = 1; i < halves.length; i += 2) halves[i] = 0;
  return values;
}

function entriesOf({ bytes, offsets, count }: Stored): Dictionary {
  if (offsets) return { bytes, offsets };
  const width = bytes.length / (count || 1);
  return { bytes: copyOf(bytes), offsets: new Int32Array(count + 1).map((_, i) => i * width) };
}

function eachValue<T>(stored: Stored, read: (buffer: Buffer, from: number, to: number) => T): T[] {
  const { bytes, offsets } = entriesOf(stored);
  const buffer = bufferOf(bytes);
  const values: T[] = [];
  for (let i = 0; i < stored.count; i++) values.push(read(buffer, offsets[i]!, offsets[i + 1]!));
  return values;
}

function byValue(
  type: SqlType,
  read: (buffer: Buffer, from: number, to: number) => Value,
): Meaning {
  return { type, decode: (stored) => columnOf(type, eachValue(stored, read)) };
}

function cutsNoCharacter({ bytes, offsets }: Dictionary): boolean {
  for (let i = 0; i < offsets.length; i++)
    if (offsets[i]! < bytes.length && (bytes[offsets[i]!]! & 0xc0) === 0x80) return false;
  return true;
}

/** Valid text is the engine's dictionary as it lies. */
function textMeaning(type: 'text' | 'binary'): Meaning {
  const isSound = (dictionary: Dictionary) =>
    isAscii(dictionary.bytes) ||
    (type === 'text' && isUtf8(dictionary.bytes) && cutsNoCharacter(dictionary));
  const encoding = type === 'text' ? 'utf8' : 'latin1';
  return {
    type,
    isPlainText: type === 'text',
    decode(stored, arena) {
      let dictionary = entriesOf(stored);
      if (!isSound(dictionary))
        dictionary = dictionaryOf(
          eachValue(stored, (b, from, to) => b.toString(encoding, from, to)),
        );
      const codes = arena.ints(stored.count);
      vectorKernels().fillSequence(codes, 0, codes.length);
      return { kind: 'text', codes, dictionary, nulls: null };
    },
  };
}

/** Big-endian, in two's complement. */
function digitsAt(buffer: Buffer, from: number, to: number): number | bigint {
  let value = from < to ? (buffer[from]! << 24) >> 24 : 0;
  for (let at = from + 1; at < to; at++) value = value * 256 + buffer[at]!;
  if (Math.abs(value) < 2 ** 52) return value;
  return BigInt.asIntN((to - from) * 8, BigInt(`0x${buffer.toString('hex', from, to)}`));
}

function bigEndian({ bytes, count }: Stored, arena: Arena): BigInt64Array {
  const values = arena.longs(count);
  if (count > 0) parquetKernels().readBigEndian(bytes, bytes.length / count, count, values);
  return values;
}

function decimalMeaning({ physical, width }: Storage, precision: number, scale: number): Meaning {
  check(
    precision > 0 && scale >= 0 && scale <= precision && precision < 2000,
    'a decimal is absurd',
  );
  if (precision > MOST_DIGITS) {
    check(physical >= Physical.Bytes, 'a decimal is absurd');
    return byValue('text', (...at) => decimalText(digitsAt(...at), scale));
  }
  const type = decimalOf(precision, scale);
  if (physical >= Physical.Bytes && (width < 1 || width > 8)) return byValue(type, digitsAt);
  const digits =
    physical === Physical.Int32 ? widened : physical === Physical.Int64 ? longs : bigEndian;
  if (storageOf(type) === 'long')
    return { type, decode: (stored, arena) => longColumn(digits(stored, arena)) };
  return { type, decode: (stored, arena) => columnOf(type, [...digits(stored, arena)]) };
}

function integerMeaning(physical: number, bits: number, isSigned: boolean): Meaning {
  if (physical === Physical.Int64) {
    if (isSigned) return { type: 'integer', decode: (stored) => longColumn(longs(stored)) };
    return byValue(decimalOf(20, 0), (buffer, at) => buffer.readBigUInt64LE(at));
  }
  const needed = isSigned ? bits : bits * 2;
  const type = needed <= 8 ? 'int8' : needed <= 16 ? 'int16' : needed <= 32 ? 'int32' : 'integer';
  return { type, decode: (stored, arena) => longColumn(widened(stored, arena, isSigned)) };
}

function clockMeaning(type: SqlType, physical: number, unit: number): Meaning {
  check(unit >= 1 && unit <= 3, 'a unit of time is not known');
  const read = physical === Physical.Int32 ? widened : longs;
  return {
    type,
    decode(stored, arena) {
      const times = read(stored, arena);
      if (unit === 2) return longColumn(times);
      const micros = arena.longs(times.length);
      parquetKernels().toMicroseconds(times, times.length, unit === 1, micros);
      return longColumn(micros);
    },
    hasNanoseconds: unit === 3,
  };
}

function int96Column({ bytes, count }: Stored, arena: Arena): Column {
  const micros = arena.longs(count);
  parquetKernels().readInt96(bytes, count, micros);
  return longColumn(micros);
}

function halfFloat(buffer: Buffer, at: number): number {
  const bits = buffer.readUInt16LE(at);
  const [sign, exponent, fraction] = [bits >> 15 ? -1 : 1, (bits >> 10) & 31, bits & 1023];
  if (exponent === 31) return fraction ? NaN : sign * Infinity;
  return sign * (exponent ? (1024 + fraction) * 2 ** (exponent - 25) : fraction * 2 ** -24);
}

function bytesMeaning({ kind }: Annotation, width: number): Meaning {
  if (kind === 'float16' && width === 2) return byValue('float32', halfFloat);
  if (kind === 'uuid' && width === 16) {
    return byValue('text', (buffer, from, to) =>
      buffer.toString('hex', from, to).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
    );
  }
  if (kind === 'interval' && width === 12) {
    return byValue('calendar-interval', (buffer, at) =>
      [1, 1, 1000].map((scale, i) => buffer.readUInt32LE(at + i * 4) * scale),
    );
  }
  return textMeaning(kind === 'text' ? 'text' : 'binary');
}

function meaningOf(annotation: Annotation, { physical, width }: Storage): Meaning {
  if (annotation.kind === 'null')
    return { type: 'void', decode: ({ count }) => repeated('void', null, count) };
  switch (physical) {
    case Physical.Boolean:
      return {
        type: 'boolean',
        decode: ({ bytes }) => ({ kind: 'boolean', values: bytes, nulls: null }),
      };
    case Physical.Int96:
      return { type: 'timestamp', decode: int96Column };
    case Physical.Float:
      return {
        type: 'float32',
        decode: ({ bytes, count }) =>
          doubleColumn(new Float64Array(new Float32Array(bytes.buffer, bytes.byteOffset, count))),
      };
    case Physical.Double:
      return {
        type: 'number',
        decode: ({ bytes, count }) =>
          doubleColumn(new Float64Array(bytes.buffer, bytes.byteOffset, count)),
      };
  }
  if (annotation.kind === 'decimal')
    return decimalMeaning({ physical, width }, annotation.precision, annotation.scale);
  if (physical >= Physical.Bytes) return bytesMeaning(annotation, width);
  if ('unit' in annotation) return clockMeaning(annotation.kind, physical, annotation.unit);
  if (annotation.kind === 'date' && physical === Physical.Int32)
    return {
      type: 'date',
      decode: (stored) => ({ kind: 'int', values: ints(stored), nulls: null }),
    };
  const { bits = 32, isSigned = true } = annotation.kind === 'integer' ? annotation : {};
  return integerMeaning(physical, bits, isSigned);
}

export function leafTypeOf(element: Struct): LeafType {
  const physical = element.count(1);
  check(physical <= Physical.FixedBytes, 'a column has a type that is not known');
  const storage = { physical, width: WIDTHS[physical] ?? element.count(2) };
  return { ...storage, ...meaningOf(annotationOf(element), storage) };
}
