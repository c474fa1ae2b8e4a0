import type { Integer } from '../../columns/batch.ts';
import { tenTo } from '../../columns/decimals.ts';
import { doubleColumn, doublesOf, fitsDoubles, shortestFloat } from '../../columns/numbers.ts';
import {
  decimalOf,
  isDecimal,
  isInterval,
  isWhole,
  type DecimalType,
  type SqlType,
} from '../../model/sql-type.ts';
import { MOST_DIGITS } from '../../model/type-text.ts';
import { implicitCast } from '../coercion.ts';
import { decimalFor, isExactNumber, withinDigits } from '../decimals.ts';
import type { Call, ColumnFunction, FunctionEntry, TypeRule } from '../entry.ts';
import { fail } from '../failure.ts';
import { checkedInteger } from '../integers.ts';
import { dropDigits, POWERS_OF_TEN, roundDecimal, type Ties } from '../java/number-text.ts';
import { expressionKernels } from '../kernels/loops/generated/expression.ts';
import { Unary } from '../kernels/loops/shared.as.ts';
import { overDoubles, overNumbers } from '../kernels/over-numbers.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { signed } from '../operator-types.ts';
import { withInts } from '../spark-forms.ts';
import { literal, type Expression } from '../tree.ts';
import { literalNumber, oneOf, takes, whenFirstIs } from '../type-rules.ts';
import { overflows } from './arithmetic.ts';

/** Takes so many digits off the end. */
type Drop = (digits: bigint, count: number) => bigint;

const byTies =
  (ties: Ties): Drop =>
  (digits, count) =>
    dropDigits(digits, count, ties);

const towards =
  (sign: bigint): Drop =>
  (digits, count) =>
    digits / tenTo(count) + ((digits % tenTo(count)) * sign > 0n ? sign : 0n);

function roundedType({ precision, scale }: DecimalType, places: number): DecimalType {
  const whole = precision - scale + 1;
  const kept = Math.max(Math.min(scale, places), 0);
  return decimalOf(Math.min(Math.max(whole + kept, 1 - places), MOST_DIGITS), kept);
}

function roundDigits(drop: Drop, call: Call): ColumnFunction {
  const { scale } = call.args[0]!.type as DecimalType;
  const places = Math.max(literalNumber(call.args[1]) ?? 0, -MOST_DIGITS - 1);
  return rowwise((digits: Integer) => {
    if (places >= scale) return digits;
    const rounded = drop(BigInt(digits), scale - places) * tenTo(Math.max(-places, 0));
    return (
      withinDigits(rounded, MOST_DIGITS) ??
      fail(`Decimal overflow: ${call.name} needs more than ${MOST_DIGITS} digits.`)
    );
  })(call);
}

function roundInteger(value: Integer, places: number, ties: Ties): Integer {
  if (places >= 0) return value;
  const dropped = Math.min(-Number(places), 20);
  return checkedInteger(
    dropDigits(BigInt(value), dropped, ties) * tenTo(dropped),
    () => `round(${value}, ${places})`,
  );
}

/** A decimal's type follows from the places, so one whose places vary by row is rounded as a double. */
function placesAnd(
  typeOf: (value: Expression, places: number | undefined) => SqlType | undefined,
): TypeRule {
  return (args) => {
    const [value, places] = takes(['any', 'integer'], 'void')(args)?.args ?? [];
    const type = value && typeOf(value, literalNumber(places));
    if (!type) return undefined;
    const result = isDecimal(type) ? roundedType(type, literalNumber(places)!) : type;
    return { args: [implicitCast(value, type), places!], type: result };
  };
}

const mayOverflow = (call: Call) =>
  overflows(call) && (isDecimal(call.type) || (literalNumber(call.args[1]) ?? -1) < 0);

function roundDoubles(ties: Ties, call: Call): ColumnFunction {
  const plain = overNumbers((value: number, places: number) => roundDecimal(value, places, ties))(
    call,
  );
  const scale = POWERS_OF_TEN[literalNumber(call.args[1]) ?? -1];
  if (scale === undefined) return plain;
  return (args, length, scratch) => {
    const [from, values] = [doublesOf(args[0]!, scratch), scratch.doubles(length)];
    const fits = expressionKernels().roundDoubles(from, length, scale, ties !== 'away', values);
    return fits ? doubleColumn(values, args[0]!.nulls) : plain(args, length, scratch);
  };
}

