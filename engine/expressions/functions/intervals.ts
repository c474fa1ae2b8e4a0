import type { Integer } from '../../columns/batch.ts';
import { UNIT_SIZES } from '../../columns/intervals.ts';
import { decimalOf, type SqlType } from '../../model/sql-type.ts';
import { calendarInterval, intervalValue } from '../casts/interval-text.ts';
import type { FunctionEntry } from '../entry.ts';
import { rowwise } from '../kernels/rowwise.ts';
import { intervalOverflow } from '../kernels/time-arithmetic.ts';
import { DAY_TIME, YEAR_MONTH } from '../operator-types.ts';
import { withInts } from '../spark-forms.ts';
import { takes } from '../type-rules.ts';

const { year, day, hour, minute } = UNIT_SIZES;

/** Its digits are microseconds. */
export const SECONDS = decimalOf(18, 6);

/** Each count times its size. A count that was not given is 0. */
const total = (counts: Integer[], ...sizes: bigint[]) =>
  sizes.reduce((sum, size, i) => sum + size * BigInt(counts[i] ?? 0), 0n);

/** Up to so many whole counts, and then perhaps seconds. */
function ofCounts(name: string, units: string[], type: SqlType) {
  const wholes = units.filter((unit) => unit !== 'seconds').map(() => 'integer' as const);
  const parameters = units.includes('seconds') ? [...wholes, SECONDS] : wholes;
  return {
    name,
    signature: `${name}([${units.join(', ')}])`,
    types: (args: Parameters<FunctionEntry['types']>[0]) =>
      takes(parameters.slice(0, args.length), type)(args),
    spark: withInts(name, ...wholes.keys()),
  };
}

const CALENDAR_UNITS = ['years', 'months', 'weeks', 'days', 'hours', 'minutes', 'seconds'];

const calendar = (counts: Integer[]) =>
  calendarInterval(
    total(counts, year, 1n),
    total(counts.slice(2), 7n, 1n),
    total(counts.slice(4), hour, minute, 1n),
  );

export const INTERVALS: FunctionEntry[] = [
  {
    ...ofCounts('make_ym_interval', ['years', 'months'], YEAR_MONTH),
    help: 'An interval of years and months.',
    local: rowwise(
      (...counts: Integer[]) =>
        intervalValue(total(counts, year, 1n), YEAR_MONTH) ?? intervalOverflow(),
    ),
    fails: true,
    examples: [['make_ym_interval(1, 14)', "INTERVAL '2-2' YEAR TO MONTH"]],
  },
  {
    ...ofCounts('make_dt_interval', CALENDAR_UNITS.slice(3), DAY_TIME),
    help: 'An interval of days and time.',
    local: rowwise(
      (...counts: Integer[]) =>
        intervalValue(total(counts, day, hour, minute, 1n), DAY_TIME) ?? intervalOverflow(),
    ),
    fails: true,
    examples: [['make_dt_interval(1, 2, 3, 4.5)', "INTERVAL '1 02:03:04.5' DAY TO SECOND"]],
  },
  {
    ...ofCounts('make_interval', CALENDAR_UNITS, 'calendar-interval'),
    help: 'An interval that counts months, days and time apart.',
    local: rowwise((...counts: Integer[]) => calendar(counts) ?? intervalOverflow()),
    fails: true,
    examples: [['make_interval(1, 2, 3, 4, 5)', '1 years 2 months 25 days 5 hours']],
  },
  {
    ...ofCounts('try_make_interval', CALENDAR_UNITS, 'calendar-interval'),
    help: 'make_interval, or NULL on overflow.',
    local: rowwise((...counts: Integer[]) => calendar(counts) ?? null),
    examples: [['try_make_interval(2147483647)', null]],
  },
];
