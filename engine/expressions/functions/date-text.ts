import type { Integer } from '../../columns/batch.ts';
import { MICROS_PER_SECOND, timeOfDay } from '../../columns/calendar.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { castTo } from '../coercion.ts';
import type { Call, ColumnFunction, FunctionEntry, TypeRule } from '../entry.ts';
import { fail, quote } from '../failure.ts';
import { formatWithPattern } from '../java/date-format.ts';
import { dateParser, parseWithPattern } from '../java/date-parse.ts';
import { parseDatePattern } from '../java/date-pattern.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { perStep } from '../kernels/time-steps.ts';
import { isMoment } from '../operator-types.ts';
import { exactly } from '../spark-forms.ts';
import { literal, type Expression } from '../tree.ts';
import { checking, literalText, oneOf, takes, whenFirstIs } from '../type-rules.ts';
import { sinceEpoch } from './date-making.ts';

const withPattern = (type: Call['type']) => checking(1, dateParser, takes(['text', 'text'], type));

const isTime = (value: Expression | undefined) => value !== undefined && isMoment(value.type);

/** Text with a pattern is parsed. Anything else is cast, and a pattern beside it means nothing. */
function parsing(type: SqlType, safe: boolean): TypeRule {
  return (args) =>
    args.length === 1 || (args.length === 2 && isTime(args[0]))
      ? { args: [castTo(args[0]!, type, safe)], type }
      : withPattern(type)(args);
}

function misfit(text: string, pattern: string): never {
  fail(
    `The text ${quote(text)} is not a date or time in the pattern ${quote(pattern)}. ` +
      'Use try_to_date or try_to_timestamp to get NULL for such rows.',
  );
}

function timestampParser(name: string, safe: boolean, type: SqlType = 'timestamp') {
  const parse = rowwise((text: string, pattern: string) => {
    const micros = parseWithPattern(text, pattern, type === 'timestamp');
    if (micros === undefined) return safe ? null : misfit(text, pattern);
    return type === 'time' ? timeOfDay(micros) : micros;
  });
  return {
    name,
    signature: `${name}(text[, pattern])`,
    types: parsing(type, safe),
    local: (call: Call) => (call.args.length === 2 ? parse(call) : passOn),
    fails: ({ args }: Call) => args.length === 2 && (!safe || args[1]!.kind !== 'literal'),
    spark: (args: string[]) => (args[1] ? `${name}(${args.join(', ')})` : args[0]!),
  };
}

const passOn: ColumnFunction = ([column]) => column!;

/** The date of what the timestamp function of the same kind gives. */
const dateThrough = (name: string) => (call: Call) =>
  call.args.length === 1 ? call.args[0]! : castTo({ ...call, name, type: 'timestamp' }, 'date');

function dateFormat(call: Call): ColumnFunction {
  const pattern = literalText(call.args[1]);
  if (pattern === undefined || /[sS]/.test(pattern)) return rowwise(formatWithPattern)(call);
  const minutes = pattern.includes('m') ? 1 : /[aHkKh]/.test(pattern) ? 60 : 24 * 60;
  const format = (micros: Integer) => formatWithPattern(micros, pattern);
  const ofTime = { ...call, args: call.args.slice(0, 1) };
  const compute = perStep(minutes * 60 * MICROS_PER_SECOND, format, ofTime);
  return (args, length, scratch) => compute(args.slice(0, 1), length, scratch);
}

