import type { Integer, Value } from '../../columns/batch.ts';
import { isNumeric } from '../../model/data-type.ts';
import {
  decimalOf,
  isDecimal,
  isScalar,
  isTimestamp,
  isWhole,
  type DecimalType,
  type SqlType,
} from '../../model/sql-type.ts';
import { callAmong } from '../apply-entry.ts';
import { castTo } from '../coercion.ts';
import { decimalFor } from '../decimals.ts';
import type { Call, FunctionEntry, TypeRule } from '../entry.ts';
import { fail, quote, refuse } from '../failure.ts';
import { formatNumber, parseNumberPattern, patternOfPlaces } from '../java/decimal-format.ts';
import { formatString, parseFormat } from '../text/printf.ts';
import { rowwise, rowwiseWithNulls } from '../kernels/rowwise.ts';
import { int, natively } from '../spark-forms.ts';
import { formatByTemplate, parseByTemplate, parseTemplate } from '../text/number-template.ts';
import { literal, type Expression } from '../tree.ts';
import { checking, fixedArgument, takes } from '../type-rules.ts';
import { BYTES } from './bytes.ts';
import { DATE_TEXT } from './date-text.ts';

const isPrintable = (type: SqlType) =>
  isScalar(type) && !['binary', 'time', 'calendar-interval'].includes(type as string);

const formatTypes: TypeRule = ([format, ...values]) => {
  const first = format && takes(['text'], 'text')([format]);
  return first && values.every(({ type }) => isPrintable(type))
    ? { args: [...first.args, ...values], type: 'text' }
    : undefined;
};

const numberTypes: TypeRule = (args) => {
  const first = args[0] && isNumeric(args[0].type) ? 'any' : 'number';
  const second = args[1]?.type === 'text' ? 'text' : 'integer';
  return checking(1, parseNumberPattern, takes([first, second], 'text'))(args);
};

/** Two texts, of which the second is a constant and becomes a literal. */
function withTemplate(name: string, args: Expression[]): Expression[] | undefined {
  const [value, format] = takes(['any', 'text'], 'text')(args)?.args ?? [];
  return value && [value, literal(fixedArgument(format!, `The format of ${name}`), 'text')];
}

const parsingTypes =
  (name: string): TypeRule =>
  (args) => {
    const fixed = withTemplate(name, args);
    const match = fixed && checking(1, parseTemplate, takes(['text', 'text'], 'text'))(fixed);
    const template = match?.args[1] as Extract<Expression, { kind: 'literal' }> | undefined;
    return (
      match && {
        ...match,
        type:
          template!.value === null
            ? decimalOf(10, 0)
            : parseTemplate(template!.value as string).type,
      }
    );
  };

const BINARY_FORMATS = new Map([
  ['base64', 'base64'],
  ['hex', 'hex'],
  ['utf-8', 'validate_utf8'],
]);

/** The decimals that Spark takes floats as. */
const FLOAT_DECIMALS: Partial<Record<string, DecimalType>> = {
  float32: { kind: 'decimal', precision: 14, scale: 7 },
  number: { kind: 'decimal', precision: 30, scale: 15 },
};

function toChar({ args }: Call): Expression {
  const { type } = args[0]!;
  if (type === 'date' || type === 'time' || isTimestamp(type))
    return callAmong(DATE_TEXT, 'date_format', args);
  const [value, format] = withTemplate('to_char', args) as [
    Expression,
    Expression & { kind: 'literal' },
  ];
  if (format.value === null) return literal(null, 'text');
  if (type === 'binary') {
    const name = BINARY_FORMATS.get((format.value as string).toLowerCase());
    return callAmong(BYTES, name ?? refuse("The format of bytes is 'base64', 'hex' or 'utf-8'."), [
      value,
    ]);
  }
  const decimal =
    isDecimal(type) || isWhole(type)
      ? decimalFor(type)
      : (FLOAT_DECIMALS[type as string] ?? decimalOf(38, 18));
  return callAmong(TEXT_FORMATS, 'to_char number', [castTo(value, decimal), format]);
}

