import type { Integer } from '../../columns/batch.ts';
import type { Example, FunctionEntry } from '../entry.ts';
import { roundDecimal } from '../java/number-text.ts';
import { overNumbers } from '../kernels/over-numbers.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { remembering } from '../remembering.ts';
import { withInts } from '../spark-forms.ts';
import { literal } from '../tree.ts';
import { oneOf, takes, whenFirstIs } from '../type-rules.ts';

/** A function from one number to another. */
function ofNumber(
  name: string,
  help: string,
  compute: (x: number) => number | null,
  ...examples: Example[]
): FunctionEntry {
  const types = takes(['number'], 'number');
  return { name, signature: `${name}(x)`, help, types, local: overNumbers(compute), examples };
}

const logarithm = (compute: (x: number) => number) => (x: number) => (x <= 0 ? null : compute(x));

const grouped = remembering(
  (places: number) =>
    new Intl.NumberFormat('en-US', {
      minimumFractionDigits: places,
      maximumFractionDigits: places,
    }),
);

/** Rounds the exact binary value, and a true tie to the even digit, as Java's DecimalFormat does. */
function formatNumber(value: Integer, wanted: number): string | null {
  if (wanted < 0) return null;
  const places = Math.min(wanted, 20);
  if (typeof value === 'bigint' || !(Math.abs(value) < 1e15)) return grouped(places).format(value);
  const isTie = Math.abs((value * 2 ** (places + 1)) % 2) === 1;
  const rounded = isTie
    ? roundDecimal(Math.abs(value), places, 'even')
    : Math.abs(value).toFixed(places);
  return (value < 0 ? '-' : '') + grouped(places).format(Number(rounded));
}

export const NUMBERS: FunctionEntry[] = [
  ofNumber('sqrt', 'The square root.', Math.sqrt, ['sqrt(16)', 4], ['sqrt(-1)', 'NaN']),
  ofNumber('cbrt', 'The cube root.', Math.cbrt, ['cbrt(27)', 3]),
  {
    name: 'power',
    aliases: ['pow'],
    signature: 'power(x, y)',
    help: 'x to the power of y.',
    types: takes(['number', 'number'], 'number'),
    local: overNumbers(Math.pow),
    examples: [['power(2, 10)', 1024]],
  },
  ofNumber('exp', 'e to the power of x.', Math.exp, ['exp(0)', 1]),
  ofNumber(
    'ln',
    'The natural logarithm; NULL unless x is positive.',
    logarithm(Math.log),
    ['ln(1)', 0],
    ['ln(0)', null],
  ),
  ofNumber('log10', 'The logarithm to base 10.', logarithm(Math.log10), ['log10(1000)', 3]),
  ofNumber(
    'log2',
    'The logarithm to base 2.',
    logarithm((x) => Math.log(x) / Math.LN2),
    ['log2(8)', 3],
  ),
  ofNumber('log1p', 'ln(1 + x).', (x) => (x <= -1 ? null : Math.log1p(x)), ['log1p(0)', 0]),
  {
    name: 'log',
    signature: 'log([base, ]x)',
    help: 'The logarithm to a base, by default e.',
    types: (args) =>
      takes(
        ['number', 'number'],
        'number',
      )(args.length === 1 ? [literal(Math.E, 'number'), ...args] : args),
    local: overNumbers((base: number, x: number) =>
      base <= 0 || x <= 0 ? null : Math.log(x) / Math.log(base),
    ),
    examples: [
      ['log(2, 8)', 3],
      ['log(1)', 0],
    ],
  },
  ofNumber('sin', 'The sine of an angle in radians.', Math.sin, ['sin(pi() / 2)', 1]),
  ofNumber('cos', 'The cosine.', Math.cos, ['cos(0)', 1]),
  ofNumber('tan', 'The tangent.', Math.tan, ['round(tan(pi() / 4), 9)', 1]),
  ofNumber('asin', 'The inverse sine.', Math.asin, ['asin(1)', Math.PI / 2]),
  ofNumber('acos', 'The inverse cosine.', Math.acos, ['acos(1)', 0]),
  ofNumber('atan', 'The inverse tangent.', Math.atan, ['atan(1)', Math.PI / 4]),
  {
    name: 'atan2',
    signature: 'atan2(y, x)',
    help: 'The angle of the point (x, y).',
    types: takes(['number', 'number'], 'number'),
    local: overNumbers((y: number, x: number) => Math.atan2(y + 0, x + 0)),
    examples: [['atan2(0, -1)', Math.PI]],
  },
  ofNumber('degrees', 'Radians as degrees.', (x) => x * (180 / Math.PI), ['degrees(pi())', 180]),
  ofNumber('radians', 'Degrees as radians.', (x) => x * (Math.PI / 180), ['radians(180)', Math.PI]),
  {
    name: 'pi',
    signature: 'pi()',
    help: 'The number π.',
    types: takes([], 'number'),
    rewrite: () => literal(Math.PI, 'number'),
    examples: [['round(pi(), 4)', 3.1416]],
  },
  {
    name: 'e',
    signature: 'e()',
    help: 'The base of the natural logarithm.',
    types: takes([], 'number'),
    rewrite: () => literal(Math.E, 'number'),
    examples: [['round(e(), 4)', 2.7183]],
  },
  {
    name: 'format_number',
    signature: 'format_number(x, places)',
    help: 'As text, with commas between the thousands and so many decimal places.',
    types: oneOf(
      whenFirstIs('integer', takes(['integer', 'integer'], 'text')),
      takes(['number', 'integer'], 'text'),
    ),
    local: rowwise(formatNumber),
    spark: withInts('format_number', 1),
    examples: [
      ['format_number(1234567.891, 2)', '1,234,567.89'],
      ['format_number(-0.125, 2)', '-0.12'],
    ],
  },
];
