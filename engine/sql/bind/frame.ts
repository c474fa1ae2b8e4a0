import type { Integer } from '../../columns/batch.ts';
import { MICROS_PER_DAY } from '../../columns/calendar.ts';
import type { CalendarInterval } from '../../columns/intervals.ts';
import { storageOf } from '../../columns/storage.ts';
import { typeInWords } from '../../expressions/conversions.ts';
import type { Expression } from '../../expressions/tree.ts';
import { isNumeric } from '../../model/data-type.ts';
import type { Span } from '../../model/errors.ts';
import {
  isInterval,
  isTimestamp,
  isWhole,
  isYearMonth,
  type SqlType,
} from '../../model/sql-type.ts';
import type { Frame } from '../../plan/logical/logical.ts';
import { refuse, refuseFeature } from '../refusal.ts';
import type { FrameBound, WindowSyntax } from '../syntax.ts';
import { convert, fixedInteger, fixedValue } from './coercion.ts';
import type { Place } from './context.ts';
import { bindExpression } from './expression.ts';

export const WHOLE_PARTITION: Frame = { unit: 'rows', start: null, end: null };
export const UP_TO_PEERS: Frame = { unit: 'range', start: null, end: 0 };

interface Distance {
  amount: Integer;
  inMonths?: boolean;
}

const valueOf = (offset: Expression, span: Span) =>
  fixedValue(offset, 'The offset of a frame', span) ??
  refuse("A frame's offset cannot be NULL.", span);

function intervalDistance(offset: Expression, span: Span): Distance {
  const value = valueOf(offset, span);
  if (isInterval(offset.type))
    return { amount: value as Integer, inMonths: isYearMonth(offset.type) };
  const [months, days, micros] = value as CalendarInterval;
  if (months === 0) return { amount: BigInt(days) * BigInt(MICROS_PER_DAY) + BigInt(micros) };
  if (days !== 0 || micros !== 0) refuseFeature('A RANGE of both months and days', span);
  return { amount: months, inMonths: true };
}

/** How far a RANGE frame reaches, in the unit that its key is stored in. */
function distanceAlong(key: SqlType, offset: Expression, span: Span): Distance {
  const isSpan = isInterval(offset.type) || offset.type === 'calendar-interval';
  if (isSpan && (key === 'date' || key === 'time' || isTimestamp(key))) {
    const distance = intervalDistance(offset, span);
    if (distance.inMonths ? key !== 'time' : key !== 'date') return distance;
    const days = Number(distance.amount) / MICROS_PER_DAY;
    if (key === 'date' && Number.isInteger(days)) return { amount: days };
  } else if (isSpan && isInterval(key) && isYearMonth(key) === isYearMonth(offset.type)) {
    return { amount: intervalDistance(offset, span).amount };
  } else if (isNumeric(key) ? !isSpan : key === 'date' && isWhole(offset.type)) {
    const type = key === 'date' || isWhole(key) ? 'integer' : key;
    return { amount: valueOf(convert(offset, type, span), span) as Integer };
  }
  const advice = 'Use a number along numbers, whole days along dates, and an INTERVAL along times.';
  refuse(`This RANGE cannot be measured along ${typeInWords(key)}. ${advice}`, span);
}

/** `keys` are the types of the window's ORDER BY. */
export function bindFrame({ frame }: WindowSyntax, keys: SqlType[], place: Place): Frame {
  if (!frame) return keys.length > 0 ? UP_TO_PEERS : WHOLE_PARTITION;
  const { unit, span } = frame;
  if (frame.start === 'unbounded' && frame.end === 'unbounded') return WHOLE_PARTITION;
  if (unit === 'range' && keys.length === 0) refuse('RANGE needs ORDER BY.', span);
  const kinds = new Set<boolean>();
  const offsetOf = (bound: FrameBound) => {
    if (typeof bound === 'string') return bound === 'current' ? 0 : null;
    const given = bindExpression(bound.rows, place);
    if (unit === 'rows')
      return bound.sign * fixedInteger(given, 'A count of rows', bound.rows.span) || 0;
    if (keys.length > 1) refuse('RANGE with an offset needs one key in ORDER BY.', span);
    const { amount, inMonths = false } = distanceAlong(keys[0]!, given, bound.rows.span);
    const isExact =
      storageOf(keys[0]!) === 'double'
        ? Number.isFinite(amount)
        : BigInt(Number(amount)) === BigInt(amount);
    if (!isExact) refuseFeature('This offset', bound.rows.span, 'Use a rounder one, or UNBOUNDED.');
    if (amount !== 0) kinds.add(inMonths);
    return bound.sign * Number(amount) || 0;
  };
  const [start, end] = [offsetOf(frame.start), offsetOf(frame.end)];
  if (kinds.size > 1) refuse('Measure both ends of this frame in months, or neither.', span);
  if (start !== null && end !== null && start > end)
    refuse('This frame starts after it ends. Put the earlier row first.', span);
  return { unit, start, end, ...(kinds.has(true) && { inMonths: true }) };
}
