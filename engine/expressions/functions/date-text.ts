import type { Integer } from '../../columns/batch.ts';
import {
  dayOfTimestamp,
  MICROS_PER_SECOND,
  timeOfDay,
  timestampOf,
} from '../../columns/calendar.ts';
import { validDate, validTime } from '../civil-time.ts';
import { castTo } from '../coercion.ts';
import type { Call, ColumnFunction, FunctionEntry, TypeRule } from '../entry.ts';
import { fail, quote } from '../failure.ts';
import { formatWithPattern } from '../java/date-format.ts';
import { dateParser, parseWithPattern } from '../java/date-parse.ts';
import { parseDatePattern } from '../java/date-pattern.ts';
import { overNumbers } from '../kernels/over-numbers.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { remembering } from '../remembering.ts';
import { withInts, withoutZone } from '../spark-forms.ts';
import { literal, type Expression } from '../tree.ts';
import { checking, literalText, takes } from '../type-rules.ts';

const withPattern = (type: Call['type']) => checking(1, dateParser, takes(['text', 'text'], type));

const isTime = (value: Expression | undefined) =>
  value?.type === 'date' || value?.type === 'timestamp';

/** Text with a pattern is parsed. Anything else is cast, and a pattern beside it means nothing. */
function parsing(type: 'date' | 'timestamp', safe: boolean): TypeRule {
  return (args) =>
    args.length === 1 || (args.length === 2 && isTime(args[0]))
      ? { args: [castTo(args[0]!, type, safe)], type }
      : withPattern(type)(args);
}

function parseOrFail(text: string, pattern: string): Integer {
  return (
    parseWithPattern(text, pattern) ??
    fail(
      `The text ${quote(text)} is not a date or time in the pattern ${quote(pattern)}. ` +
        'Use try_to_date or try_to_timestamp to get NULL for such rows.',
    )
  );
}

function timestampParser(name: string, safe: boolean) {
  const parse = rowwise((text: string, pattern: string) =>
    safe ? (parseWithPattern(text, pattern) ?? null) : parseOrFail(text, pattern),
  );
  return {
    name,
    signature: `${name}(text[, pattern])`,
    types: parsing('timestamp', safe),
    local: (call: Call) => (call.args.length === 2 ? parse(call) : passOn),
    fails: ({ args }: Call) => args.length === 2 && (!safe || args[1]!.kind !== 'literal'),
    spark: (args: string[]) => withoutZone(args[1] ? `${name}(${args.join(', ')})` : args[0]!),
  };
}

const passOn: ColumnFunction = ([column]) => column!;

/** The date of what the timestamp function of the same kind gives. */
const dateThrough = (name: string) => (call: Call) =>
  call.args.length === 1 ? call.args[0]! : castTo({ ...call, name, type: 'timestamp' }, 'date');

function dateFormat(call: Call) {
  const pattern = literalText(call.args[1]);
  if (pattern === undefined || /[aHkKhmsS]/.test(pattern)) return rowwise(formatWithPattern)(call);
  const formatDay = remembering((days: number) => formatWithPattern(timestampOf(days), pattern));
  return rowwise((micros: Integer) => formatDay(dayOfTimestamp(micros)))(call);
}

function makeDate(year: number, month: number, day: number): number {
  const isInRange = Math.abs(Number(year)) < 1e6;
  const days = isInRange ? validDate(year, Number(month), Number(day)) : undefined;
  return days ?? fail(`There is no date with year ${year}, month ${month} and day ${day}.`);
}

function makeTime(hour: number, minute: number, seconds: number): number {
  const micros = Math.round(seconds * MICROS_PER_SECOND);
  const start = seconds >= 0 && seconds <= 60 ? validTime(hour, minute, 0, micros) : undefined;
  return start ?? fail(`There is no time ${hour}:${minute}:${seconds}.`);
}

/** So many units, each of so many microseconds, after the start of 1970. */
function sinceEpoch(count: number, unit: number): Integer {
  const micros = Math.trunc(count * unit) + 0;
  if (Number.isSafeInteger(micros)) return micros;
  return timestampOf(0, Number.isInteger(count) ? BigInt(count) * BigInt(unit) : BigInt(micros));
}

function fromEpoch(name: string, unit: string, micros: number, example: number): FunctionEntry {
  return {
    name,
    signature: `${name}(${unit})`,
    help: `The timestamp so many ${unit} after the start of 1970.`,
    types: takes([micros === MICROS_PER_SECOND ? 'number' : 'integer'], 'timestamp'),
    local: overNumbers((count: number) =>
      Number.isFinite(count) ? sinceEpoch(count, micros) : null,
    ),
    spark: ([count]) => withoutZone(`${name}(${count})`),
    examples: [[`${name}(${example})`, '2023-11-14 22:13:20.5']],
  };
}

