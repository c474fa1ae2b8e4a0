// Arrow's layout is nearly ours, so a result is converted a column at a time and makes no strings.
import { RecordBatchReader, Type, type Data } from 'apache-arrow';
import type { Batch, Column, Value } from '../../../columns/batch.ts';
import { dictionaryOf } from '../../../columns/dictionary.ts';
import { keptColumn } from '../../../columns/lending.ts';
import { longColumn, numberColumn } from '../../../columns/numbers.ts';
import { storageOf } from '../../../columns/storage.ts';
import { columnOf, narrowInteger } from '../../../columns/values.ts';
import { withScratch } from '../../../kernels/arena.ts';
import { itemType, partsOf, typeWord, type SqlType } from '../../../model/sql-type.ts';

function unpackBits(bits: Uint8Array, length: number, flip: 0 | 1): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let i = 0; i < length; i++) bytes[i] = ((bits[i >> 3]! >> (i & 7)) & 1) ^ flip;
  return bytes;
}

function decodeText(data: Data, nulls: Uint8Array | null): Column {
  const codes = new Int32Array(data.length);
  if (data.length === 0) return { kind: 'text', codes, dictionary: dictionaryOf([]), nulls };
  for (let row = 0; row < codes.length; row++) codes[row] = row;
  const offsets = (data.valueOffsets as Int32Array).subarray(0, data.length + 1);
  const bytes = (data.values as Uint8Array).subarray(0, offsets.at(-1));
  return { kind: 'text', codes, dictionary: { bytes, offsets }, nulls };
}

function decodeNumbers(data: Data, type: SqlType, nulls: Uint8Array | null): Column {
  const values = (data.values as BigInt64Array | Float64Array | Int32Array).subarray(
    0,
    data.length,
  );
  const isLong = values instanceof BigInt64Array;
  if (isLong && storageOf(type) === 'long') return longColumn(values, nulls);
  const doubles = isLong ? Float64Array.from(values, Number) : new Float64Array(values);
  return withScratch((scratch) =>
    keptColumn(numberColumn(storageOf(type), doubles, nulls, scratch)),
  );
}

/** Reads the values of a type whose layout is not ours. */
function rowReader(data: Data, type: SqlType): (row: number) => Value {
  if (data.typeId === Type.Null) return () => null;
  const { buffer, byteOffset, byteLength } = data.values as ArrayBufferView;
  const bytes = Buffer.from(buffer, byteOffset, byteLength);
  const offsets = data.valueOffsets as Int32Array;
  switch (data.typeId) {
    case Type.Binary:
      return (row) => bytes.toString('latin1', offsets[row], offsets[row + 1]);
    case Type.Decimal:
      return (row) =>
        narrowInteger(
          (bytes.readBigInt64LE(row * 16 + 8) << 64n) + bytes.readBigUInt64LE(row * 16),
        );
    case Type.Time:
      return (row) => Number(bytes.readBigInt64LE(row * 8) / 1000n);
    case Type.Interval:
      if (type !== 'calendar-interval') return (row) => bytes.readInt32LE(row * 4);
      return (row) => [
        bytes.readInt32LE(row * 16),
        bytes.readInt32LE(row * 16 + 4),
        narrowInteger(bytes.readBigInt64LE(row * 16 + 8) / 1000n),
      ];
    default:
      throw new Error(
        `Spark sent ${Type[data.typeId]} values for a column of type ${typeWord(type)}.`,
      );
  }
}

function decodeColumn(data: Data, type: SqlType): Column {
  const { length } = data;
  if (length === 0) return columnOf(type, []);
  const nulls =
    data.typeId !== Type.Null && data.nullCount > 0 ? unpackBits(data.nullBitmap, length, 1) : null;
  switch (data.typeId) {
    case Type.Utf8:
      return decodeText(data, nulls);
    case Type.Bool:
      return { kind: 'boolean', values: unpackBits(data.values as Uint8Array, length, 0), nulls };
    case Type.List:
    case Type.Map: {
      const offsets = (data.valueOffsets as Int32Array).subarray(0, length + 1);
      return {
        kind: 'list',
        offsets,
        items: decodeColumn(data.children[0]!, itemType(type)),
        nulls,
      };
    }
    case Type.Struct:
      return {
        kind: 'struct',
        length,
        fields: partsOf(type).map((part, i) => decodeColumn(data.children[i]!, part)),
        nulls,
      };
    case Type.Int:
    case Type.Float:
    case Type.Date:
    case Type.Timestamp:
    case Type.Duration:
      return decodeNumbers(data, type, nulls);
    default: {
      const read = rowReader(data, type);
      return columnOf(
        type,
        Array.from({ length }, (_, row) => (nulls?.[row] ? null : read(row))),
      );
    }
  }
}

/** The batches of one Arrow stream, whose columns are known to have the given types. */
export function* decodeArrow(stream: Uint8Array, types: readonly SqlType[]): Generator<Batch> {
  for (const { data, numRows } of RecordBatchReader.from(stream)) {
    const columns = types.map((type, i) => decodeColumn(data.children[i]!, type));
    yield { length: numRows, columns };
  }
}
