// Between the three kinds of column that hold numbers. What is made in a `scratch` is lent.
import { withScratch, type Arena } from '../kernels/arena.ts';
import { vectorKernels } from '../kernels/vectors/generated/vector.ts';
import type { Column, DoubleColumn, IntColumn, LongColumn, NumberColumn } from './batch.ts';
import { keptColumn } from './lending.ts';
import type { StorageKind } from './storage.ts';

export function doubleColumn(values: Float64Array, nulls: Uint8Array | null = null): DoubleColumn {
  return { kind: 'double', values, nulls };
}

export function longColumn(values: BigInt64Array, nulls: Uint8Array | null = null): LongColumn {
  return { kind: 'long', values, nulls };
}

/** A column's numbers as doubles, which round an integer past 2^53. */
export function doublesOf(column: Column, scratch: Arena): Float64Array {
  const { kind, values } = column as NumberColumn;
  if (kind === 'double') return values;
  const doubles = scratch.doubles(values.length);
  if (kind === 'int') vectorKernels().intsToDoubles(values, values.length, doubles);
  else vectorKernels().longsToDoubles(values, values.length, doubles);
  return doubles;
}

/** A column's integers at 64 bits. */
export function longsOf(column: Column, scratch: Arena): BigInt64Array {
  const { kind, values } = column as IntColumn | LongColumn;
  if (kind === 'long') return values;
  const longs = scratch.longs(values.length);
  vectorKernels().intsToLongs(values, values.length, longs);
  return longs;
}

/** A power of two that no integer's size passes. Those under missing rows count too. */
export function sizeBound(values: BigInt64Array): number {
  return 2 ** vectorKernels().significantBits(values, values.length);
}

/** Whether `doublesOf` is exact for the column. */
export function fitsDoubles(column: Column): boolean {
  return column.kind !== 'long' || sizeBound(column.values) <= 2 ** 52;
}

/** Whole numbers, or any if the storage is `double`, as a column. Those past its range are cut to it. */
export function numberColumn(
  storage: StorageKind,
  doubles: Float64Array,
  nulls: Uint8Array | null,
  scratch: Arena,
): NumberColumn {
  if (storage === 'double') return doubleColumn(doubles, nulls);
  const { length } = doubles;
  if (storage === 'int') {
    const values = scratch.ints(length);
    vectorKernels().doublesToInts(doubles, length, values);
    return { kind: 'int', values, nulls };
  }
  const values = scratch.longs(length);
  vectorKernels().doublesToLongs(doubles, length, values);
  return longColumn(values, nulls);
}

/** Counts, ranks and the like as a column of integers that may be kept. */
export function integerColumn(counts: Float64Array, nulls: Uint8Array | null = null): Column {
  return withScratch((scratch) => keptColumn(numberColumn('long', counts, nulls, scratch)));
}

/** The double with the fewest digits that stands for the same 32-bit float. */
export function shortestFloat(value: number): number {
  if (value === 0) return value;
  for (let digits = 1; digits <= 9; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return shorter;
  }
  return value;
}
