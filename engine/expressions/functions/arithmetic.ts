import type { Integer } from '../../columns/batch.ts';
import type { CalendarInterval } from '../../columns/intervals.ts';
import { narrowInteger } from '../../columns/values.ts';
import { isNumeric } from '../../model/data-type.ts';
import { isDecimal, isFloating, isWhole, sqlTypeName } from '../../model/sql-type.ts';
import type { Call, FunctionEntry, TypeRule } from '../entry.ts';
import {
  ADD,
  arithmetic,
  DIVIDE,
  MODULO,
  MULTIPLY,
  QUOTIENT,
  REMAINDER,
  SUBTRACT,
  type Operation,
} from '../kernels/arithmetic.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { timeArithmetic } from '../kernels/time-arithmetic.ts';
import {
  DIFFERENCE,
  isAnyInterval,
  numeric,
  PRODUCT,
  RATIO,
  signed,
  SUM,
  WHOLE_QUOTIENT,
} from '../operator-types.ts';
import { int } from '../spark-forms.ts';
import { literal, type Expression } from '../tree.ts';
import { literalNumber } from '../type-rules.ts';

export function overflows({ type }: Call): boolean {
  return isDecimal(type) ? type.precision === 38 : type !== 'date' && !isFloating(type);
}

/** Dividing the least integer by -1 overflows. */
const mayDivideByZero = (call: Call) =>
  [0, -1].includes(literalNumber(call.args[1]) ?? 0) || (overflows(call) && !isWhole(call.type));

function local(operation: Operation, safe: boolean) {
  return (call: Call) =>
    isNumeric(call.args[1]!.type) && !isAnyInterval(call.type)
      ? arithmetic(operation, safe)(call)
      : timeArithmetic(operation, safe, call);
}

function operator(operation: Operation, types: TypeRule) {
  const { symbol } = operation;
  return {
    name: symbol,
    signature: `a ${symbol} b`,
    types,
    local: local(operation, false),
    fails: [ADD, SUBTRACT, MULTIPLY].includes(operation) ? overflows : mayDivideByZero,
    spark: ([a, b]: string[], { args, type }: Call) =>
      `(${a} ${symbol} ${type === 'date' && isWhole(args[1]!.type) ? int(b!) : b})`,
  };
}

function trying(name: string, operation: Operation, types: TypeRule, when: string) {
  return {
    name,
    signature: `${name}(a, b)`,
    help: `a ${operation.symbol} b, or NULL ${when}.`,
    types,
    local: local(operation, true),
    spark(args: string[], call: Call) {
      const width = call.type === 'date' ? 'int32' : call.type;
      const narrowed = (sql: string, i: number) =>
        isWhole(width) && isWhole(call.args[i]!.type)
          ? `TRY_CAST(${sql} AS ${sqlTypeName(width)})`
          : sql;
      return `${name}(${args.map(narrowed).join(', ')})`;
    },
  };
}

const minus = (value: Integer) => narrowInteger(-BigInt(value));

function negate(call: Call): Expression {
  const { type } = call;
  const [value] = call.args as [Expression];
  const known =
    value.kind === 'literal' && typeof value.value === 'number' ? value.value : undefined;
  if (known !== undefined && isNumeric(type))
    return literal(isFloating(type) ? -known : 0 - known, type);
  if (isDecimal(type) || isAnyInterval(type)) return { ...call, name: 'unary -' };
  return { kind: 'call', name: '*', type, args: [value, literal(-1, type)] };
}

