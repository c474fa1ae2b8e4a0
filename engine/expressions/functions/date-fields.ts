// `date_part` and `extract`: each field is written in terms of other functions.
import { UNIT_SIZES, unitsOf } from '../../columns/intervals.ts';
import type { Integer, Value } from '../../columns/batch.ts';
import { MICROS_PER_SECOND, timeOfDay } from '../../columns/calendar.ts';
import { decimalOf, isInterval, type SqlType } from '../../model/sql-type.ts';
import { INTERVAL_UNITS, type IntervalUnit } from '../../model/type-text.ts';
import { castTo } from '../coercion.ts';
import type { Call, FunctionEntry, TypeRule } from '../entry.ts';
import { quote, refuse } from '../failure.ts';
import { overNumbers } from '../kernels/over-numbers.ts';
import { spread } from '../kernels/time-arithmetic.ts';
import { isAnyInterval } from '../operator-types.ts';
import { literal, type Expression } from '../tree.ts';
import { literalText, takes } from '../type-rules.ts';

/** Each field with its other names. Most are also the name of a function. */
const FIELDS = {
  year: 'y years yr yrs',
  yearofweek: '',
  quarter: 'qtr',
  month: 'mon mons months',
  weekofyear: 'week w weeks',
  day: 'd days',
  dayofweek: 'dow',
  dayofweek_iso: 'dow_iso',
  dayofyear: 'doy',
  hour: 'h hours hr hrs',
  minute: 'm min mins minutes',
  second: 's sec secs seconds',
};

/** Seconds keep their fraction. */
const SECONDS = decimalOf(8, 6);

function fieldNamed(written: string): string {
  const wanted = written.toLowerCase();
  const found = Object.entries(FIELDS).find((names) =>
    names.join(' ').trim().split(' ').includes(wanted),
  );
  return (
    found?.[0] ??
    refuse(`${quote(wanted)} is not a field. Use one of ${Object.keys(FIELDS).join(', ')}.`)
  );
}

const call = (type: SqlType, name: string, ...args: Expression[]): Call => ({
  kind: 'call',
  type,
  name,
  args,
});
const whole = (value: number) => literal(value, 'int32');

function ofMoment(field: string, source: Expression): Expression {
  const time = source.type === 'time' ? source : castTo(source, 'timestamp');
  if (field === 'second') return call(SECONDS, 'extract seconds', time);
  if (field === 'hour' || field === 'minute') return call('int32', field, time);
  const date = castTo(source, 'date');
  const weekday = call('int32', 'weekday', date);
  if (field === 'dayofweek_iso') return call('int32', '+', weekday, whole(1));
  if (field !== 'yearofweek') return call('int32', field, date);
  return call('int32', 'year', call('date', '+', date, call('int32', '-', whole(3), weekday)));
}

function ofInterval(field: string, source: Expression): Expression {
  const units: readonly string[] = isInterval(source.type) ? unitsOf(source.type) : INTERVAL_UNITS;
  if (!units.includes(field))
    refuse(`This interval has no ${field}. Its fields are ${units.join(', ')}.`);
  const type =
    field === 'second' ? SECONDS : field === 'year' || field === 'day' ? 'int32' : 'int8';
  return call(type, 'extract unit', literal(field, 'text'), source);
}

function extract({ args: [field, source] }: Call): Expression {
  if (field!.kind === 'literal' && field!.value === null) return literal(null, 'number');
  const name = fieldNamed(literalText(field) ?? refuse('The field must be a literal.'));
  return (isAnyInterval(source!.type) ? ofInterval : ofMoment)(name, source!);
}

function unitCount(unit: IntervalUnit, value: Value, type: SqlType): number {
  const [months, days, time] = spread(value, type);
  if (unit === 'year' || unit === 'month')
    return (unit === 'year' ? Math.trunc(months / 12) : months % 12) + 0;
  if (unit === 'day') return days + Number(BigInt(time) / UNIT_SIZES.day);
  const rest = BigInt(time) % UNIT_SIZES[INTERVAL_UNITS[INTERVAL_UNITS.indexOf(unit) - 1]!];
  return Number(unit === 'second' ? rest : rest / UNIT_SIZES[unit]);
}

const hasFields = (type: SqlType) => type === 'date' || type === 'time' || isAnyInterval(type);

const fieldAndSource: TypeRule = (args) =>
  takes(['text', args[1] && hasFields(args[1].type) ? 'any' : 'timestamp'], 'int32')(args);

export const DATE_FIELDS: FunctionEntry[] = [
  {
    name: 'date_part',
    aliases: ['datepart', 'extract'],
    signature: 'date_part(field, source)',
    help: 'A field of a date, a time or an interval by name, such as year, week, dow or hour.',
    types: fieldAndSource,
    rewrite: extract,
    examples: [
      ["date_part('week', DATE '2024-03-27')", 13],
      ["date_part('yearofweek', DATE '2021-01-03')", 2020],
      ["date_part('dow_iso', '2021-01-03')", 7],
    ],
  },
  {
    name: 'extract seconds',
    signature: 'extract(SECOND FROM timestamp)',
    help: 'The seconds, with their fraction.',
    types: () => undefined,
    local: overNumbers((micros: Integer) => timeOfDay(micros) % (60 * MICROS_PER_SECOND)),
    spark: ([time]) => `extract(SECOND FROM ${time})`,
    examples: [["extract(SECOND FROM TIMESTAMP '2024-03-27 02:30:15.25')", 15.25]],
  },
  {
    name: 'extract unit',
    signature: 'extract(unit FROM interval)',
    help: 'How many of the unit are left when the longer units are taken out.',
    types: () => undefined,
    local(call) {
      const [unit, source] = call.args as [Expression, Expression];
      const count = overNumbers((value: Value) =>
        unitCount(literalText(unit) as IntervalUnit, value, source.type),
      )({ ...call, args: [source] });
      return (args, length, scratch) => count(args.slice(1), length, scratch);
    },
    spark: ([, interval], { args }) => `extract(${literalText(args[0])} FROM ${interval})`,
    examples: [
      ["extract(HOUR FROM -INTERVAL '3 12:34' DAY TO MINUTE)", -12],
      ['extract(MONTH FROM INTERVAL 20 MONTHS)', 8],
      ['extract(SECOND FROM make_interval(0, 0, 0, 0, 0, 0, 61.5))', 1.5],
    ],
  },
];
