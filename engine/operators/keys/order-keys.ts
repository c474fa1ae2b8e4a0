// An order key is a 64-bit integer that is equal, and ordered, as a number is: an integer itself, or
// a double's bits with one zero and one NaN, which is the greatest. Whatever only compares numbers
// works on these, and so has one loop for all of their storages.
import type { Column } from '../../columns/batch.ts';
import { keptColumn } from '../../columns/lending.ts';
import { doubleColumn, longColumn, longsOf } from '../../columns/numbers.ts';
import type { StorageKind } from '../../columns/storage.ts';
import type { Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';

/** Lent from `scratch`, unless they are the column's own values. */
export function orderKeysOf(column: Column, scratch: Arena): BigInt64Array {
  if (column.kind !== 'double') return longsOf(column, scratch);
  const keys = scratch.longs(column.values.length);
  operatorKernels().doublesToBits(column.values, keys.length, keys);
  return keys;
}

/** The reverse. The keys are in the heap, and become the column's values. */
export function lentColumnOfKeys(storage: StorageKind, keys: BigInt64Array): Column {
  const { buffer, byteOffset, length } = keys;
  if (storage === 'long') return longColumn(keys);
  if (storage === 'double') {
    operatorKernels().bitsToDoubles(keys, length);
    return doubleColumn(new Float64Array(buffer, byteOffset, length));
  }
  const values = new Int32Array(buffer, byteOffset, length);
  vectorKernels().longsToInts(keys, length, values);
  return { kind: 'int', values, nulls: null };
}

/** The same as a column that may be kept. The keys are overwritten. */
export function columnOfKeys(
  storage: StorageKind,
  keys: BigInt64Array,
  nulls: Uint8Array | null,
): Column {
  return { ...keptColumn(lentColumnOfKeys(storage, keys)), nulls };
}
