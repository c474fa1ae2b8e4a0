import type { Integer } from '../../columns/batch.ts';
import { civilFromDays, MICROS_PER_SECOND, timeOfDay } from '../../columns/calendar.ts';
import { DAY_NAMES, dayOfYear, MONTH_NAMES, weekday, weekOfYear } from '../civil-time.ts';
import { type Call, type Example, type FunctionEntry } from '../entry.ts';
import { calendarField } from '../kernels/calendar-field.ts';
import { overNumbers } from '../kernels/over-numbers.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { inSteps } from '../kernels/time-steps.ts';
import { oneOf, takes, whenFirstIs } from '../type-rules.ts';
import { DATE_FIELDS } from './date-fields.ts';

function datePart(
  name: string,
  help: string,
  of: (days: number) => number,
  ...examples: Example[]
) {
  const types = takes(['date'], 'int32');
  return { name, signature: `${name}(date)`, help, types, local: calendarField(of), examples };
}

function timePart(name: string, help: string, seconds: number, cycle: number, example: Example) {
  const unit = seconds * MICROS_PER_SECOND;
  return {
    name,
    signature: `${name}(timestamp)`,
    help,
    types: oneOf(whenFirstIs('time', takes(['time'], 'int32')), takes(['timestamp'], 'int32')),
    local: (call: Call) =>
      inSteps(
        { unit, cycle, gives: 'count' },
        overNumbers((t: Integer) => Math.floor(timeOfDay(t) / unit) % cycle)(call),
      ),
    examples: [example],
  };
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
  ...DATE_FIELDS,
];