export const TEXT_FORMATS: FunctionEntry[] = [
  {
    name: 'format_string',
    aliases: ['printf'],
    signature: 'format_string(format, a, b, …)',
    help: "Fills in Java's %s, %d, %f, %e, %g, %x, %o, %c and %b, with their flags and widths. %f takes a DOUBLE.",
    types: checking(0, parseFormat, formatTypes),
    local: (call) => {
      const types = call.args.slice(1).map(({ type }) => type);
      return rowwiseWithNulls((format: string | null, ...values: Value[]) =>
        format === null ? null : formatString(format, values, types),
      )(call);
    },
    fails: true,
    spark: natively('format_string'),
    examples: [
      ["format_string('%-5s|%03d|%,.2f', 'a', 7, 1234.565D)", 'a    |007|1,234.57'],
      ["printf('%2$s %1$x %<d%%', -1, NULL)", 'null ffffffff -1%'],
      ["format_string('%e %.3g %(d', 12345.678D, 0.00012345D, -3)", '1.234568e+04 0.000123 (3)'],
      ["format_string('%d', 'one')", { error: 'needs an integer' }],
    ],
  },
  {
    name: 'format_number',
    signature: 'format_number(x, places or pattern)',
    help: "As text, with commas between the thousands and so many decimal places, or by a pattern such as '$#,##0.0#'.",
    types: numberTypes,
    local: (call) =>
      rowwise((value: Integer, format: number | string) => {
        if (typeof format !== 'string' && format < 0) return null;
        const pattern =
          typeof format === 'string' ? parseNumberPattern(format) : patternOfPlaces(Number(format));
        return formatNumber(value, call.args[0]!.type, pattern);
      })(call),
    fails: ({ args }) => args[1]!.type === 'text' && args[1]!.kind !== 'literal',
    spark: ([value, format], { args }) =>
      `format_number(${value}, ${args[1]!.type === 'text' ? format : int(format!)})`,
    examples: [
      ['format_number(1234567.891, 2)', '1,234,567.89'],
      ['format_number(-0.125, 2)', '-0.12'],
      ['format_number(0.135D, 2)', '0.14'],
      ["format_number(0.256, '0.0#%')", '25.6%'],
    ],
  },
  {
    name: 'to_char',
    aliases: ['to_varchar'],
    signature: 'to_char(value, format)',
    help: "A date or a time by a pattern, bytes in 'hex', 'base64' or 'utf-8', or a number as below.",
    types: takes(['any', 'text'], 'text'),
    constants: [1],
    rewrite: toChar,
    examples: [
      ["to_char(DATE '2024-03-27', 'd MMM')", '27 Mar'],
      ["to_char(X'4869', 'base64')", 'SGk='],
    ],
  },
  {
    name: 'to_char number',
    signature: 'to_char(number, template)',
    help: 'In the template, 9 is a digit and 0 one that is always there. It may also have commas, a point, $, and S, MI or PR for the sign.',
    types: checking(1, parseTemplate, takes(['any', 'text'], 'text')),
    local: (call) =>
      rowwise((value: Integer, template: string) =>
        formatByTemplate(value, (call.args[0]!.type as DecimalType).scale, template),
      )(call),
    spark: (args) => `to_char(${args.join(', ')})`,
    examples: [
      ["to_char(-1234.5, '$9,999.00MI')", '$1,234.50-'],
      ["to_char(12, 'S9,999')", '   +12'],
      ["to_char(1000, '999')", '###'],
    ],
  },
  {
    name: 'to_number',
    signature: 'to_number(text, template)',
    help: 'The decimal that text stands for, by a template as in to_char.',
    constants: [1],
    types: parsingTypes('to_number'),
    local: rowwise(
      (text: string, template: string) =>
        parseByTemplate(text, template) ??
        fail(
          `The text ${quote(text)} does not fit the template ${quote(template)}. try_to_number gives NULL instead.`,
        ),
    ),
    fails: true,
    examples: [
      ["to_number('$1,234.5', '$9,999.99')", 1234.5],
      ["to_number('<12>', '999PR')", -12],
      ["to_number('12', '000')", { error: 'does not fit' }],
    ],
  },
  {
    name: 'try_to_number',
    signature: 'try_to_number(text, template)',
    help: 'to_number, but NULL in place of an error.',
    constants: [1],
    types: parsingTypes('try_to_number'),
    local: rowwise((text: string, template: string) => parseByTemplate(text, template) ?? null),
    examples: [["try_to_number('12', '$99')", null]],
  },
];
