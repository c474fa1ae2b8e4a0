// Java's DecimalFormat, for format_number.
import type { Integer } from '../../columns/batch.ts';
import { decimalText } from '../../columns/decimals.ts';
import { isDecimal, isFloating, type SqlType } from '../../model/sql-type.ts';
import { readDecimal, rescale } from '../decimals.ts';
import { fail, quote } from '../failure.ts';
import { remembering } from '../remembering.ts';
import { dropDigits, withSeparators } from './number-text.ts';

export interface NumberPattern {
  prefix: string;
  suffix: string;
  /** How many digits stand between separators; 0 if there are none. */
  grouping: number;
  leastWhole: number;
  leastPlaces: number;
  mostPlaces: number;
}

const MOST_PLACES = 340;
const PATTERN = /^([^#0,.;'¤‰]*)([#,]*[0,]*)(?:\.(0*)(#*))?([^#0,.;'¤‰E]*)$/;

export function patternOfPlaces(wanted: number): NumberPattern {
  const places = Math.min(wanted, MOST_PLACES);
  return {
    prefix: '',
    suffix: '',
    grouping: 3,
    leastWhole: 1,
    leastPlaces: places,
    mostPlaces: places,
  };
}

export const parseNumberPattern = remembering((pattern: string): NumberPattern => {
  if (pattern === '') return patternOfPlaces(0);
  const [, prefix = '', whole = '', zeros, optional = '', suffix = ''] =
    PATTERN.exec(pattern) ?? [];
  const places = (zeros ?? '') + optional;
  if (whole + places === '' || whole.endsWith(',') || (zeros !== undefined && places === ''))
    fail(`The number pattern ${quote(pattern)} is not supported. Write it as in '$#,##0.0#'.`);
  // A pattern with a point and no 0 shows one digit all the same, before the point if it can.
  const implied = zeros !== undefined && !pattern.includes('0');
  return {
    prefix,
    suffix,
    grouping: whole.includes(',') ? whole.length - whole.lastIndexOf(',') - 1 : 0,
    leastWhole: implied ? +(whole !== '') : whole.replace(/[#,]/g, '').length,
    leastPlaces: implied ? +(whole === '') : (zeros?.length ?? 0),
    mostPlaces: places.length,
  };
});

/** A tie goes to the even digit, but a double that only looks like one goes by its exact value. */
function roundedDigits(size: Integer, type: SqlType, places: number): bigint {
  const { digits, scale } = isFloating(type)
    ? readDecimal(String(size))!
    : { digits: BigInt(size), scale: isDecimal(type) ? type.scale : 0 };
  if (scale <= places) return rescale(digits, scale, places);
  const looksTied =
    isFloating(type) && scale === places + 1 && digits % 10n === 5n && places <= 100;
  if (looksTied && (Number(size) * 2 ** scale) % 2 !== 1)
    return BigInt(Number(size).toFixed(places).replace('.', ''));
  return dropDigits(digits, scale - places, 'even');
}

export function formatNumber(given: Integer, type: SqlType, pattern: NumberPattern): string {
  const { prefix, suffix, grouping, leastWhole, leastPlaces, mostPlaces } = pattern;
  if (Number.isNaN(given)) return 'NaN';
  const isPercent = (prefix + suffix).includes('%');
  const value = !isPercent ? given : isFloating(type) ? Number(given) * 100 : BigInt(given) * 100n;
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  if (Math.abs(Number(value)) === Infinity) return `${sign}${prefix}∞${suffix}`;
  const [digits = '', fraction = ''] = decimalText(
    roundedDigits(sign ? -value : value, type, mostPlaces),
    mostPlaces,
  ).split('.');
  const places = fraction.replace(/0+$/, '').padEnd(leastPlaces, '0');
  const whole = digits
    .replace(/^0+/, '')
    .padStart(places === '' ? Math.max(leastWhole, 1) : leastWhole, '0');
  return `${sign}${prefix}${grouping > 0 ? withSeparators(whole, grouping) : whole}${places && '.'}${places}${suffix}`;
}
