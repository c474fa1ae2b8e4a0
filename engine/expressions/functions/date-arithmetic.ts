import type { Integer } from '../../columns/batch.ts';
import {
  civilFromDays,
  dayOfTimestamp,
  daysInMonth,
  MICROS_PER_DAY,
  timeOfDay,
  timestampOf,
} from '../../columns/calendar.ts';
import { narrowInteger } from '../../columns/values.ts';
import { isInterval, isYearMonth, type SqlType } from '../../model/sql-type.ts';
import { addMonths, DAY_NAMES, weekday } from '../civil-time.ts';
import type { Call, ColumnFunction, FunctionEntry, TypeRule } from '../entry.ts';
import { fail, quote } from '../failure.ts';
import { overNumbers } from '../kernels/over-numbers.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { inSteps, perStep } from '../kernels/time-steps.ts';
import { withInts } from '../spark-forms.ts';
import { addUnits, monthsBetween, timeUnit, truncateTo, wholeUnitsBetween } from '../time-units.ts';
import type { Expression } from '../tree.ts';
import { checking, literalText, takes, whenFirstIs } from '../type-rules.ts';

type Unit = ReturnType<typeof timeUnit>;

/** Argument `index` must be a literal that names a unit of time. */
function withUnit(index: number, rule: TypeRule): TypeRule {
  return (args) =>
    literalText(args[index]) === undefined ? undefined : checking(index, timeUnit, rule)(args);
}

const unitOf = (argument: Expression | undefined) => timeUnit(literalText(argument)!);

/** A kernel over the arguments other than the unit. */
function byUnit(index: number, compute: (unit: Unit, a: never, b: never) => Integer | null) {
  return (call: Call): ColumnFunction => {
    const unit = unitOf(call.args[index]);
    const others = overNumbers((a, b) => compute(unit, a, b))({
      ...call,
      args: call.args.toSpliced(index, 1),
    });
    return (args, length, scratch) => others(args.toSpliced(index, 1), length, scratch);
  };
}

const dateAndText = takes(['date', 'text'], 'date');

/** The start of the span of that length which holds the time, where one starts at `origin`. */
function timeBucket(size: Integer, time: Integer, origin: Integer, type: SqlType): Integer {
  if (size <= 0) fail('The interval of time_bucket must be positive.');
  if (!isYearMonth(type)) {
    const past = (BigInt(time) - BigInt(origin)) % BigInt(size);
    return narrowInteger(BigInt(time) - (past < 0n ? past + BigInt(size) : past));
  }
  const unit = { months: Number(size) };
  let count = Number(wholeUnitsBetween(unit, origin, time)) + 1;
  while (addUnits(unit, count, origin) > time) count--;
  return addUnits(unit, count, origin);
}

function truncating(call: Call): ColumnFunction {
  const unit = unitOf(call.args[0]);
  const ofTime = { ...call, args: call.args.slice(1) };
  const truncate = (micros: Integer) => truncateTo(unit, micros);
  const compute =
    'micros' in unit && unit.micros <= MICROS_PER_DAY
      ? inSteps({ unit: unit.micros, gives: 'timestamp' }, overNumbers(truncate)(ofTime))
      : perStep(MICROS_PER_DAY, truncate, ofTime);
  return (args, length, scratch) => compute(args.slice(1), length, scratch);
}

function lastDay(days: number): number {
  const { year, month, day } = civilFromDays(days);
  return days - day + daysInMonth(year, month);
}

function dayNamed(name: string): number {
  const wanted = name.toLowerCase();
  const day = DAY_NAMES.findIndex((full) =>
    [2, 3, full.length].some((length) => full.slice(0, length).toLowerCase() === wanted),
  );
  return day >= 0 ? day : fail(`${quote(name)} is not a day of the week.`);
}

