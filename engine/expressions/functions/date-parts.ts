import type { Integer } from '../../columns/batch.ts';
import { civilFromDays, MICROS_PER_SECOND, timeOfDay } from '../../columns/calendar.ts';
import { DAY_NAMES, dayOfYear, MONTH_NAMES, weekday, weekOfYear } from '../civil-time.ts';
import { castTo } from '../coercion.ts';
import type { Call, Example, FunctionEntry } from '../entry.ts';
import { quote, refuse } from '../failure.ts';
import { calendarField } from '../kernels/calendar-field.ts';
import { overNumbers } from '../kernels/over-numbers.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { literal, type Expression } from '../tree.ts';
import { literalText, oneOf, takes } from '../type-rules.ts';

function datePart(
  name: string,
  help: string,
  of: (days: number) => number,
  ...examples: Example[]
) {
  const types = takes(['date'], 'integer');
  return { name, signature: `${name}(date)`, help, types, local: calendarField(of), examples };
}

function timePart(name: string, help: string, seconds: number, cycle: number, example: Example) {
  return {
    name,
    signature: `${name}(timestamp)`,
    help,
    types: takes(['timestamp'], 'integer'),
    local: overNumbers(
      (t: Integer) => Math.floor(timeOfDay(t) / (seconds * MICROS_PER_SECOND)) % cycle,
    ),
    examples: [example],
  };
}

/** The function behind each field of `date_part`, with the field's other names. */
const FIELDS = {
  year: 'y years yr yrs',
  quarter: 'qtr',
  month: 'mon mons months',
  weekofyear: 'week w weeks',
  day: 'd days',
  dayofweek: 'dow',
  dayofyear: 'doy',
  hour: 'h hours hr hrs',
  minute: 'm min mins minutes',
  second: 's sec secs seconds',
};

/** The seconds come with their fraction, which no other function gives. */
function secondsOf(timestamp: Expression): Expression {
  const call = (type: Call['type'], name: string, ...args: Expression[]): Call => ({
    kind: 'call',
    type,
    name,
    args,
  });
  return castTo(call('text', 'date_format', timestamp, literal('ss.SSSSSS', 'text')), 'number');
}

function extract({ args: [field, source] }: Call): Expression {
  const wanted = literalText(field)?.toLowerCase() ?? refuse('The field must be a literal.');
  const [name] =
    Object.entries(FIELDS).find((names) => names.join(' ').split(' ').includes(wanted)) ??
    refuse(`${quote(wanted)} is not a field. Use one of ${Object.keys(FIELDS).join(', ')}.`);
  if (name === 'second') return secondsOf(castTo(source!, 'timestamp'));
  const type = name === 'hour' || name === 'minute' ? 'timestamp' : 'date';
  return { kind: 'call', type: 'integer', name, args: [castTo(source!, type)] };
}

export const DATE_PARTS: FunctionEntry[] = [
  datePart(
    'year',
    'The year.',
    (days) => civilFromDays(days).year,
    ["year(DATE '2024-03-27')", 2024],
    ["year(TIMESTAMP '1969-12-31 23:59:59')", 1969],
    ["year('1066-10-14')", 1066],
    ["year(TIMESTAMP '9999-12-31 23:59:59.999999')", 9999],
  ),
  datePart('quarter', 'The quarter, 1 to 4.', (days) => Math.ceil(civilFromDays(days).month / 3), [
    "quarter(DATE '2024-04-01')",
    2,
  ]),
  datePart('month', 'The month, 1 to 12.', (days) => civilFromDays(days).month, [
    "month(DATE '2024-03-27')",
    3,
  ]),
  {
    ...datePart('day', 'The day of the month.', (days) => civilFromDays(days).day, [
      "day(DATE '2024-03-27')",
      27,
    ]),
    aliases: ['dayofmonth'],
  },
  datePart('dayofweek', '1 for Sunday to 7 for Saturday.', (days) => weekday(days + 1) + 1, [
    "dayofweek(DATE '2024-03-27')",
    4,
  ]),
  datePart('weekday', '0 for Monday to 6 for Sunday.', weekday, ["weekday(DATE '1969-12-28')", 6]),
  datePart('dayofyear', 'The day of the year, from 1.', dayOfYear, [
    "dayofyear(DATE '2024-12-31')",
    366,
  ]),
  datePart('weekofyear', 'The ISO week, 1 to 53.', weekOfYear, [
    "weekofyear(DATE '2021-01-03')",
    53,
  ]),
  timePart('hour', 'The hour, 0 to 23.', 3600, 24, ["hour(TIMESTAMP '2024-03-31 02:30:15')", 2]),
  timePart('minute', 'The minute.', 60, 60, ["minute(TIMESTAMP '1960-03-27 02:30:15')", 30]),
  timePart('second', 'The whole seconds.', 1, 60, ["second('2024-03-27 02:30:15.9')", 15]),
  {
    name: 'dayname',
    signature: 'dayname(date)',
    help: 'Mon to Sun.',
    types: takes(['date'], 'text'),
    local: rowwise((days: number) => DAY_NAMES[weekday(days)]!.slice(0, 3)),
    examples: [["dayname(DATE '2024-03-27')", 'Wed']],
  },
  {
    name: 'monthname',
    signature: 'monthname(date)',
    help: 'Jan to Dec.',
    types: takes(['date'], 'text'),
    local: rowwise((days: number) => MONTH_NAMES[civilFromDays(days).month - 1]!.slice(0, 3)),
    examples: [["monthname(DATE '2024-03-27')", 'Mar']],
  },
  {
    name: 'date_part',
    aliases: ['datepart', 'extract'],
    signature: 'date_part(field, date or timestamp)',
    help: 'A field by name, such as year, week, dow or hour. Seconds keep their fraction.',
    types: oneOf(
      (args) => (args[1]?.type === 'date' ? takes(['text', 'date'], 'integer')(args) : undefined),
      takes(['text', 'timestamp'], 'integer'),
    ),
    rewrite: extract,
    examples: [
      ["date_part('week', DATE '2024-03-27')", 13],
      ["date_part('second', TIMESTAMP '2024-03-27 02:30:15.25')", 15.25],
    ],
  },
];
