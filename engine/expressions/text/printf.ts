// Java's Formatter, for format_string.
import type { Integer, Value } from '../../columns/batch.ts';
import { decimalText } from '../../columns/decimals.ts';
import { isDecimal, isFloating, type SqlType } from '../../model/sql-type.ts';
import { typeInWords, valueText } from '../conversions.ts';
import { readDecimal, rescale } from '../decimals.ts';
import { fail, quote } from '../failure.ts';
import { WIDTHS } from '../integers.ts';
import { remembering } from '../remembering.ts';
import { checkedLength } from './lengths.ts';
import { bigDecimalText, withSeparators } from '../java/number-text.ts';

interface Specifier {
  text: string;
  /** Which argument, from 0. */
  index: number;
  flags: string;
  width: number;
  precision?: number;
  /** In lower case. */
  letter: string;
}

const SPECIFIER = /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d+)?(?:\.(\d+))?([a-zA-Z%]?)/g;

/** The flags that each conversion takes. */
const FLAGS: Record<string, string> = {
  s: '-',
  b: '-',
  c: '-',
  d: '-+ 0,(',
  x: '-#0',
  o: '-#0',
  f: '-#+ 0,(',
  e: '-#+ 0(',
  g: '-+ 0,(',
  '%': '-',
  n: '',
};

export const parseFormat = remembering((format: string): (string | Specifier)[] => {
  const parts: (string | Specifier)[] = [];
  let [end, next, last] = [0, 0, -1];
  for (const {
    0: text,
    1: position,
    2: given = '',
    3: width,
    4: precision,
    5: written = '',
    index: at,
  } of format.matchAll(SPECIFIER)) {
    const letter = /[DFON]/.test(written) ? '' : written.toLowerCase();
    const flags = given.replace('<', '');
    const takesValue = letter !== '%' && letter !== 'n';
    if (takesValue && !given.includes('<')) last = position ? Number(position) - 1 : next++;
    const isValid =
      letter in FLAGS &&
      [...flags].every((flag) => FLAGS[letter]!.includes(flag)) &&
      !/-.*0|0.*-|\+.* | .*\+|(.).*\1/.test(flags) &&
      (width !== undefined || !/[-0]/.test(flags)) &&
      (precision === undefined || 'sbfeg'.includes(letter)) &&
      (!takesValue || last >= 0);
    if (!isValid) fail(`In the format ${quote(format)}, ${text} is not supported.`);
    const sizes = {
      width: checkedLength(Number(width ?? 0)),
      precision: precision ? checkedLength(+precision) : undefined,
    };
    parts.push(format.slice(end, at), {
      text,
      index: takesValue ? last : -1,
      flags,
      letter,
      ...sizes,
    });
    end = at + text.length;
  }
  return [...parts, format.slice(end)];
});

/** These round the shortest digits of a double, with halves going up. */
function fixed(size: number, places: number): string {
  const { digits, scale } = readDecimal(String(size))!;
  return decimalText(rescale(digits, scale, places), places);
}

function scientific(size: number, places: number): [mantissa: string, exponent: number] {
  const [mantissa, exponent] = size.toExponential().split('e').map(Number) as [number, number];
  const { digits, scale } = readDecimal(size.toExponential().split('e')[0]!)!;
  const text = decimalText(rescale(digits, scale, places), places);
  return mantissa > 9 && text.startsWith('10')
    ? [fixed(1, places), exponent + 1]
    : [text, exponent];
}

function floating(size: number, { letter, precision = 6, flags }: Specifier): string {
  if (letter === 'f')
    return fixed(size, precision) + (precision === 0 && flags.includes('#') ? '.' : '');
  const places = letter === 'g' ? Math.max(precision - 1, 0) : precision;
  const [mantissa, exponent] = scientific(size, places);
  if (letter === 'g' && exponent >= -4 && exponent <= places) return fixed(size, places - exponent);
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function signed(digits: string, isNegative: boolean, { flags, width }: Specifier): string {
  const brackets = isNegative && flags.includes('(');
  const sign = isNegative ? (brackets ? '(' : '-') : (/[+ ]/.exec(flags)?.[0] ?? '');
  const body =
    (flags.includes(',') ? digits.replace(/^\d+/, (whole) => withSeparators(whole, 3)) : digits) +
    (brackets ? ')' : '');
  return (
    sign +
    (flags.includes('0') && /^\d/.test(digits) ? body.padStart(width - sign.length, '0') : body)
  );
}

/** Spark hands over dates, timestamps and intervals as the integers that it keeps them in. */
function plainText(value: Value, type: SqlType): string {
  if (isDecimal(type)) return bigDecimalText(value as Integer, type.scale);
  return isFloating(type) ? valueText(value, type) : String(value);
}

function converted(specifier: Specifier, value: Value, type: SqlType): string {
  const { letter, flags, width, precision } = specifier;
  if (letter === 'b') return String(value !== null && value !== false).slice(0, precision);
  if (letter === 's' || value === null)
    return (value === null ? 'null' : plainText(value, type)).slice(0, precision);
  if ('feg'.includes(letter) && isFloating(type)) {
    const size = Math.abs(value as number);
    if (Number.isNaN(size)) return 'NaN';
    return signed(
      size < Infinity ? floating(size, specifier) : 'Infinity',
      (value as number) < 0 || Object.is(value, -0),
      specifier,
    );
  }
  if ('feg'.includes(letter) || typeof type !== 'string' || !(type in WIDTHS)) {
    const wanted = 'feg'.includes(letter) ? 'a DOUBLE' : 'an integer';
    fail(`${specifier.text} needs ${wanted}, but its value is ${typeInWords(type)}. Use CAST.`);
  }
  const whole = BigInt(value as Integer);
  if (letter === 'd') return signed(String(whole < 0 ? -whole : whole), whole < 0, specifier);
  if (letter === 'c')
    return whole >= 0 && whole <= 0x10ffff
      ? String.fromCodePoint(Number(whole))
      : fail(`No character has the code ${whole}.`);
  const digits = (
    whole < 0 ? BigInt.asUintN(WIDTHS[type as keyof typeof WIDTHS], whole) : whole
  ).toString(letter === 'x' ? 16 : 8);
  const prefix = flags.includes('#') ? (letter === 'x' ? '0x' : '0') : '';
  return prefix + digits.padStart(flags.includes('0') ? width - prefix.length : 0, '0');
}

export function formatString(format: string, values: Value[], types: SqlType[]): string {
  const texts = parseFormat(format).map((part) => {
    if (typeof part === 'string') return part;
    const { text, index, letter, flags, width } = part;
    if (index >= values.length) fail(`In the format ${quote(format)}, ${text} has no value.`);
    const plain =
      index < 0 ? (letter === 'n' ? '\n' : '%') : converted(part, values[index]!, types[index]!);
    const cased = /[A-Z]$/.test(text) ? plain.toUpperCase() : plain;
    return flags.includes('-') ? cased.padEnd(width) : cased.padStart(width);
  });
  return texts.join('');
}
