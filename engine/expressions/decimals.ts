// Spark's rules for decimals: the types of results, and rounding.
import type { Integer } from '../columns/batch.ts';
import { tenTo } from '../columns/decimals.ts';
import { narrowInteger } from '../columns/values.ts';
import {
  decimalOf,
  isDecimal,
  isWhole,
  type DecimalType,
  type SqlType,
  type WholeType,
} from '../model/sql-type.ts';
import { MOST_DIGITS } from '../model/type-text.ts';
import type { Expression } from './tree.ts';

const WHOLE_DIGITS: Record<WholeType, number> = { int8: 3, int16: 5, int32: 10, integer: 20 };

/** The places that a result keeps at least, when its digits would pass 38. */
const LEAST_PLACES = 6;

export const isExactNumber = (type: SqlType): type is DecimalType | WholeType =>
  isWhole(type) || isDecimal(type);

/** The decimal that holds every value of the type. */
export function decimalFor(type: DecimalType | WholeType): DecimalType {
  return isWhole(type) ? decimalOf(WHOLE_DIGITS[type], 0) : type;
}

/** The same for an operand, where a whole literal has only the digits that it shows. */
export function operandDecimal(operand: Expression): DecimalType {
  if (operand.kind !== 'literal' || !isWhole(operand.type) || operand.value === null)
    return decimalFor(operand.type as DecimalType | WholeType);
  return decimalOf(String(operand.value).replace('-', '').length, 0);
}

const wholeDigits = ({ precision, scale }: DecimalType) => precision - scale;

/** Past 38 digits, places give way to whole digits. */
function fitted(whole: number, scale: number, leastPlaces: number): DecimalType {
  if (whole + scale <= MOST_DIGITS) return decimalOf(Math.max(whole + scale, 1), scale);
  return decimalOf(MOST_DIGITS, Math.max(MOST_DIGITS - whole, Math.min(scale, leastPlaces)));
}

export function widerDecimal(a: DecimalType, b: DecimalType): DecimalType {
  return fitted(Math.max(wholeDigits(a), wholeDigits(b)), Math.max(a.scale, b.scale), 0);
}

/** The type of `a symbol b`. Any other symbol is taken for a remainder. */
export function decimalResult(symbol: string, a: DecimalType, b: DecimalType): DecimalType {
  const [left, right, places] = [wholeDigits(a), wholeDigits(b), Math.max(a.scale, b.scale)];
  if (symbol === '+' || symbol === '-')
    return fitted(Math.max(left, right) + 1, places, LEAST_PLACES);
  if (symbol === '*') return fitted(left + right + 1, a.scale + b.scale, LEAST_PLACES);
  if (symbol !== '/') return fitted(Math.min(left, right), places, LEAST_PLACES);
  return fitted(left + b.scale, Math.max(LEAST_PLACES, a.scale + b.precision + 1), LEAST_PLACES);
}

/** A sum has room for ten billion values. */
export function sumDecimal({ precision, scale }: DecimalType): DecimalType {
  return decimalOf(Math.min(precision + 10, MOST_DIGITS), scale);
}

/** With a half going away from zero. */
export function roundedQuotient(a: bigint, b: bigint): bigint {
  const twice = (a * 2n) / b;
  return (twice + (twice < 0n ? -1n : 1n)) / 2n;
}

export function rescale(digits: bigint, from: number, to: number): bigint {
  return to >= from ? digits * tenTo(to - from) : roundedQuotient(digits, tenTo(from - to));
}

/** Undefined if there are more digits than `precision`. */
export function withinDigits(digits: bigint, precision: number): Integer | undefined {
  const limit = tenTo(precision);
  return digits < limit && digits > -limit ? narrowInteger(digits) : undefined;
}

/** The digits and places that a number's text shows. The places are negative for `1e5`. */
export function readDecimal(text: string): { digits: bigint; scale: number } | undefined {
  const [, sign, whole = '', places = '', exponent = 0] =
    /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,9}))?$/i.exec(text) ?? [];
  if (whole + places === '') return undefined;
  return { digits: BigInt(sign + whole + places), scale: places.length - Number(exponent) };
}

/** A number's text as a value of the type, rounded; undefined if it is none, or too large. */
export function decimalOfText(
  text: string,
  { precision, scale }: DecimalType,
): Integer | undefined {
  const read = readDecimal(text);
  if (!read) return undefined;
  if (read.digits === 0n || read.scale - scale > text.length) return 0;
  if (scale - read.scale > MOST_DIGITS) return undefined;
  return withinDigits(rescale(read.digits, read.scale, scale), precision);
}
