// Casts among numbers, and between numbers and what is counted in them: booleans, timestamps, intervals.
import type { Integer, Value } from '../../columns/batch.ts';
import { MICROS_PER_SECOND } from '../../columns/calendar.ts';
import { decimalText, decimalToDouble, tenTo } from '../../columns/decimals.ts';
import { UNIT_SIZES } from '../../columns/intervals.ts';
import { isNumeric } from '../../model/data-type.ts';
import {
  decimalOf,
  isDecimal,
  isFloating,
  isInterval,
  isWhole,
  type IntervalType,
  type SqlType,
} from '../../model/sql-type.ts';
import { decimalFor, decimalOfText, isExactNumber, rescale, withinDigits } from '../decimals.ts';
import { integerOrUndefined } from '../integers.ts';
import { secondsOf } from '../zones.ts';
import { intervalValue } from './interval-text.ts';

/** Takes a value that is not missing; gives undefined where it does not fit. */
export type Conversion = (value: Value) => Value | undefined;

/** The caller vouches for the type of the parameter. */
export const converting = (convert: (value: never) => Value | undefined) => convert as Conversion;

/** Drops the fraction. Like Spark, it takes 2^63 for the largest integer, which rounds to it. */
export function truncateToInteger(value: number) {
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) return Math.trunc(value) + 0;
  if (!Number.isFinite(value)) return undefined;
  return integerOrUndefined(BigInt(value) - (value === 2 ** 63 ? 1n : 0n));
}

const scaleOf = (type: SqlType) => (isDecimal(type) ? type.scale : 0);

function amongNumbers(from: SqlType, to: SqlType): Conversion {
  const scale = scaleOf(from);
  if (to === 'number')
    return converting((value: Integer) => (scale ? decimalToDouble(value, scale) : Number(value)));
  if (to === 'float32')
    return converting((value: Integer) =>
      Math.fround(Number(scale ? decimalText(value, scale) : value)),
    );
  if (!isDecimal(to)) {
    if (isFloating(from)) return converting(truncateToInteger);
    return converting((value: Integer) => integerOrUndefined(BigInt(value) / tenTo(scale)));
  }
  if (isFloating(from))
    return converting((value: number) =>
      Number.isFinite(value) ? decimalOfText(String(value), to) : null,
    );
  // A whole number may have outgrown its width, and is then held only to what the decimal's storage takes.
  const holdsAll = isWhole(from) && to.precision - to.scale >= decimalFor(from).precision;
  const most = holdsAll ? Math.max(to.precision, 18) : to.precision;
  return converting((value: Integer) =>
    withinDigits(rescale(BigInt(value), scale, to.scale), most),
  );
}

const SECONDS = decimalOf(26, 6);

function fromTimestamp(to: SqlType): Conversion {
  return isWhole(to) ? converting(secondsOf) : amongNumbers(SECONDS, to);
}

function toTimestamp(from: SqlType): Conversion {
  if (isFloating(from))
    return converting((seconds: number) => truncateToInteger(seconds * MICROS_PER_SECOND));
  return converting((value: Integer) =>
    integerOrUndefined((BigInt(value) * tenTo(6)) / tenTo(scaleOf(from))),
  );
}

/** An interval counts as so many of its last unit. */
function fromInterval(from: IntervalType, to: SqlType): Conversion {
  if (from.to === 'second') return amongNumbers(SECONDS, to);
  const convert = amongNumbers('integer', to);
  return converting((value: Integer) => convert(BigInt(value) / UNIT_SIZES[from.to]));
}

function toInterval(from: SqlType, to: IntervalType): Conversion {
  const size = UNIT_SIZES[to.to];
  return converting((value: Integer) => {
    const amount = rescale(BigInt(value) * size, scaleOf(from), 0);
    return intervalValue(to.to === 'second' ? amount : amount - (amount % size), to);
  });
}

/** Undefined unless one of the types is a number, and the other can be cast to or from one. */
export function numberConversion(from: SqlType, to: SqlType): Conversion | undefined {
  if (isNumeric(from)) {
    if (isNumeric(to)) return amongNumbers(from, to);
    if (to === 'boolean') return (value) => value !== 0;
    if (to === 'timestamp') return toTimestamp(from);
    return isInterval(to) && isExactNumber(from) ? toInterval(from, to) : undefined;
  }
  if (!isNumeric(to)) return undefined;
  if (from === 'timestamp') return fromTimestamp(to);
  if (isInterval(from)) return isExactNumber(to) ? fromInterval(from, to) : undefined;
  if (from !== 'boolean') return undefined;
  const convert = amongNumbers('integer', to);
  return (value) => convert(Number(value));
}
