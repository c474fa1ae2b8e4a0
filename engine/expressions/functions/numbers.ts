import type { Integer } from '../../columns/batch.ts';
import { narrowInteger } from '../../columns/values.ts';
import { isInterval } from '../../model/sql-type.ts';
import { commonType } from '../coercion.ts';
import type { Example, FunctionEntry, TypeRule } from '../entry.ts';
import { fail, quote } from '../failure.ts';
import { Unary } from '../kernels/loops/shared.as.ts';
import { overDoubles, overNumbers } from '../kernels/over-numbers.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { withInts } from '../spark-forms.ts';
import { literal } from '../tree.ts';
import { takes } from '../type-rules.ts';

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

function factorial(n: Integer): Integer | null {
  if (n < 0 || n > 20) return null;
  let product = 1n;
  for (let factor = 2n; factor <= n; factor++) product *= factor;
  return narrowInteger(product);
}

function nearestWhole(x: number): number {
  const nearest = Math.round(x);
  return nearest - x === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

function widthBucket(...given: Integer[]): number | null {
  const [value, low, high, count] = given.map(Number) as [number, number, number, number];
  if (count <= 0 || given[3] === 2n ** 63n - 1n || Number.isNaN(value)) return null;
  if (low === high || !Number.isFinite(low) || !Number.isFinite(high)) return null;
  const sign = Math.sign(high - low);
  if (value * sign < low * sign) return 0;
  return value * sign >= high * sign
    ? count + 1
    : Math.trunc((count * (value - low)) / (high - low)) + 1;
}

const bucketTypes: TypeRule = (args) => {
  const type = commonType(args.slice(0, 3));
  const measure = type && isInterval(type) ? type : 'number';
  return takes([measure, measure, measure, 'integer'], 'integer')(args);
};

/** Reads the digits that it starts with as 64 bits without a sign. A negative `to` gives the result one. */
function changeBase(text: string, from: number, to: number): string | null {
  const trimmed = text.replace(/^ +| +$/g, '');
  if (trimmed === '' || [from, Math.abs(Number(to))].some((base) => base < 2 || base > 36))
    return null;
  const isNegative = trimmed.startsWith('-');
  let size = 0n;
  for (const character of trimmed.slice(+isNegative)) {
    const digit = parseInt(character, from);
    if (Number.isNaN(digit)) break;
    size = size * BigInt(from) + BigInt(digit);
    if (size >> 64n) fail(`Overflow: ${quote(text)} does not fit in 64 bits.`);
  }
  const signed = BigInt.asIntN(64, size);
  if (to > 0)
    return (isNegative ? BigInt.asUintN(64, signed < 0 ? -1n : -size) : size)
      .toString(to)
      .toUpperCase();
  return (
    (isNegative || signed < 0 ? '-' : '') + (signed < 0 ? -signed : signed).toString(-to)
  ).toUpperCase();
}

// V8 and Java share one algorithm, but V8 alone makes an exception of e itself.
const exp = (x: number) => (x === 1 ? 2.7182818284590455 : Math.exp(x));
const cosh = (x: number) => (Math.abs(x) === 1 ? exp(1) / 2 + 0.5 / exp(1) : Math.cosh(x));

export const NUMBERS: FunctionEntry[] = [
  {
    ...ofNumber('sqrt', 'The square root.', Math.sqrt, ['sqrt(16)', 4], ['sqrt(-1)', 'NaN']),
    local: (call) => overDoubles(Unary.SquareRoot, call),
  },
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
  ofNumber('exp', 'e to the power of x.', exp, ['exp(0)', 1], ['exp(1)', 2.7182818284590455]),
  ofNumber(
    'ln',
    'The natural logarithm; NULL unless x is positive.',
    logarithm(Math.log),
    ['ln(1)', 0],
    ['ln(0)', null],
  ),
  ofNumber('expm1', 'exp(x) - 1, without loss near 0.', Math.expm1, ['expm1(1e-20)', 1e-20]),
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
  ofNumber('cot', 'The cotangent.', (x) => 1 / Math.tan(x), ['cot(0)', 'Infinity']),
  ofNumber('sec', 'The secant.', (x) => 1 / Math.cos(x), ['sec(0)', 1]),
  ofNumber('csc', 'The cosecant.', (x) => 1 / Math.sin(x), ['csc(pi() / 2)', 1]),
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
  ofNumber('sinh', 'The hyperbolic sine.', Math.sinh, ['round(sinh(ln(2)), 9)', 0.75]),
  ofNumber(
    'cosh',
    'The hyperbolic cosine.',
    cosh,
    ['round(cosh(ln(2)), 9)', 1.25],
    ['cosh(1)', 1.543080634815244],
  ),
  ofNumber('tanh', 'The hyperbolic tangent.', Math.tanh, ['round(tanh(ln(2)), 9)', 0.6]),
  ofNumber('asinh', 'The inverse of sinh.', Math.asinh, ['round(exp(asinh(0.75)), 9)', 2]),
  ofNumber('acosh', 'The inverse of cosh.', Math.acosh, ['acosh(1)', 0], ['acosh(0)', 'NaN']),
  ofNumber('atanh', 'The inverse of tanh.', Math.atanh, ['atanh(1)', 'Infinity']),
  {
    name: 'hypot',
    signature: 'hypot(x, y)',
    help: 'The distance of the point (x, y) from the origin.',
    types: takes(['number', 'number'], 'number'),
    local: overNumbers(Math.hypot),
    examples: [['hypot(3, 4)', 5]],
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
  ofNumber(
    'rint',
    'The nearest whole number, with halves going to the even one.',
    nearestWhole,
    ['rint(2.5)', 2],
    ['rint(-3.5)', -4],
  ),
  {
    name: 'factorial',
    signature: 'factorial(n)',
    help: 'The product of 1 to n; NULL unless n is from 0 to 20.',
    types: takes(['integer'], 'integer'),
    local: rowwise(factorial),
    spark: withInts('factorial', 0),
    examples: [
      ['factorial(5)', 120],
      ['factorial(21)', null],
    ],
  },
  {
    name: 'width_bucket',
    signature: 'width_bucket(x, low, high, count)',
    help: 'Which of so many equal buckets from low to high x falls in, from 1; 0 before them, and count + 1 after.',
    types: bucketTypes,
    local: rowwise(widthBucket),
    examples: [
      ['width_bucket(35, 0, 100, 10)', 4],
      ['width_bucket(-1, 10, 0, 2)', 3],
      ["width_bucket(INTERVAL '1' DAY, INTERVAL '0' HOUR, INTERVAL '2' DAY, 4)", 3],
    ],
  },
  {
    name: 'bin',
    signature: 'bin(n)',
    help: 'The bits of an integer, as text.',
    types: takes(['integer'], 'text'),
    local: rowwise((n: Integer) => BigInt.asUintN(64, BigInt(n)).toString(2)),
    examples: [['bin(13)', '1101']],
  },
  {
    name: 'conv',
    signature: 'conv(digits, from, to)',
    help: 'Digits in one base, from 2 to 36, as digits in another. The result has a sign only if `to` is negative.',
    types: takes(['text', 'integer', 'integer'], 'text'),
    local: rowwise(changeBase),
    fails: true,
    spark: withInts('conv', 1, 2),
    examples: [
      ["conv('ff', 16, 2)", '11111111'],
      ['conv(-1, 10, 16)', 'FFFFFFFFFFFFFFFF'],
      ['conv(-10, 16, -10)', '-16'],
    ],
  },
];
