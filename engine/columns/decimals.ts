// Decimals as their digits: a value is the integer that is left when the point is taken out.
import type { Arena } from '../kernels/arena.ts';
import { vectorKernels } from '../kernels/vectors/generated/vector.ts';
import type { Column, Integer, LongColumn, StructColumn } from './batch.ts';
import { longColumn } from './numbers.ts';
import type { StorageKind } from './storage.ts';

const POWERS: bigint[] = [];

export function tenTo(power: number): bigint {
  return (POWERS[power] ??= 10n ** BigInt(power));
}

/** With all of its places, and never an exponent. */
export function decimalText(digits: Integer, scale: number): string {
  if (scale === 0) return String(digits);
  const text = String(digits < 0 ? -digits : digits).padStart(scale + 1, '0');
  return `${digits < 0 ? '-' : ''}${text.slice(0, -scale)}.${text.slice(-scale)}`;
}

/** Doubles hold the powers of ten up to this one, so that dividing by one rounds only once. */
export const EXACT_POWERS = 22;

export function decimalToDouble(digits: Integer, scale: number): number {
  if (typeof digits === 'number' && scale <= EXACT_POWERS) return digits / Number(tenTo(scale));
  return Number(`${digits}e-${scale}`);
}

/** A column's digits at 64 bits, or undefined if some need more. Most wide decimals hold small values. */
export function shortDigits(column: Column, scratch: Arena): BigInt64Array | undefined {
  if (column.kind === 'long') return column.values;
  const { fields, length, nulls } = column as StructColumn;
  const [upper, lower] = fields as LongColumn[];
  const digits = scratch.longs(length);
  return vectorKernels().joinHalves(upper!.values, lower!.values, nulls, length, digits)
    ? digits
    : undefined;
}

/** The reverse of `shortDigits`. */
export function digitsColumn(
  storage: StorageKind,
  digits: BigInt64Array,
  nulls: Uint8Array | null,
  scratch: Arena,
): Column {
  if (storage === 'long') return longColumn(digits, nulls);
  const { length } = digits;
  const halves = [scratch.longs(length), scratch.longs(length)] as const;
  vectorKernels().splitHalves(digits, length, ...halves);
  return { kind: 'int128', length, fields: halves.map((half) => longColumn(half)), nulls };
}