export const DATE_ARITHMETIC: FunctionEntry[] = [
  {
    name: 'date_add',
    aliases: ['dateadd'],
    signature: 'date_add(date, days)',
    help: 'So many days later.',
    types: takes(['date', 'integer'], 'date'),
    rewrite: (call) => ({ ...call, name: '+' }),
    examples: [["date_add('2023-12-31', 60)", '2024-02-29']],
  },
  {
    name: 'date_sub',
    signature: 'date_sub(date, days)',
    help: 'So many days earlier.',
    types: takes(['date', 'integer'], 'date'),
    rewrite: (call) => ({ ...call, name: '-' }),
    examples: [["date_sub(DATE '2024-01-01', 1)", '2023-12-31']],
  },
  {
    name: 'datediff',
    aliases: ['date_diff'],
    signature: 'datediff(end, start)',
    help: 'The days from one date to another.',
    types: takes(['date', 'date'], 'int32'),
    local: overNumbers((end: number, start: number) => end - start),
    examples: [["datediff(DATE '2024-03-01', DATE '2024-02-01')", 29]],
  },
  {
    name: 'add_months',
    signature: 'add_months(date, months)',
    help: 'So many months later; the last day of that month if it is too short.',
    types: takes(['date', 'integer'], 'date'),
    local: overNumbers(addMonths),
    spark: withInts('add_months', 1),
    examples: [
      ["add_months(DATE '2024-01-31', 1)", '2024-02-29'],
      ["add_months(DATE '2024-02-29', -14)", '2022-12-29'],
    ],
  },
  {
    name: 'months_between',
    signature: 'months_between(end, start[, rounds])',
    help: 'The months from one time to another, with a fraction in 31-day months.',
    types: takes(['timestamp', 'timestamp', 'boolean?'], 'number'),
    local: rowwise(monthsBetween),
    examples: [
      ["months_between(DATE '2024-03-15', DATE '2024-01-01')", 2.4516129],
      ["months_between(DATE '2024-02-29', DATE '2024-01-31')", 1],
    ],
  },
  {
    name: 'last_day',
    signature: 'last_day(date)',
    help: 'The last day of the month.',
    types: takes(['date'], 'date'),
    local: overNumbers(lastDay),
    examples: [["last_day(DATE '2100-02-10')", '2100-02-28']],
  },
  {
    name: 'next_day',
    signature: 'next_day(date, day of the week)',
    help: 'The first such day after the date.',
    types: (args) =>
      (args[0]?.type === 'void' ? dateAndText : checking(1, dayNamed, dateAndText))(args),
    local: rowwise((days: number, name: string) => days + 7 - weekday(days - dayNamed(name))),
    fails: ({ args }) => args[1]!.kind !== 'literal',
    examples: [
      ["next_day(DATE '2024-03-27', 'Mon')", '2024-04-01'],
      ["next_day(DATE '2024-03-27', 'Wednesday')", '2024-04-03'],
    ],
  },
  {
    name: 'trunc',
    signature: "trunc(date, 'unit')",
    help: 'The first day of the year, quarter, month or week; NULL for a shorter unit.',
    types: withUnit(1, takes(['date', 'text'], 'date')),
    local: byUnit(1, (unit, days: number) =>
      'months' in unit || unit.name === 'week'
        ? dayOfTimestamp(truncateTo(unit, timestampOf(days)))
        : null,
    ),
    examples: [
      ["trunc(DATE '2024-05-27', 'quarter')", '2024-04-01'],
      ["trunc(DATE '2024-03-27', 'week')", '2024-03-25'],
    ],
  },
  {
    name: 'date_trunc',
    signature: "date_trunc('unit', timestamp)",
    help: 'The start of the year, quarter, month, week, day, hour, minute or second.',
    types: withUnit(0, takes(['text', 'timestamp'], 'timestamp')),
    local: truncating,
    examples: [
      ["date_trunc('hour', TIMESTAMP '2024-03-27 02:30:15')", '2024-03-27 02:00:00'],
      ["date_trunc('MONTH', DATE '1969-03-27')", '1969-03-01 00:00:00'],
    ],
  },
  {
    name: 'time_bucket',
    signature: 'time_bucket(interval, timestamp[, origin])',
    help: 'The start of the span of that length which holds the timestamp. Spans count from the origin, or from 1970.',
    types: whenFirstIs(isInterval, takes(['any', 'timestamp', 'timestamp?'], 'timestamp')),
    local: (call) =>
      rowwise((size: Integer, time: Integer, origin: Integer = 0) =>
        timeBucket(size, time, origin, call.args[0]!.type),
      )(call),
    fails: true,
    examples: [
      ["time_bucket(INTERVAL 15 MINUTES, TIMESTAMP '1969-03-27 02:44:00')", '1969-03-27 02:30:00'],
      [
        "time_bucket(INTERVAL 3 MONTHS, TIMESTAMP '2024-03-27', TIMESTAMP '2025-02-01')",
        '2024-02-01 00:00:00',
      ],
    ],
  },
  {
    name: 'time_trunc',
    signature: "time_trunc('unit', time)",
    help: 'The start of the hour, minute or second of a time of day.',
    types: withUnit(0, takes(['text', 'time'], 'time')),
    local: byUnit(0, (unit, time: number) => timeOfDay(truncateTo(unit, time))),
    examples: [["time_trunc('minute', TIME '02:30:15')", '02:30:00']],
  },
  {
    name: 'time_diff',
    signature: "time_diff('unit', start, end)",
    help: 'The whole units from one time of day to another.',
    types: withUnit(0, takes(['text', 'time', 'time'], 'integer')),
    local: byUnit(0, wholeUnitsBetween),
    examples: [["time_diff('hour', TIME '20:30', TIME '12:00')", -8]],
  },
  {
    name: 'timestampadd',
    signature: 'timestampadd(unit, count, timestamp)',
    help: 'So many years, quarters, months, weeks, days, hours, minutes or seconds later.',
    types: withUnit(0, takes(['text', 'integer', 'timestamp'], 'timestamp')),
    local: byUnit(0, addUnits),
    spark: ([, count, timestamp], { args }) =>
      `timestampadd(${unitOf(args[0]).name}, ${count}, ${timestamp})`,
    examples: [
      ["timestampadd('month', 1, TIMESTAMP '2024-01-31 08:00:00')", '2024-02-29 08:00:00'],
    ],
  },
  {
    name: 'timestampdiff',
    aliases: ['timediff'],
    signature: 'timestampdiff(unit, start, end)',
    help: 'The whole units from one time to another.',
    types: withUnit(0, takes(['text', 'timestamp', 'timestamp'], 'integer')),
    local: byUnit(0, wholeUnitsBetween),
    spark: ([, start, end], { args }) => `timestampdiff(${unitOf(args[0]).name}, ${start}, ${end})`,
    examples: [
      ["timestampdiff('minute', '2024-03-27 08:00:00', '2024-03-27 09:30:59')", 90],
      ["timestampdiff('year', DATE '2000-03-28', DATE '2024-03-27')", 23],
    ],
  },
];
