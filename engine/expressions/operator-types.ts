// The types of the arithmetic operators: which operands each takes, and what it gives.
import { isNumeric } from '../model/data-type.ts';
import {
  intervalOf,
  isDecimal,
  isInterval,
  isTimestamp,
  isWhole,
  isYearMonth,
  type SqlType,
} from '../model/sql-type.ts';
import { commonType, implicitCast, widerType } from './coercion.ts';
import { decimalResult, operandDecimal } from './decimals.ts';
import type { TypeRule } from './entry.ts';
import type { Expression } from './tree.ts';
import { oneOf } from './type-rules.ts';

/** The type that each operand is cast to, and then the result's. */
type Typing = [SqlType, SqlType, SqlType] | false | undefined;

export const DAY_TIME = intervalOf('day', 'second');
export const YEAR_MONTH = intervalOf('year', 'month');

export const isAnyInterval = (type: SqlType) => isInterval(type) || type === 'calendar-interval';
export const isMoment = (type: SqlType) => type === 'date' || isTimestamp(type);

/** Text and a bare NULL take their type from the other operand. */
const isOpen = (type: SqlType) => type === 'text' || type === 'void';

function binary(typing: (a: SqlType, b: SqlType, args: Expression[]) => Typing): TypeRule {
  return (args) => {
    const types = args.length === 2 && typing(args[0]!.type, args[1]!.type, args);
    if (!types) return undefined;
    const fitted = args.map((arg, i) =>
      isWhole(arg.type) && isWhole(types[i]!) ? arg : implicitCast(arg, types[i]!),
    );
    return { args: fitted, type: types[2] };
  };
}

const eitherWay = (rule: TypeRule) => oneOf(rule, (args) => rule(args.toReversed()));

/** Numbers meet in their common type, but each decimal keeps its own places. */
export function numeric(symbol: string): TypeRule {
  return binary((_a, _b, args) => {
    const common = commonType(args);
    const type = common && isOpen(common) ? 'number' : common;
    if (!type || !isNumeric(type)) return undefined;
    if (!isDecimal(type)) {
      if (symbol === 'div') return isWhole(type) && [type, type, 'integer'];
      return symbol === '/' ? ['number', 'number', 'number'] : [type, type, type];
    }
    const [a, b] = args.map((arg) => (arg.type === 'void' ? type : operandDecimal(arg)));
    return [a!, b!, symbol === 'div' ? 'integer' : decimalResult(symbol, a!, b!)];
  });
}

const dateAndDays = binary((a, b) => a === 'date' && isWhole(b) && [a, b, a]);

const twoIntervals = binary((a, b) => {
  const type = a !== 'text' && b !== 'text' && widerType(a, b);
  return type && isAnyInterval(type) && [type, type, type];
});

/** A date stays one unless the interval can hold hours. Text is read as a timestamp, and stays text. */
const momentAndInterval = binary((a, b) => {
  const span = b === 'void' && isMoment(a) ? DAY_TIME : b;
  if (!isAnyInterval(span)) return undefined;
  if (a === 'time') return isInterval(span) && !isYearMonth(span) && [a, span, a];
  if (a === 'text') return !isYearMonth(span) && [a, span, a];
  const hasHours = isInterval(span) && !isYearMonth(span) && span.to !== 'day';
  const type = a === 'date' && hasHours ? 'timestamp' : a;
  return isMoment(a) && [type, span, type];
});

const twoMoments = binary((a, b) => {
  const type = widerType(a, b);
  if (type === 'time') return [type, type, intervalOf('hour', 'second')];
  return type && isMoment(type) && [type, type, type === 'date' ? intervalOf('day') : DAY_TIME];
});

const intervalAndFactor = binary((a, b) => {
  if (!isAnyInterval(a) || !(isNumeric(b) || isOpen(b))) return undefined;
  if (!isInterval(a)) return [a, 'number', a];
  return [a, isOpen(b) ? 'number' : b, isYearMonth(a) ? YEAR_MONTH : DAY_TIME];
});

const intervalQuotient = binary((a, b) => {
  const type = widerType(a, b);
  return type && isInterval(type) && [type, type, 'integer'];
});

export const SUM = oneOf(
  numeric('+'),
  eitherWay(dateAndDays),
  twoIntervals,
  eitherWay(momentAndInterval),
);
export const DIFFERENCE = oneOf(
  numeric('-'),
  dateAndDays,
  twoIntervals,
  twoMoments,
  momentAndInterval,
);
export const PRODUCT = oneOf(numeric('*'), eitherWay(intervalAndFactor));
export const RATIO = oneOf(numeric('/'), intervalAndFactor);
export const WHOLE_QUOTIENT = oneOf(numeric('div'), intervalQuotient);

/** One number or interval, whose type the result keeps. */
export const signed: TypeRule = ([value, ...rest]) => {
  if (!value || rest.length > 0) return undefined;
  const type = isOpen(value.type) ? 'number' : value.type;
  return isNumeric(type) || isAnyInterval(type)
    ? { args: [implicitCast(value, type)], type }
    : undefined;
};