export const ARITHMETIC: FunctionEntry[] = [
  {
    ...operator(ADD, SUM),
    help: 'Adds numbers, intervals, days to a date, or an interval to a time. Overflow is an error.',
    examples: [
      ['1 + 2.5', 3.5],
      ['0.1 + 0.2 = 0.3', true],
      ['2147483647 + 1', 2147483648],
      ['9007199254740991 + 2', '9007199254740993'],
      ["DATE '2024-02-28' + 2", '2024-03-01'],
      ["DATE '2024-01-31' + INTERVAL 1 MONTH", '2024-02-29'],
      ["INTERVAL 36 HOURS + DATE '2024-01-31'", '2024-02-01 12:00:00'],
      ["'2024-01-31' + INTERVAL 1 HOUR", '2024-01-31 01:00:00'],
      ["INTERVAL 1 YEAR + INTERVAL '3' MONTH", "INTERVAL '1-3' YEAR TO MONTH"],
      ['1 + NULL', null],
      ['9223372036854775807 + 1', { error: 'overflow' }],
      ['99999999999999999999999999999999999999 + 1', { error: 'overflow' }],
    ],
  },
  {
    ...operator(SUBTRACT, DIFFERENCE),
    help: 'Subtracts. Two dates or two times give the interval between them.',
    examples: [
      ['5 - 7', -2],
      ['9007199254740993 - 9007199254740992', 1],
      ["DATE '2024-03-01' - 1", '2024-02-29'],
      ["DATE '2024-03-01' - DATE '2024-02-01'", "INTERVAL '29' DAY"],
      ["DATE '2024-03-01' - INTERVAL 1 WEEK", '2024-02-23'],
      [
        "TIMESTAMP '2024-03-02 01:00:00.5' - DATE '2024-03-01'",
        "INTERVAL '1 01:00:00.5' DAY TO SECOND",
      ],
      ["TIMESTAMP '2024-03-31 08:00:00' - make_interval(0, 1, 0, 1, 1)", '2024-02-28 07:00:00'],
    ],
  },
  {
    ...operator(MULTIPLY, PRODUCT),
    help: 'Multiplies numbers, or an interval by a number.',
    examples: [
      ['6 * 7', 42],
      ['floor(4.35 * 100)', 435],
      ["10.30 * 3.0 || ''", '30.900'],
      ['3037000499 * 3037000499', '9223372030926249001'],
      ["CAST(0 * -1 AS DOUBLE) || ''", '0.0'],
      ['1.5 * INTERVAL 1 YEAR', "INTERVAL '1-6' YEAR TO MONTH"],
      ['4294967296 * 4294967296', { error: 'overflow' }],
    ],
  },
  {
    ...operator(DIVIDE, RATIO),
    help: 'Divides: integers to a double, and decimals to six places or more. Division by zero is an error.',
    examples: [
      ['7 / 2', 3.5],
      ['-2 / 3.0', -0.666667],
      ['12345678912345.123456789123 / 0.000000012345678', '1000000073899961059796.725866332'],
      ['INTERVAL 1 DAY / 16', "INTERVAL '0 01:30:00' DAY TO SECOND"],
      ['NULL / 0', null],
      ['1 / 0', { error: 'Division by zero' }],
    ],
  },
  {
    ...operator(QUOTIENT, WHOLE_QUOTIENT),
    help: 'Divides integers, decimals or intervals, dropping the fraction.',
    examples: [
      ['-7 div 2', -3],
      ['7.5 div 0.2', 37],
      ['INTERVAL 50 HOURS div INTERVAL 1 DAY', 2],
      ['9223372036854775807 div 10', '922337203685477580'],
      ['1 div 0', { error: 'Division by zero' }],
    ],
  },
  {
    ...operator(REMAINDER, numeric('%')),
    aliases: ['mod'],
    help: 'The remainder, which has the sign of a.',
    examples: [
      ['-7 % 3', -1],
      ['mod(7.5, 2)', 1.5],
      ['9007199254740993 % 10', 3],
      ['1 % 0', { error: 'Division by zero' }],
    ],
  },
  {
    ...operator(MODULO, numeric('%')),
    signature: 'pmod(a, b)',
    help: 'The remainder, which is never negative for a positive b.',
    spark: undefined,
    examples: [
      ['pmod(-7, 3)', 2],
      ['pmod(-7, -3)', -1],
      ['pmod(-9007199254740993, 10)', 7],
    ],
  },
  {
    name: 'negative',
    signature: 'negative(a)',
    help: 'Changes the sign.',
    types: signed,
    rewrite: negate,
    examples: [
      ['-(2 + 3)', -5],
      ['-(-9223372036854775807 - 1)', { error: 'overflow' }],
    ],
  },
  {
    name: 'unary -',
    signature: '-a',
    help: 'Changes the sign of a number or an interval.',
    types: signed,
    local: rowwise((value: Integer | CalendarInterval) =>
      Array.isArray(value) ? value.map(minus) : minus(value),
    ),
    spark: ([value]) => `(- ${value})`,
    examples: [
      ['-(0.5 + 1)', -1.5],
      ['-INTERVAL 2 DAYS', "INTERVAL '-2' DAY"],
    ],
  },
  {
    name: 'positive',
    signature: 'positive(a)',
    help: 'The number or interval itself, as +a is.',
    types: signed,
    rewrite: ({ args }) => args[0]!,
    examples: [["positive('2')", 2]],
  },
  {
    ...trying('try_divide', DIVIDE, RATIO, 'where b is 0'),
    examples: [
      ['try_divide(1, 0)', null],
      ['try_divide(1, 4)', 0.25],
      ['try_divide(INTERVAL 1 YEAR, 0)', null],
    ],
  },
  {
    ...trying('try_mod', REMAINDER, numeric('%'), 'where b is 0'),
    examples: [['try_mod(1, 0)', null]],
  },
  {
    ...trying('try_add', ADD, SUM, "where that passes the operands' width"),
    examples: [
      ['try_add(9223372036854775807, 1)', null],
      ['try_add(2147483647, 1)', null],
      ['try_add(2147483647, 1L)', 2147483648],
    ],
  },
  {
    ...trying('try_subtract', SUBTRACT, DIFFERENCE, "where that passes the operands' width"),
    examples: [['try_subtract(-9223372036854775807, 2)', null]],
  },
  {
    ...trying('try_multiply', MULTIPLY, PRODUCT, "where that passes the operands' width"),
    examples: [
      ['try_multiply(4294967296, 4294967296)', null],
      ['try_multiply(100Y, 2Y)', null],
    ],
  },
];