const now = () => Date.now() * 1000;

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
    aliases: ['to_timestamp_ntz'],
    help: 'Reads a timestamp, by default as yyyy-MM-dd HH:mm:ss. An offset in a pattern gives UTC.',
    examples: [
      ["to_timestamp('3/27/2024 2:30 PM', 'M/d/yyyy h:mm a')", '2024-03-27 14:30:00'],
      ["to_timestamp('2024-03-27 02:30 +0100', 'yyyy-MM-dd HH:mm Z')", '2024-03-27 01:30:00'],
      ["to_timestamp('2024-03-27T02:30:00.25')", '2024-03-27 02:30:00.25'],
    ],
  },
  {
    ...timestampParser('try_to_timestamp', true),
    help: 'to_timestamp, or NULL where the text does not fit.',
    examples: [["try_to_timestamp('25:00', 'HH:mm')", null]],
  },
  {
    name: 'date_format',
    signature: 'date_format(timestamp, pattern)',
    help: 'Writes a date or a timestamp in a pattern.',
    types: checking(1, parseDatePattern, takes(['timestamp', 'text'], 'text')),
    local: dateFormat,
    fails: ({ args }) => args[1]!.kind !== 'literal',
    examples: [
      ["date_format(DATE '2024-03-07', 'yyyy-MM')", '2024-03'],
      ["date_format(DATE '2024-03-07', 'EEEE d MMMM yy, QQQ')", 'Thursday 7 March 24, Q1'],
      ["date_format(TIMESTAMP '2024-03-07 00:05:09.12', 'h:mm:ss.SSS a')", '12:05:09.120 AM'],
    ],
  },
  {
    name: 'make_date',
    signature: 'make_date(year, month, day)',
    help: 'A date from its parts. One that the calendar lacks is an error.',
    types: takes(['integer', 'integer', 'integer'], 'date'),
    local: rowwise(makeDate),
    fails: true,
    spark: withInts('make_date', 0, 1, 2),
    examples: [
      ['make_date(2024, 2, 29)', '2024-02-29'],
      ['make_date(2023, 2, 29)', { error: 'no date' }],
    ],
  },
  {
    name: 'make_timestamp',
    signature: 'make_timestamp(year, month, day, hour, minute, seconds)',
    help: 'A timestamp from its parts.',
    types: takes(['integer', 'integer', 'integer', 'integer', 'integer', 'number'], 'timestamp'),
    local: rowwise(
      (year: number, month: number, day: number, hour: number, minute: number, seconds: number) =>
        timestampOf(makeDate(year, month, day), makeTime(hour, minute, seconds)),
    ),
    fails: true,
    spark: withInts('make_timestamp_ntz', 0, 1, 2, 3, 4),
    examples: [['make_timestamp(2024, 3, 27, 2, 30, 1.5)', '2024-03-27 02:30:01.5']],
  },
  {
    name: 'unix_timestamp',
    aliases: ['to_unix_timestamp', 'unix_seconds'],
    signature: 'unix_timestamp(timestamp or text[, pattern])',
    help: 'The whole seconds since the start of 1970, taking the time for UTC.',
    types: (args) => {
      const parsed = parsing('timestamp', false)(args);
      const call: Call | undefined = parsed && { kind: 'call', name: 'to_timestamp', ...parsed };
      return call && { args: call.args.length === 1 ? call.args : [call], type: 'integer' };
    },
    local: overNumbers(
      (micros: Integer) =>
        dayOfTimestamp(micros) * 86_400 + Math.floor(timeOfDay(micros) / MICROS_PER_SECOND),
    ),
    spark: ([timestamp]) => `unix_seconds(CAST(${timestamp} AS TIMESTAMP_LTZ))`,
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
      formatWithPattern(sinceEpoch(Number(seconds), MICROS_PER_SECOND), pattern),
    ),
    fails: ({ args }) => args.length === 2 && args[1]!.kind !== 'literal',
    examples: [['from_unixtime(1700000000)', '2023-11-14 22:13:20']],
  },
  fromEpoch('timestamp_seconds', 'seconds', MICROS_PER_SECOND, 1_700_000_000.5),
  fromEpoch('timestamp_millis', 'milliseconds', 1000, 1_700_000_000_500),
  {
    name: 'current_date',
    aliases: ['curdate'],
    signature: 'current_date()',
    help: 'The date in UTC when the job was planned.',
    types: takes([], 'date'),
    rewrite: () => literal(dayOfTimestamp(now()), 'date'),
    examples: [["current_date() > DATE '2020-01-01'", true]],
  },
  {
    name: 'current_timestamp',
    aliases: ['now'],
    signature: 'current_timestamp()',
    help: 'The time in UTC when the job was planned.',
    types: takes([], 'timestamp'),
    rewrite: () => literal(now(), 'timestamp'),
    examples: [['year(current_timestamp()) > 2020', true]],
  },
];