export const DATE_TEXT: FunctionEntry[] = [
  {
    name: 'to_date',
    signature: 'to_date(text[, pattern])',
    help: 'Reads a date, by default as yyyy-MM-dd. Text that does not fit is an error.',
    types: parsing('date', false),
    rewrite: dateThrough('to_timestamp'),
    examples: [
      ["to_date('27/03/2024', 'dd/MM/yyyy')", '2024-03-27'],
      ["to_date('7 mar 24', 'd MMM yy')", '2024-03-07'],
      ["to_date(20240327, 'yyyyMMdd')", '2024-03-27'],
      ["to_date('2024-3-7 late')", '2024-03-07'],
      ["to_date('30/02/2024', 'dd/MM/yyyy')", { error: 'not a date' }],
    ],
  },
  {
    name: 'try_to_date',
    signature: 'try_to_date(text[, pattern])',
    help: 'to_date, or NULL where the text does not fit.',
    types: parsing('date', true),
    rewrite: dateThrough('try_to_timestamp'),
    examples: [
      ["try_to_date('unknown', 'dd/MM/yyyy')", null],
      ["try_to_date('2023-02-29')", null],
    ],
  },
  {
    ...timestampParser('to_timestamp', false),
    aliases: ['to_timestamp_ltz'],
    help: 'Reads a timestamp, by default as yyyy-MM-dd HH:mm:ss. An offset in a pattern gives UTC.',
    examples: [
      ["to_timestamp('3/27/2024 2:30 PM', 'M/d/yyyy h:mm a')", '2024-03-27 14:30:00'],
      ["to_timestamp('2024-03-27 02:30 +0100', 'yyyy-MM-dd HH:mm Z')", '2024-03-27 01:30:00'],
      [
        "to_timestamp('2024-07-01 02:30 Europe/Paris', 'yyyy-MM-dd HH:mm VV')",
        '2024-07-01 00:30:00',
      ],
      ["to_timestamp('2024-03-27T02:30:00.25')", '2024-03-27 02:30:00.25'],
    ],
  },
  {
    ...timestampParser('try_to_timestamp', true),
    help: 'to_timestamp, or NULL where the text does not fit.',
    examples: [["try_to_timestamp('25:00', 'HH:mm')", null]],
  },
  {
    ...timestampParser('to_timestamp_ntz', false, 'timestamp_ntz'),
    help: 'to_timestamp, but a zone in the text is ignored.',
    examples: [
      ["to_timestamp_ntz('2024-03-27 02:30 +0100', 'yyyy-MM-dd HH:mm Z')", '2024-03-27 02:30:00'],
    ],
  },
  {
    ...timestampParser('to_time', false, 'time'),
    help: 'Reads a time of day, by default as HH:mm:ss.',
    examples: [["to_time('2.30 PM', 'h.mm a')", '14:30:00']],
  },
  {
    ...timestampParser('try_to_time', true, 'time'),
    help: 'to_time, or NULL where the text does not fit.',
    examples: [["try_to_time('25:00:00')", null]],
  },
  {
    name: 'date_format',
    signature: 'date_format(timestamp, pattern)',
    help: 'Writes a date or a timestamp in a pattern.',
    types: checking(
      1,
      parseDatePattern,
      oneOf(
        whenFirstIs('time', takes(['time', 'text'], 'text')),
        takes(['timestamp', 'text'], 'text'),
      ),
    ),
    local: dateFormat,
    spark: ([time, pattern], { args }) =>
      `date_format(${args[0]!.type === 'time' ? time : exactly(time!, 'timestamp')}, ${pattern})`,
    fails: ({ args }) => args[1]!.kind !== 'literal',
    examples: [
      ["date_format(DATE '2024-03-07', 'yyyy-MM')", '2024-03'],
      ["date_format(DATE '2024-03-07', 'EEEE d MMMM yy, QQQ')", 'Thursday 7 March 24, Q1'],
      ["date_format(TIMESTAMP '2024-03-07 00:05:09.12', 'h:mm:ss.SSS a')", '12:05:09.120 AM'],
    ],
  },
  {
    name: 'unix_timestamp',
    aliases: ['to_unix_timestamp'],
    signature: 'unix_timestamp(timestamp or text[, pattern])',
    help: 'The whole seconds since the start of 1970, taking the time for UTC.',
    types: (args) => {
      const parsed = parsing(
        'timestamp',
        false,
      )(args.length > 0 ? args : [literal(Date.now() * 1000, 'timestamp')]);
      const call: Call | undefined = parsed && { kind: 'call', name: 'to_timestamp', ...parsed };
      return call && { args: call.args.length === 1 ? call.args : [call], type: 'integer' };
    },
    rewrite: (call) => ({ ...call, name: 'unix_seconds' }),
    examples: [
      ["unix_timestamp(TIMESTAMP '2023-11-14 22:13:20.5')", 1_700_000_000],
      ["unix_timestamp('02.01.1970', 'dd.MM.yyyy')", 86_400],
    ],
  },
  {
    name: 'from_unixtime',
    signature: 'from_unixtime(seconds[, pattern])',
    help: 'Seconds since the start of 1970 as text, in UTC.',
    types: checking(1, parseDatePattern, takes(['integer', 'text?'], 'text')),
    local: rowwise((seconds: number, pattern: string = 'yyyy-MM-dd HH:mm:ss') =>
      formatWithPattern(sinceEpoch(seconds, MICROS_PER_SECOND), pattern),
    ),
    fails: ({ args }) => args.length === 2 && args[1]!.kind !== 'literal',
    examples: [['from_unixtime(1700000000)', '2023-11-14 22:13:20']],
  },
];
