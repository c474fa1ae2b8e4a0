// The hash of a row as Spark lays it out in memory: a bit for each NULL, eight bytes for each value, and
// then the text. All three are padded to eight bytes.
import type { Value } from '../../../../columns/batch.ts';
import { batchRows, columnOf } from '../../../../columns/values.ts';
import { murmurBytes } from '../../../../expressions/java/murmur.ts';
import { sqlTypeName, type SqlType } from '../../../../model/sql-type.ts';
import type { Sink } from '../../../../operators/operator.ts';

const SEED = 42;

type Writer = (bytes: Buffer, value: Value, at: number) => void;

const whole = (width: number): Writer => {
  return (bytes, value, at) =>
    bytes.writeBigUInt64LE(BigInt.asUintN(width, BigInt(value as number)), at);
};

/** By Spark's names for types. */
const WRITERS: Record<string, Writer> = {
  boolean: whole(8),
  tinyint: whole(8),
  smallint: whole(16),
  int: whole(32),
  date: whole(32),
  bigint: whole(64),
  timestamp: whole(64),
  float: (bytes, value, at) => bytes.writeFloatLE(value as number, at),
  double: (bytes, value, at) => bytes.writeDoubleLE(value as number, at),
};

export const canHash = (type: SqlType) => type === 'text' || sqlTypeName(type) in WRITERS;

const padded = (bytes: number) => Math.ceil(bytes / 8) * 8;

function hashOf(row: Value[], writers: (Writer | undefined)[]): number {
  const first = padded(row.length / 8);
  const textBytes = row.map((value) => (typeof value === 'string' ? Buffer.byteLength(value) : 0));
  let end = first + 8 * row.length;
  const bytes = Buffer.alloc(textBytes.reduce((sum, length) => sum + padded(length), end));
  row.forEach((value, i) => {
    const at = first + 8 * i;
    if (value === null) bytes[i >> 3]! |= 1 << (i & 7);
    else if (typeof value !== 'string') writers[i]!(bytes, value, at);
    else {
      bytes.writeInt32LE(textBytes[i]!, at);
      bytes.writeInt32LE(end, at + 4);
      end += padded(bytes.write(value, end));
    }
  });
  return murmurBytes(bytes, 0, bytes.length, SEED);
}

export function appendRowHashes(types: SqlType[], next: Sink): Sink {
  const writers = types.map((type) => WRITERS[sqlTypeName(type)]);
  return {
    push(batch) {
      const hashes = batchRows(batch).map((row) => hashOf(row, writers));
      next.push({ length: batch.length, columns: [...batch.columns, columnOf('int32', hashes)] });
    },
    finish: () => next.finish(),
  };
}
