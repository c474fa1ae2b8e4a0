// Dates and times from their parts, from counts since 1970, and from the clock.
import type { Integer } from '../../columns/batch.ts';
import {
  dayOfTimestamp,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  timeOfDay,
  timestampOf,
} from '../../columns/calendar.ts';
import { narrowInteger } from '../../columns/values.ts';
import { decimalOf, isDecimal, type SqlType } from '../../model/sql-type.ts';
import { validDate, validTime } from '../civil-time.ts';
import { castTo } from '../coercion.ts';
import type { Call, Example, FunctionEntry } from '../entry.ts';
import { fail, orNull } from '../failure.ts';
import { overNumbers } from '../kernels/over-numbers.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { exactly, withInts } from '../spark-forms.ts';
import { literal } from '../tree.ts';
import { oneOf, takes, whenFirstIs } from '../type-rules.ts';
import { toUtc, zoneNamed } from '../zones.ts';

/** Its digits are microseconds. */
const SECONDS = decimalOf(16, 6);
const MINUTE = 60 * MICROS_PER_SECOND;

function makeDate(year: number, month: number, day: number): number {
  const isInRange = Math.abs(Number(year)) < 1e6;
  const days = isInRange ? validDate(year, Number(month), Number(day)) : undefined;
  return days ?? fail(`There is no date with year ${year}, month ${month} and day ${day}.`);
}

/** `most` microseconds may follow the minute. */
function makeTime(hour: number, minute: number, micros: number, most: number): number {
  const time =
    micros >= 0 && micros <= most ? validTime(Number(hour), Number(minute), 0, micros) : undefined;
  return time ?? fail(`There is no time ${hour}:${minute}:${Number(micros) / MICROS_PER_SECOND}.`);
}

const inZone = (local: Integer, zone?: string) =>
  zone === undefined ? local : toUtc(local, zoneNamed(zone));

const fromDate = (days: number, time = 0, zone?: string) => inZone(timestampOf(days, time), zone);

const fromParts = (
  year: number,
  month: number,
  day: number,
  hour: number,
  minute: number,
  micros: number,
  zone?: string,
) => fromDate(makeDate(year, month, day), makeTime(hour, minute, micros, MINUTE), zone);

function timestampMaker(
  name: string,
  type: SqlType,
  help: string,
  example: Example,
): FunctionEntry {
  const zone = type === 'timestamp' ? (['text?'] as const) : [];
  const safe = name.startsWith('try_');
  const ofParts = ({ args }: Call) => args.length >= 6;
  return {
    name,
    signature: `${name}(year, month, day, hour, minute, seconds${zone.length > 0 ? '[, zone]' : ''})`,
    help,
    types: oneOf(
      takes(['integer', 'integer', 'integer', 'integer', 'integer', SECONDS, ...zone], type),
      takes(['date', 'time?', ...zone], type),
    ),
    local(call) {
      const make: (...args: never[]) => Integer = ofParts(call) ? fromParts : fromDate;
      return rowwise(safe ? orNull(make) : make)(call);
    },
    fails: () => !safe,
    spark: (args, call) => (ofParts(call) ? withInts(name, 0, 1, 2, 3, 4) : withInts(name))(args),
    examples: [example],
  };
}

/** So many units, each of so many microseconds, after the start of 1970. */
export function sinceEpoch(count: Integer, unit: number): Integer {
  if (typeof count === 'bigint' || Number.isInteger(count))
    return timestampOf(0, narrowInteger(BigInt(count) * BigInt(unit)));
  return timestampOf(0, narrowInteger(BigInt(Math.trunc(count * unit))));
}

const EPOCH_UNITS = [
  ['seconds', MICROS_PER_SECOND, 1_700_000_000, ''],
  ['millis', 1000, 1_700_000_000_500, '.5'],
  ['micros', 1, 1_700_000_000_500_001, '.500001'],
] as const;

const fractional = oneOf(
  whenFirstIs('integer', takes(['integer'], 'timestamp')),
  whenFirstIs(isDecimal, takes([decimalOf(20, 6)], 'timestamp')),
  takes(['number'], 'timestamp'),
);

const floorTo = (micros: Integer, unit: number) =>
  narrowInteger((BigInt(micros) - BigInt(timeOfDay(micros) % unit)) / BigInt(unit));

const ofEpoch = EPOCH_UNITS.flatMap(([unit, size, count, fraction]): FunctionEntry[] => [
  {
    name: `timestamp_${unit}`,
    signature: `timestamp_${unit}(count)`,
    help: `The timestamp so many ${unit} after the start of 1970.`,
    types: unit === 'seconds' ? fractional : takes(['integer'], 'timestamp'),
    local: (call) =>
      rowwise((count: Integer) =>
        Number.isFinite(Number(count))
          ? sinceEpoch(count, isDecimal(call.args[0]!.type) ? 1 : size)
          : null,
      )(call),
    examples: [[`timestamp_${unit}(${count})`, `2023-11-14 22:13:20${fraction}`]],
  },
  {
    name: `unix_${unit}`,
    signature: `unix_${unit}(timestamp)`,
    help: `The whole ${unit} since the start of 1970.`,
    types: takes(['timestamp'], 'integer'),
    local: overNumbers((micros: Integer) =>
      typeof micros === 'number'
        ? (micros - (timeOfDay(micros) % size)) / size
        : floorTo(micros, size),
    ),
    spark: ([timestamp]) => `unix_${unit}(${exactly(timestamp!, 'timestamp')})`,
    examples: [[`unix_${unit}(TIMESTAMP '2023-11-14 22:13:20.500001')`, count]],
  },
]);

