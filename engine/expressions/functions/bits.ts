import type { Column, Integer, LongColumn } from '../../columns/batch.ts';
import { longColumn } from '../../columns/numbers.ts';
import { isWhole, type WholeType } from '../../model/sql-type.ts';
import { castTo, commonType } from '../coercion.ts';
import type { Call, ColumnFunction, Example, FunctionEntry, TypeRule } from '../entry.ts';
import { fail } from '../failure.ts';
import { WIDTHS } from '../integers.ts';
import { anyMissing } from '../kernels/column-parts.ts';
import { expressionKernels } from '../kernels/loops/generated/expression.ts';
import { Shift } from '../kernels/loops/shared.as.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { infix, int, withInts } from '../spark-forms.ts';
import { BITMAP_BYTES, bytesOf } from '../text/encodings.ts';
import { oneOf, takes, whenFirstIs } from '../type-rules.ts';

const BITMAP_BITS = BigInt(BITMAP_BYTES * 8);

const integers =
  (count: number): TypeRule =>
  (args) => {
    const common = commonType(args);
    const type = common === 'text' || common === 'void' ? 'integer' : common;
    return args.length === count && type && isWhole(type)
      ? { args: args.map((arg) => castTo(arg, type)), type }
      : undefined;
  };

function halvesOf(column: Column): Int32Array {
  const { buffer, byteOffset, length } = (column as LongColumn).values;
  return new Int32Array(buffer, byteOffset, length * 2);
}

/** Bits do not reach their neighbours here, so each half of an integer is worked out apart. */
const eachHalf =
  (combine: (a: number, b: number) => number) => (): ColumnFunction => (args, length, scratch) => {
    const result = longColumn(scratch.longs(length), anyMissing(args, scratch));
    const [a, b, halves] = [halvesOf(args[0]!), halvesOf(args.at(-1)!), halvesOf(result)];
    for (let i = 0; i < halves.length; i++) halves[i] = combine(a[i]!, b[i]!);
    return result;
  };

function operator(
  name: string,
  word: string,
  combine: (a: number, b: number) => number,
  ...examples: Example[]
): FunctionEntry {
  const help = `The bitwise ${word} of two integers.`;
  return {
    name,
    signature: `a ${name} b`,
    help,
    types: integers(2),
    local: eachHalf(combine),
    spark: infix(name),
    examples,
  };
}

const shiftTypes: TypeRule = (args) =>
  takes(['integer', 'integer'], args[0]?.type === 'integer' ? 'integer' : 'int32')(args);

/** Anything but a BIGINT is shifted as an INT, by a count that is taken modulo its width. */
function shift(
  name: string,
  symbol: string,
  help: string,
  way: Shift,
  ...examples: Example[]
): FunctionEntry {
  const local =
    (call: Call): ColumnFunction =>
    (args, length, scratch) => {
      const [values, counts] = args as LongColumn[];
      const results = scratch.longs(length);
      expressionKernels().shiftLongs(
        values!.values,
        counts!.values,
        way,
        call.type === 'int32',
        length,
        results,
      );
      return longColumn(results, anyMissing(args, scratch));
    };
  return {
    name,
    aliases: [symbol],
    signature: `${name}(x, count)`,
    help,
    types: shiftTypes,
    local,
    spark: ([value, count], { type }) =>
      `${name}(${type === 'int32' ? int(value!) : value}, ${int(count!)})`,
    examples,
  };
}

function countBits(word: number): number {
  let count = 0;
  for (let rest = word | 0; rest !== 0; rest &= rest - 1) count++;
  return count;
}

const widthOf = ({ args }: Call) => WIDTHS[args[0]!.type as WholeType];

export const BITS: FunctionEntry[] = [
  operator('&', 'AND', (a, b) => a & b, ['12 & 10', 8], ['-1 & 4294967296', 4294967296]),
  operator('|', 'OR', (a, b) => a | b, ['12 | 10', 14]),
  operator('^', 'XOR', (a, b) => a ^ b, ['12 ^ 10', 6]),
  {
    name: '~',
    signature: '~a',
    help: 'An integer with every bit flipped.',
    types: integers(1),
    local: eachHalf((a) => ~a),
    spark: ([value]) => `(~ ${value})`,
    examples: [['~5', -6]],
  },
  shift(
    'shiftleft',
    '<<',
    'The bits moved up. All but a BIGINT are shifted within 32 bits.',
    Shift.Left,
    ['1 << 4', 16],
    ['shiftleft(1, 31)', -2147483648],
    ['1L << 31', 2147483648],
  ),
  shift('shiftright', '>>', 'The bits moved down, keeping the sign.', Shift.Right, [
    '-16 >> 2',
    -4,
  ]),
  shift(
    'shiftrightunsigned',
    '>>>',
    'The bits moved down, with zeros coming in.',
    Shift.RightUnsigned,
    ['-1 >>> 28', 15],
    ['-1L >>> 60', 15],
  ),
  {
    name: 'bit_count',
    signature: 'bit_count(x)',
    help: 'How many of the 64 bits of an integer are set.',
    types: oneOf(
      whenFirstIs('boolean', (args) =>
        takes(['integer'], 'int32')(args.map((arg) => castTo(arg, 'integer'))),
      ),
      takes(['integer'], 'int32'),
    ),
    local: rowwise(
      (x: Integer) =>
        countBits(Number(BigInt(x) >> 32n)) + countBits(Number(BigInt.asIntN(32, BigInt(x)))),
    ),
    examples: [
      ['bit_count(7)', 3],
      ['bit_count(-1)', 64],
      ['bit_count(true)', 1],
    ],
  },
  {
    name: 'bit_get',
    aliases: ['getbit'],
    signature: 'bit_get(x, position)',
    help: 'One bit, counting from 0 at the least.',
    types: takes(['integer', 'integer'], 'int8'),
    local: (call) =>
      rowwise((x: Integer, position: number) =>
        position >= 0 && position < widthOf(call)
          ? Number((BigInt(x) >> BigInt(position)) & 1n)
          : fail(`There is no bit ${position}. They go from 0 to ${widthOf(call) - 1}.`),
      )(call),
    fails: true,
    spark: withInts('bit_get', 1),
    examples: [
      ['bit_get(4, 2)', 1],
      ['bit_get(4L, 64)', { error: 'no bit 64' }],
    ],
  },
  {
    name: 'bitmap_bucket_number',
    signature: 'bitmap_bucket_number(x)',
    help: 'Which bitmap of 32,768 bits an integer belongs to.',
    types: takes(['integer'], 'integer'),
    local: rowwise((x: Integer) =>
      Number(x > 0 ? (BigInt(x) - 1n) / BITMAP_BITS + 1n : BigInt(x) / BITMAP_BITS),
    ),
    examples: [['bitmap_bucket_number(32769)', 2]],
  },
  {
    name: 'bitmap_bit_position',
    signature: 'bitmap_bit_position(x)',
    help: 'Its position in that bitmap.',
    types: takes(['integer'], 'integer'),
    local: rowwise((x: Integer) => Number((x > 0 ? BigInt(x) - 1n : -BigInt(x)) % BITMAP_BITS)),
    examples: [['bitmap_bit_position(32769)', 0]],
  },
  {
    name: 'bitmap_count',
    signature: 'bitmap_count(bytes)',
    help: 'How many bits of the bytes are set.',
    types: takes(['binary'], 'integer'),
    local: rowwise((binary: string) =>
      bytesOf(binary).reduce((sum, byte) => sum + countBits(byte), 0),
    ),
    examples: [["bitmap_count(X'F001')", 5]],
  },
];
