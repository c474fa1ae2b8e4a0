import { isNumeric } from '../../model/data-type.ts';
import { literal } from '../tree.ts';
import { commonType, implicitCast } from '../coercion.ts';
import type { Call, FunctionEntry, TypeRule } from '../entry.ts';
import { refuse } from '../failure.ts';
import {
  ADD,
  arithmetic,
  DIVIDE,
  MODULO,
  MULTIPLY,
  QUOTIENT,
  REMAINDER,
  SUBTRACT,
} from '../kernels/arithmetic.ts';
import { infix, int } from '../spark-forms.ts';
import { literalNumber, oneOf, takes, whenFirstIs } from '../type-rules.ts';

/** Two integers give an integer, and anything else that is or spells a number gives a number. */
const numeric: TypeRule = (args) => {
  const common = commonType(args);
  const type = common === 'text' ? 'number' : common;
  if (args.length !== 2 || !type || !isNumeric(type)) return undefined;
  return { args: args.map((argument) => implicitCast(argument, type)), type };
};

const dateAndDays: TypeRule = (args) =>
  args.length === 2 && args[0]!.type === 'date' && args[1]!.type === 'integer'
    ? { args, type: 'date' }
    : undefined;

const noInterval: TypeRule = (args) =>
  args.every(({ type }) => type === 'date' || type === 'timestamp')
    ? refuse('Dates cannot be subtracted. Use datediff(end, start) or timestampdiff.')
    : undefined;

export const signed = oneOf(
  whenFirstIs('integer', takes(['integer'], 'integer')),
  takes(['number'], 'number'),
);

export const overflows = (call: Call) => call.type === 'integer';

/** Dividing the least integer by -1 overflows. */
const mayDivideByZero = (call: Call) => [0, -1].includes(literalNumber(call.args[1]) ?? 0);

function shifting(symbol: string) {
  return ([a, b]: string[], call: Call) => `(${a} ${symbol} ${call.type === 'date' ? int(b!) : b})`;
}

export const ARITHMETIC: FunctionEntry[] = [
  {
    name: '+',
    signature: 'a + b',
    help: 'Adds numbers, or days to a date. Integers have 64 bits, and overflow is an error.',
    types: oneOf(numeric, dateAndDays, (args) => dateAndDays(args.toReversed())),
    local: arithmetic(ADD),
    fails: overflows,
    spark: shifting('+'),
    examples: [
      ['1 + 2.5', 3.5],
      ['9007199254740991 + 2', '9007199254740993'],
      ["DATE '2024-02-28' + 2", '2024-03-01'],
      ['1 + NULL', null],
      ['9223372036854775807 + 1', { error: 'overflow' }],
    ],
  },
  {
    name: '-',
    signature: 'a - b',
    help: 'Subtracts numbers, or days from a date.',
    types: oneOf(numeric, dateAndDays, noInterval),
    local: arithmetic(SUBTRACT),
    fails: overflows,
    spark: shifting('-'),
    examples: [
      ['5 - 7', -2],
      ['9007199254740993 - 9007199254740992', 1],
      ["DATE '2024-03-01' - 1", '2024-02-29'],
    ],
  },
  {
    name: '*',
    signature: 'a * b',
    help: 'Multiplies.',
    types: numeric,
    local: arithmetic(MULTIPLY),
    fails: overflows,
    spark: infix('*'),
    examples: [
      ['6 * 7', 42],
      ['3037000499 * 3037000499', '9223372030926249001'],
      ["CAST(0 * -1 AS DOUBLE) || ''", '0.0'],
      ['4294967296 * 4294967296', { error: 'overflow' }],
    ],
  },
  {
    name: '/',
    signature: 'a / b',
    help: 'Divides, always to a number. Division by zero is an error.',
    types: takes(['number', 'number'], 'number'),
    local: arithmetic(DIVIDE),
    fails: mayDivideByZero,
    spark: infix('/'),
    examples: [
      ['7 / 2', 3.5],
      ['NULL / 0', null],
      ['1 / 0', { error: 'Division by zero' }],
    ],
  },
  {
    name: 'div',
    signature: 'a div b',
    help: 'Divides integers, dropping the fraction.',
    types: (args) => (numeric(args)?.type === 'integer' ? numeric(args) : undefined),
    local: arithmetic(QUOTIENT),
    fails: mayDivideByZero,
    spark: infix('div'),
    examples: [
      ['-7 div 2', -3],
      ['9223372036854775807 div 10', '922337203685477580'],
      ['1 div 0', { error: 'Division by zero' }],
    ],
  },
  {
    name: '%',
    aliases: ['mod'],
    signature: 'a % b',
    help: 'The remainder, which has the sign of a.',
    types: numeric,
    local: arithmetic(REMAINDER),
    fails: mayDivideByZero,
    spark: infix('%'),
    examples: [
      ['-7 % 3', -1],
      ['mod(7.5, 2)', 1.5],
      ['9007199254740993 % 10', 3],
      ['1 % 0', { error: 'Division by zero' }],
    ],
  },
  {
    name: 'pmod',
    signature: 'pmod(a, b)',
    help: 'The remainder, which is never negative for a positive b.',
    types: numeric,
    local: arithmetic(MODULO),
    fails: mayDivideByZero,
    examples: [
      ['pmod(-7, 3)', 2],
      ['pmod(-7, -3)', -1],
      ['pmod(-9007199254740993, 10)', 7],
    ],
  },
  {
    name: 'negative',
    signature: '-a',
    help: 'Changes the sign.',
    types: signed,
    rewrite: ({ args: [value], type }) => {
      const number = literalNumber(value);
      if (number !== undefined) return literal(type === 'integer' ? 0 - number : -number, type);
      return { kind: 'call', name: '*', type, args: [value!, literal(-1, type)] };
    },
    examples: [
      ['-(2 + 3)', -5],
      ['-(-9223372036854775807 - 1)', { error: 'overflow' }],
    ],
  },
  {
    name: 'try_divide',
    signature: 'try_divide(a, b)',
    help: 'a / b, or NULL where b is 0.',
    types: takes(['number', 'number'], 'number'),
    local: arithmetic(DIVIDE, true),
    examples: [
      ['try_divide(1, 0)', null],
      ['try_divide(1, 4)', 0.25],
    ],
  },
  {
    name: 'try_mod',
    signature: 'try_mod(a, b)',
    help: 'a % b, or NULL where b is 0.',
    types: numeric,
    local: arithmetic(REMAINDER, true),
    examples: [['try_mod(1, 0)', null]],
  },
  {
    name: 'try_add',
    signature: 'try_add(a, b)',
    help: 'a + b, or NULL on overflow.',
    types: numeric,
    local: arithmetic(ADD, true),
    examples: [['try_add(9223372036854775807, 1)', null]],
  },
  {
    name: 'try_subtract',
    signature: 'try_subtract(a, b)',
    help: 'a - b, or NULL on overflow.',
    types: numeric,
    local: arithmetic(SUBTRACT, true),
    examples: [['try_subtract(-9223372036854775807, 2)', null]],
  },
  {
    name: 'try_multiply',
    signature: 'try_multiply(a, b)',
    help: 'a * b, or NULL on overflow.',
    types: numeric,
    local: arithmetic(MULTIPLY, true),
    examples: [['try_multiply(4294967296, 4294967296)', null]],
  },
];