const ofMidnight = EPOCH_UNITS.flatMap(([unit, size]): FunctionEntry[] => [
  {
    name: `time_from_${unit}`,
    signature: `time_from_${unit}(count)`,
    help: `The time so many ${unit} after midnight.`,
    types: takes([unit === 'seconds' ? SECONDS : 'integer'], 'time'),
    local: overNumbers((count: Integer) => {
      const time = Number(count) * (unit === 'seconds' ? 1 : size);
      return time >= 0 && time < MICROS_PER_DAY
        ? time
        : fail('A TIME lies between midnight and the next.');
    }),
    fails: true,
    examples: [[`time_from_${unit}(${(90 * MICROS_PER_SECOND) / size})`, '00:01:30']],
  },
  {
    name: `time_to_${unit}`,
    signature: `time_to_${unit}(time)`,
    help: `The ${unit} since midnight.`,
    types: takes(['time'], unit === 'seconds' ? decimalOf(14, 6) : 'integer'),
    local: overNumbers((time: number) => (unit === 'seconds' ? time : Math.floor(time / size))),
    examples: [[`time_to_${unit}(TIME '00:01:30')`, (90 * MICROS_PER_SECOND) / size]],
  },
]);

const now = () => Date.now() * 1000;

function ofClock(
  names: string,
  what: string,
  type: SqlType,
  read: (micros: number) => number,
  test: string,
): FunctionEntry {
  const [name, ...aliases] = names.split(' ') as [string, ...string[]];
  return {
    name,
    aliases,
    signature: `${name}()`,
    help: `The ${what} in UTC when the job was planned.`,
    types: takes([], type),
    rewrite: () => literal(read(now()), type),
    examples: [[`${name}() ${test}`, true]],
  };
}

const LEAP = 'The same. A 60th second starts the next minute.';

export const DATE_MAKING: FunctionEntry[] = [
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
    name: 'make_time',
    signature: 'make_time(hour, minute, seconds)',
    help: 'A time of day from its parts.',
    types: takes(['integer', 'integer', SECONDS], 'time'),
    local: rowwise((hour: number, minute: number, micros: number) =>
      makeTime(hour, minute, micros, MINUTE - 1),
    ),
    fails: true,
    spark: withInts('make_time', 0, 1),
    examples: [['make_time(6, 30, 45.5)', '06:30:45.5']],
  },
  timestampMaker(
    'make_timestamp',
    'timestamp',
    'A timestamp from its parts, or from a date and a time.',
    ['make_timestamp(2024, 3, 27, 2, 30, 1.5)', '2024-03-27 02:30:01.5'],
  ),
  timestampMaker('make_timestamp_ltz', 'timestamp', 'The same. A zone gives the time in UTC.', [
    "make_timestamp_ltz(2024, 7, 1, 2, 0, 0, 'CET')",
    '2024-07-01 00:00:00',
  ]),
  timestampMaker('make_timestamp_ntz', 'timestamp_ntz', LEAP, [
    'make_timestamp_ntz(2024, 3, 27, 2, 30, 60)',
    '2024-03-27 02:31:00',
  ]),
  ...(['', '_ltz', '_ntz'] as const).map((kind) =>
    timestampMaker(
      `try_make_timestamp${kind}`,
      kind === '_ntz' ? 'timestamp_ntz' : 'timestamp',
      `make_timestamp${kind}, or NULL where there is no such time.`,
      [`try_make_timestamp${kind}(2023, 2, 29, 0, 0, 0)`, null],
    ),
  ),
  {
    name: 'date_from_unix_date',
    signature: 'date_from_unix_date(days)',
    help: 'The date so many days after the start of 1970.',
    types: takes(['integer'], 'date'),
    rewrite: (call) => ({ ...call, name: '+', args: [literal(0, 'date'), call.args[0]!] }),
    examples: [['date_from_unix_date(365)', '1971-01-01']],
  },
  {
    name: 'unix_date',
    signature: 'unix_date(date)',
    help: 'The days since the start of 1970.',
    types: takes(['date'], 'int32'),
    rewrite: (call) => ({
      ...call,
      name: 'datediff',
      args: [castTo(call.args[0]!, 'date'), literal(0, 'date')],
    }),
    examples: [["unix_date(DATE '1969-12-31')", -1]],
  },
  ...ofEpoch,
  ...ofMidnight,
  ofClock('current_date curdate', 'date', 'date', dayOfTimestamp, "> DATE '2020-01-01'"),
  ofClock('current_time', 'time of day', 'time', timeOfDay, ">= TIME '00:00'"),
  ofClock('current_timestamp now', 'time', 'timestamp', Number, "> DATE '2020-01-01'"),
  ofClock('localtimestamp', 'time', 'timestamp_ntz', Number, "> DATE '2020-01-01'"),
];
