// The hashes that Spark takes of its values.
import type { Integer, Value } from '../../columns/batch.ts';
import { storageOf } from '../../columns/storage.ts';
import { isDecimal, isScalar, isWhole, isYearMonth, type SqlType } from '../../model/sql-type.ts';
import { murmurBytes, murmurInt } from './murmur.ts';

export const SPARK_SEED = 42;
const LEAST_SLOTS = 64;
const MOST_LOAD = 0.7;

let word: Buffer | undefined;
let halfWord: Buffer | undefined;

/** As Java's `BigInteger.toByteArray`: the fewest bytes that hold it with its sign, the greatest first. */
function bigIntegerBytes(value: bigint): Buffer {
  const bits = value === 0n || value === -1n ? 0 : (value < 0 ? ~value : value).toString(2).length;
  const length = (bits >> 3) + 1;
  return Buffer.from(
    BigInt.asUintN(length * 8, value)
      .toString(16)
      .padStart(length * 2, '0'),
    'hex',
  );
}

/** There is one zero, and one NaN. */
const plainNumber = (value: number) => (Number.isNaN(value) ? NaN : value + 0);

/** How many bytes of a number are hashed. */
export function hashedWidth(type: SqlType): 4 | 8 {
  const isNarrow = isWhole(type)
    ? type !== 'integer'
    : type === 'boolean' || type === 'date' || type === 'float32';
  return isNarrow || isYearMonth(type) ? 4 : 8;
}

/** The bytes that Spark hashes for a scalar. Those of a number last until the next call. */
export function hashedBytes(value: Value, type: SqlType): Buffer {
  if (typeof value === 'string') return Buffer.from(value, type === 'binary' ? 'latin1' : 'utf8');
  if (isDecimal(type) && storageOf(type) !== 'long')
    return bigIntegerBytes(BigInt(value as Integer));
  word ??= Buffer.alloc(8);
  halfWord ??= word.subarray(0, 4);
  if (type === 'float32') word.writeFloatLE(plainNumber(value as number));
  else if (type === 'number') word.writeDoubleLE(plainNumber(value as number));
  else word.writeBigInt64LE(BigInt(value as Integer) * (type === 'time' ? 1000n : 1n));
  return hashedWidth(type) === 4 ? halfWord : word;
}

/** Whether `hashTableSlot` takes values of the type. */
export function hasHashCode(type: SqlType): boolean {
  return (
    isScalar(type) &&
    !isDecimal(type) &&
    !['boolean', 'binary', 'calendar-interval'].includes(type as string)
  );
}

/** Where Spark's hash table of `size` values first tries to put one of them, by Java's `hashCode`. */
export function hashTableSlot(value: Value, type: SqlType, size: number): number {
  let slots = LEAST_SLOTS;
  while (size > slots * MOST_LOAD) slots *= 2;
  const bytes = hashedBytes(value, type);
  const code =
    type === 'text'
      ? murmurBytes(bytes, 0, bytes.length, SPARK_SEED)
      : bytes.readInt32LE(0) ^ (bytes.length > 4 ? bytes.readInt32LE(4) : 0);
  return murmurInt(code, 0) & (slots - 1);
}