function rounding(name: string, ties: Ties) {
  const types = placesAnd((value, places) => {
    if (
      isWhole(value.type) ||
      value.type === 'float32' ||
      (isDecimal(value.type) && places !== undefined)
    )
      return value.type;
    return takes(['number'], 'number')([value])?.type;
  });
  function local(call: Call): ColumnFunction {
    if (isDecimal(call.type)) return roundDigits(byTies(ties), call);
    if (isWhole(call.type))
      return rowwise((value: Integer, places: number) => roundInteger(value, places, ties))(call);
    if (call.type === 'number') return roundDoubles(ties, call);
    return overNumbers((value: number, places: number) =>
      Math.fround(roundDecimal(shortestFloat(value), places, ties)),
    )(call);
  }
  return {
    name,
    signature: `${name}(x[, places])`,
    types: (args: Expression[]) =>
      types(args.length === 1 ? [...args, literal(0, 'integer')] : args),
    local,
    fails: mayOverflow,
    spark: withInts(name, 1),
  };
}

/** What Spark makes of a double or a float where it wants a decimal. */
const asDecimal = (type: SqlType) =>
  isExactNumber(type)
    ? decimalFor(type)
    : type === 'float32'
      ? decimalOf(14, 7)
      : decimalOf(30, 15);

const wholeTypes = oneOf(
  whenFirstIs('integer', takes(['integer'], 'integer')),
  whenFirstIs(
    isDecimal,
    takes(['any'], (type) =>
      (type as DecimalType).scale > 0 ? roundedType(type as DecimalType, 0) : type,
    ),
  ),
  takes(['number'], 'integer'),
  placesAnd((value, places) =>
    places !== undefined && takes(['number'], 'number')([value])
      ? asDecimal(value.type)
      : undefined,
  ),
);

/** Like Java's cast, a double gives 0 for NaN, and the nearest integer for what is out of range. */
function toWhole(name: string, operator: Unary, sign: bigint) {
  function local(call: Call): ColumnFunction {
    if (isDecimal(call.type)) return roundDigits(towards(sign), call);
    return isWhole(call.args[0]!.type) ? ([column]) => column! : overDoubles(operator, call);
  }
  const fails = (call: Call) => isDecimal(call.type) && overflows(call);
  return {
    name,
    signature: `${name}(x[, places])`,
    types: wholeTypes,
    local,
    fails,
    spark: withInts(name, 1),
  };
}

function abs(call: Call): ColumnFunction {
  const inDoubles = overDoubles(Unary.Size, call);
  const exactly = rowwise((x: Integer) =>
    x >= 0 ? x : isDecimal(call.type) ? -x : checkedInteger(-BigInt(x), () => `abs(${x})`),
  )(call);
  return (args, length, scratch) =>
    (args[0]!.kind !== 'int128' && fitsDoubles(args[0]!) ? inDoubles : exactly)(
      args,
      length,
      scratch,
    );
}

export const ROUNDING: FunctionEntry[] = [
  {
    name: 'abs',
    signature: 'abs(x)',
    help: 'A number or an interval without its sign.',
    types: (args) => (args[0]?.type === 'calendar-interval' ? undefined : signed(args)),
    local: abs,
    fails: (call) => overflows(call) && !isDecimal(call.type),
    examples: [
      ['abs(-2.5)', 2.5],
      ['abs(-2.5D)', 2.5],
      ['abs(-9007199254740993)', '9007199254740993'],
      ['abs(-12345678901234567890.5)', '12345678901234567890.5'],
      ['abs(INTERVAL -1 DAY)', "INTERVAL '1' DAY"],
    ],
  },
  {
    name: 'sign',
    aliases: ['signum'],
    signature: 'sign(x)',
    help: '-1, 0 or 1.',
    types: oneOf(whenFirstIs(isInterval, takes(['any'], 'number')), takes(['number'], 'number')),
    local: overNumbers((x: Integer) => Math.sign(Number(x))),
    examples: [
      ['sign(-4)', -1],
      ['signum(INTERVAL 2 DAYS)', 1],
    ],
  },
  {
    ...rounding('round', 'away'),
    help: 'Rounds the number as it is written, with halves going away from zero.',
    examples: [
      ['round(1.005, 2)', 1.01],
      ['round(1.005D, 2)', 1.01],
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
      ['bround(0.135D, 2)', 0.14],
    ],
  },
  {
    ...toWhole('floor', Unary.Floor, -1n),
    help: 'The greatest number with so many places, by default none, that is not above x.',
    examples: [
      ['floor(-1.5)', -2],
      ['floor(1e18)', '1000000000000000000'],
      ['floor(-0.35, 1)', -0.4],
    ],
  },
  {
    ...toWhole('ceil', Unary.Ceiling, 1n),
    aliases: ['ceiling'],
    help: 'The least such number that is not below x.',
    examples: [
      ['ceil(-0.5)', 0],
      ['ceil(1.2D)', 2],
      ['ceil(-35, -1)', -30],
    ],
  },
];
