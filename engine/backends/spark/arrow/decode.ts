// Arrow's layout is nearly ours, so a result is converted a column at a time and makes no strings.
import { RecordBatchReader, Type, type Data } from 'apache-arrow';
import type { Batch, Column } from '../../../columns/batch.ts';
import { dictionaryOf } from '../../../columns/dictionary.ts';
import { itemType, type DataType } from '../../../model/data-type.ts';

function unpackBits(bits: Uint8Array, length: number, flip: 0 | 1): Uint8Array {
  const bytes = new Uint8Array(length);
  for (let i = 0; i < length; i++) bytes[i] = ((bits[i >> 3]! >> (i & 7)) & 1) ^ flip;
  return bytes;
}

/** Integers and microseconds as doubles; an integer column that has one past 2^53 stays 64-bit. */
function decodeLongs(longs: BigInt64Array, nulls: Uint8Array | null, type: DataType): Column {
  const words = new Int32Array(longs.buffer, longs.byteOffset, longs.length * 2);
  const values = new Float64Array(longs.length);
  let largest = 0;
  for (let row = 0; row < values.length; row++) {
    if (nulls?.[row]) continue;
    values[row] = words[row * 2 + 1]! * 2 ** 32 + (words[row * 2]! >>> 0);
    largest = Math.max(largest, Math.abs(values[row]!));
  }
  return type === 'integer' && largest > Number.MAX_SAFE_INTEGER
    ? { kind: 'long', values: longs, nulls }
    : { kind: 'double', values, nulls };
}

function decodeText(data: Data, nulls: Uint8Array | null): Column {
  const codes = new Int32Array(data.length);
  if (data.length === 0) return { kind: 'text', codes, dictionary: dictionaryOf([]), nulls };
  for (let row = 0; row < codes.length; row++) codes[row] = row;
  const offsets = (data.valueOffsets as Int32Array).subarray(0, data.length + 1);
  const bytes = (data.values as Uint8Array).subarray(0, offsets.at(-1));
  return { kind: 'text', codes, dictionary: { bytes, offsets }, nulls };
}

function decodeColumn(data: Data, type: DataType): Column {
  const { length } = data;
  const nulls = data.nullCount > 0 ? unpackBits(data.nullBitmap, length, 1) : null;
  switch (data.typeId) {
    case Type.Utf8:
      return decodeText(data, nulls);
    case Type.Bool:
      return { kind: 'boolean', values: unpackBits(data.values as Uint8Array, length, 0), nulls };
    case Type.List: {
      const offsets = (data.valueOffsets as Int32Array).subarray(0, length + 1);
      return {
        kind: 'list',
        offsets,
        items: decodeColumn(data.children[0]!, itemType(type)),
        nulls,
      };
    }
    case Type.Int:
    case Type.Float:
    case Type.Date:
    case Type.Timestamp: {
      const values = (data.values as BigInt64Array | Float64Array | Int32Array).subarray(0, length);
      if (values instanceof BigInt64Array) return decodeLongs(values, nulls, type);
      return { kind: 'double', values: new Float64Array(values), nulls };
    }
    default:
      throw new Error(`Spark sent ${Type[data.typeId]} values for a column of type ${type}.`);
  }
}

/** The batches of one Arrow stream, whose columns are known to have the given types. */
export function* decodeArrow(stream: Uint8Array, types: readonly DataType[]): Generator<Batch> {
  for (const { data, numRows } of RecordBatchReader.from(stream)) {
    const columns = types.map((type, i) => decodeColumn(data.children[i]!, type));
    yield { length: numRows, columns };
  }
}
