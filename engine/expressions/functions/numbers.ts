import type { Integer } from '../../columns/batch.ts';
import { fitsDoubles } from '../../columns/numbers.ts';
import { truncateToInteger } from '../conversions.ts';
import type { Call, ColumnFunction, Example, FunctionEntry } from '../entry.ts';
import { checkedInteger } from '../integers.ts';
import { dropDigits, roundDecimal, type Ties } from '../java/number-text.ts';
import { overNumbers } from '../kernels/over-numbers.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { remembering } from '../remembering.ts';
import { withInts } from '../spark-forms.ts';
import { literal, type Expression } from '../tree.ts';
import { literalNumber, oneOf, takes, whenFirstIs } from '../type-rules.ts';
import { overflows, signed } from './arithmetic.ts';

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

function roundInteger(value: Integer, places: number, ties: Ties): Integer {
  if (places >= 0) return value;
  const dropped = Math.min(-places, 20);
  const rounded = dropDigits(BigInt(value), dropped, ties) * 10n ** BigInt(dropped);
  return checkedInteger(rounded, () => `round(${value}, ${places})`);
}

function rounding(name: string, ties: Ties) {
  const types = oneOf(
    whenFirstIs('integer', takes(['integer', 'integer'], 'integer')),
    takes(['number', 'integer'], 'number'),
  );
  return {
    name,
    signature: `${name}(x[, places])`,
    types: (args: Expression[]) =>
      types(args.length === 1 ? [...args, literal(0, 'integer')] : args),
    local: (call: Call): ColumnFunction =>
      call.type === 'integer'
        ? rowwise((value: Integer, places: number) => roundInteger(value, places, ties))(call)
        : overNumbers((value: number, places: number) => roundDecimal(value, places, ties))(call),
    fails: (call: Call) => overflows(call) && (literalNumber(call.args[1]) ?? -1) < 0,
    spark: withInts(name, 1),
  };
}

/** Like Java's cast, it gives 0 for NaN and the nearest integer for what is out of range. */
function toWhole(round: (x: number) => number) {
  const limit = 2 ** 63;
  const whole = overNumbers(
    (x: number) => truncateToInteger(Math.max(-limit, Math.min(limit, round(x)))) ?? 0,
  );
  return (call: Call): ColumnFunction =>
    call.args[0]!.type === 'integer' ? ([column]) => column! : whole(call);
}

const wholeTypes = oneOf(
  whenFirstIs('integer', takes(['integer'], 'integer')),
  takes(['number'], 'integer'),
);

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
  {
    name: 'abs',
    signature: 'abs(x)',
    help: 'Without its sign.',
    types: signed,
    local: (call) => {
      const inDoubles = overNumbers(Math.abs)(call);
      const inLongs = rowwise((x: Integer) =>
        x < 0 ? checkedInteger(-BigInt(x), () => `abs(${x})`) : x,
      )(call);
      return (args, length, scratch) =>
        (fitsDoubles(args[0]!) ? inDoubles : inLongs)(args, length, scratch);
    },
    fails: overflows,
    examples: [
      ['abs(-2.5)', 2.5],
      ['abs(-9007199254740993)', '9007199254740993'],
    ],
  },
  {
    ...rounding('round', 'away'),
    help: 'Rounds the number as it is written, with halves going away from zero.',
    examples: [
      ['round(1.005, 2)', 1.01],
      ['round(-2.5)', -3],
      ['round(1250, -2)', 1300],
      ['round(1234.5, -2)', 1200],
    ],
  },
  {
    ...rounding('bround', 'even'),
    help: 'Rounds with halves going to the even neighbour.',
    examples: [
      ['bround(2.5)', 2],
      ['bround(0.135, 2)', 0.14],
    ],
  },
  {
    name: 'floor',
    signature: 'floor(x)',
    help: 'The greatest integer that is not above x.',
    types: wholeTypes,
    local: toWhole(Math.floor),
    examples: [
      ['floor(-1.5)', -2],
      ['floor(1e18)', '1000000000000000000'],
    ],
  },
  {
    name: 'ceil',
    aliases: ['ceiling'],
    signature: 'ceil(x)',
    help: 'The least integer that is not below x.',
    types: wholeTypes,
    local: toWhole(Math.ceil),
    examples: [['ceil(-0.5)', 0]],
  },
  { ...ofNumber('sign', '-1, 0 or 1.', Math.sign, ['sign(-4)', -1]), aliases: ['signum'] },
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
