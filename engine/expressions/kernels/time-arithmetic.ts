// The arithmetic operators on dates, times and intervals.
import type { Integer, Value } from '../../columns/batch.ts';
import {
  dayOfTimestamp,
  formatTimestamp,
  MICROS_PER_DAY,
  timeOfDay,
  timestampOf,
} from '../../columns/calendar.ts';
import { tenTo } from '../../columns/decimals.ts';
import { UNIT_SIZES, type CalendarInterval } from '../../columns/intervals.ts';
import {
  isFloating,
  isInterval,
  isTimestamp,
  isYearMonth,
  type IntervalType,
  type SqlType,
} from '../../model/sql-type.ts';
import { calendarInterval, intervalValue } from '../casts/interval-text.ts';
import { addMonths } from '../civil-time.ts';
import { castProblem, conversion } from '../conversions.ts';
import { roundedQuotient } from '../decimals.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import { fail, orNull } from '../failure.ts';
import { checkedDate, integerOrUndefined } from '../integers.ts';
import {
  ADD,
  arithmetic,
  DIVIDE,
  divisionByZero,
  MULTIPLY,
  QUOTIENT,
  type Operation,
} from './arithmetic.ts';
import { placesOf } from './decimals.ts';
import { overNumbers } from './over-numbers.ts';
import { rowwise } from './rowwise.ts';

type Combine = (a: never, b: never) => Value;

export function intervalOverflow(): never {
  fail(
    'Interval overflow: an interval holds 178 million years of months, or 292,000 years of days.',
  );
}

const checkedInterval = (amount: bigint, type: IntervalType) =>
  intervalValue(amount, type) ?? intervalOverflow();

/** Any interval as months, days and microseconds. */
export function spread(value: Value, type: SqlType): CalendarInterval {
  if (!isInterval(type)) return value as CalendarInterval;
  return isYearMonth(type) ? [value as number, 0, 0] : [0, 0, value as Integer];
}

/** So many times the interval later. */
export function shiftTimestamp(
  micros: Integer,
  [months, days, time]: CalendarInterval,
  times: number,
): Integer {
  const day =
    months === 0 ? dayOfTimestamp(micros) : addMonths(dayOfTimestamp(micros), times * months);
  return timestampOf(day + times * days, BigInt(timeOfDay(micros)) + BigInt(times) * BigInt(time));
}

function shifting(type: SqlType, span: SqlType, sign: number): Combine {
  const shift = (micros: Integer, by: Value) => shiftTimestamp(micros, spread(by, span), sign);
  if (isTimestamp(type)) return shift;
  if (type === 'text') {
    const parse = conversion(type, 'timestamp')!;
    return (text: string, by: Value) =>
      formatTimestamp(
        shift(
          (parse(text) as Integer | undefined) ?? fail(castProblem(text, type, 'timestamp')),
          by,
        ),
      );
  }
  if (type === 'time') {
    return (time: number, by: Integer) => {
      const later = time + sign * Number(by);
      return later >= 0 && later < MICROS_PER_DAY ? later : fail('A TIME cannot pass midnight.');
    };
  }
  return (date: number, by: Value) => {
    const [months, days, time] = spread(by, span);
    if (span === 'calendar-interval' && time !== 0)
      fail('Hours cannot be added to a date. Cast it to TIMESTAMP first.');
    const later = months === 0 ? date : addMonths(date, sign * months);
    return checkedDate(later + sign * (days + Math.round(Number(time) / MICROS_PER_DAY)));
  };
}

const finite = (value: number) => (Number.isFinite(value) ? BigInt(value) : intervalOverflow());

function scaling(operation: Operation, factor: SqlType, type: IntervalType): Combine {
  const unit = tenTo(placesOf(factor));
  return (amount: Integer, by: Integer) => {
    if (operation === DIVIDE && by === 0) divisionByZero();
    if (isFloating(factor)) {
      const scaled = operation.doubles(Number(amount), by as number);
      return checkedInterval(finite(Math.sign(scaled) * Math.round(Math.abs(scaled))), type);
    }
    const [times, per] = operation === DIVIDE ? [unit, BigInt(by)] : [BigInt(by), unit];
    return checkedInterval(roundedQuotient(BigInt(amount) * times, per), type);
  };
}

/** A fraction of a month is dropped, and one of a day becomes time. */
function onCalendar(operation: Operation): Combine {
  const checked = (months: bigint, days: bigint, micros: bigint) =>
    calendarInterval(months, days, micros) ?? intervalOverflow();
  if (operation !== MULTIPLY && operation !== DIVIDE) {
    return (a: CalendarInterval, b: CalendarInterval) =>
      checked(
        ...(a.map((part, i) => operation.longs(BigInt(part), BigInt(b[i]!))) as [
          bigint,
          bigint,
          bigint,
        ]),
      );
  }
  return (parts: CalendarInterval, by: number) => {
    if (operation === DIVIDE && by === 0) divisionByZero();
    const [months, days, micros] = parts.map((part) => operation.doubles(Number(part), by)) as [
      number,
      number,
      number,
    ];
    return checked(
      finite(Math.trunc(months)),
      finite(Math.trunc(days)),
      finite(Math.round(micros + (days % 1) * MICROS_PER_DAY)),
    );
  };
}

function combining(operation: Operation, { args, type }: Call): Combine {
  const [a, b] = args.map((argument) => argument.type) as [SqlType, SqlType];
  if (operation === QUOTIENT)
    return (x: Integer, y: Integer) =>
      y === 0
        ? divisionByZero()
        : (integerOrUndefined(BigInt(x) / BigInt(y)) ?? intervalOverflow());
  if (type === 'calendar-interval') return onCalendar(operation);
  if (!isInterval(type)) return shifting(type, b, operation === ADD ? 1 : -1);
  if (operation === MULTIPLY || operation === DIVIDE) return scaling(operation, b, type);
  const unit = a === 'date' ? UNIT_SIZES.day : 1n;
  return (x: Integer, y: Integer) =>
    checkedInterval(operation.longs(BigInt(x), BigInt(y)) * unit, type);
}

/** If `safe`, errors give NULL. */
export function timeArithmetic(operation: Operation, safe: boolean, call: Call): ColumnFunction {
  const combine = safe ? orNull(combining(operation, call)) : combining(operation, call);
  if (call.type === 'text') return rowwise(combine)(call);
  const [a, b] = call.args.map(({ type }) => type) as [SqlType, SqlType];
  const isMicros = (type: SqlType) => isTimestamp(type) || (isInterval(type) && !isYearMonth(type));
  if (isMicros(a) && isMicros(b) && !safe && operation !== QUOTIENT)
    return arithmetic(operation)({ ...call, type: 'integer' });
  return overNumbers(combine as (a: never, b: never) => Integer | null)(call);
}
