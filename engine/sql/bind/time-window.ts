// `window(time, …)` and `session_window(time, gap)`. Either adds a column of its own name to the rows of
// FROM, a struct of `start` and `end`, and then stands for that column.
import { parseCalendarInterval } from '../../expressions/casts/interval-text.ts';
import { fieldNamed, structCall } from '../../expressions/functions/structs.ts';
import { castTo, resolveCall } from '../../expressions/index.ts';
import {
  literal,
  sameExpression,
  sameExpressions,
  type Expression,
} from '../../expressions/tree.ts';
import { literalNumber } from '../../expressions/type-rules.ts';
import type { Span } from '../../model/errors.ts';
import { arrayOf, isInterval, isStruct, isWhole, isYearMonth } from '../../model/sql-type.ts';
import { newField, reference } from '../../plan/logical/columns.ts';
import type { Frame, LogicalPlan, PlanField } from '../../plan/logical/logical.ts';
import { choice, ColumnAppender, filter } from '../../plan/logical/nodes.ts';
import { pointingAt, refuse, refuseFeature } from '../refusal.ts';
import type { TermOf } from '../syntax.ts';
import { convert, fixedValue } from './coercion.ts';
import type { Place, TimeWindow } from './context.ts';
import { bindExpression } from './expression.ts';
import { generate } from './generators.ts';
import type { Grouping } from './grouping.ts';
import { sameName, type Scope, type ScopeColumn } from './scope.ts';
import { termsIn } from './terms.ts';

const MICROS_PER_DAY = 86_400_000_000;
const MOST_OVERLAPS = 100_000;

const call = (name: string, ...args: (Expression | number)[]) =>
  resolveCall(
    name,
    args.map((arg) => (typeof arg === 'number' ? literal(arg, 'integer') : arg)),
  );

const microsOf = (time: Expression) => call('unix_micros', castTo(time, 'timestamp'));
const timeAt = (micros: Expression, like: Expression) =>
  castTo(call('timestamp_micros', micros), like.type);
const period = (start: Expression, end: Expression) => structCall(['start', 'end'], [start, end]);

export const isTimeWindow = ({ name }: TermOf<'call'>) => /^(session_)?window$/.test(name.text);

/** The last instant that a window holds. */
export function windowTime(window: Expression | undefined, span: Span): Expression {
  if (!window || !isStruct(window.type)) refuse('Write window_time(window).', span);
  return pointingAt(span, () => {
    const end = fieldNamed(window, 'end');
    return timeAt(call('-', microsOf(end), 1), end);
  });
}

/** In microseconds. */
function duration(length: Expression, span: Span): Expression {
  const { type } = length;
  const value = fixedValue(length, 'The length of a window', span);
  const isMicros = isWhole(type) || (isInterval(type) && !isYearMonth(type));
  if (isMicros && value !== null) return literal(Number(value), 'integer');
  const [months, days, micros] = (typeof value === 'string' && parseCalendarInterval(value)) || [];
  if (months !== 0) refuse("A window's times are in weeks or less, such as '10 minutes'.", span);
  return literal(days! * MICROS_PER_DAY + Number(micros), 'integer');
}

/** The time, and then the gap, or else the length, the slide and the offset. */
function bindArguments({ name, args, span }: TermOf<'call'>, place: Place): Expression[] {
  const slides = name.text === 'window';
  const inside = { ...place, clause: 'a time window', allows: [], prefersAlias: undefined };
  const [first, ...rest] = args.map((arg) => bindExpression(arg, inside));
  if (!first || rest.length === 0 || rest.length > (slides ? 3 : 1)) {
    refuse(`Write ${name.text}(time, ${slides ? 'length[, slide[, offset]]' : 'gap'}).`, span);
  }
  const given = isStruct(first.type) ? windowTime(first, span) : first;
  const time = given.type === 'timestamp_ntz' ? given : convert(given, 'timestamp', span);
  if (!slides) return [time, ...rest];
  const [length, slide = length, offset = literal(0, 'integer')] = rest.map((arg) =>
    duration(arg, span),
  );
  return [time, length!, slide!, offset];
}

/** The one time window that some clauses may have. */
export function findTimeWindow(syntax: unknown, place: Place): TimeWindow | undefined {
  const first = termsIn('call', syntax).find(isTimeWindow);
  if (!first) return undefined;
  const args = bindArguments(first, place);
  const field = newField({ name: first.name.text, type: period(args[0]!, args[0]!).type });
  return { args, field, span: first.span, scope: place.scope };
}

/**
 * The names with the window's, which hides any other of its name. As in Spark, it is the first column of `*`
 * if it is `listed`, which it is where only WHERE or ORDER BY has it.
 */
export function scopeWith({ field, scope }: TimeWindow, listed: boolean): Scope {
  const others = scope.map((c): ScopeColumn =>
    sameName(c.name, field.name) ? { ...c, reach: 'with-table' } : c,
  );
  return [
    { name: field.name, expression: reference(field), reach: listed ? undefined : 'by-name' },
    ...others,
  ];
}

export function bindTimeWindow(term: TermOf<'call'>, place: Place): Expression {
  const { timeWindow, clause } = place;
  if (!timeWindow) {
    refuse(
      `A time window cannot be used in ${clause} alone. Put it in SELECT or GROUP BY too.`,
      term.span,
    );
  }
  const isSame =
    timeWindow.field.name === term.name.text &&
    sameExpressions(timeWindow.args, bindArguments(term, { ...place, scope: timeWindow.scope }));
  if (!isSame)
    refuse('A SELECT can have only one time window. Put the other in a subquery.', term.span);
  return reference(timeWindow.field);
}

function withColumn(input: LogicalPlan, field: PlanField, value: Expression): LogicalPlan {
  const expressions = [...input.fields.map(reference), value];
  return { kind: 'project', input, expressions, fields: [...input.fields, field] };
}

/** Each row once for every window that holds its time. */
function addSliding(input: LogicalPlan, { args: [time, ...times], field, span }: TimeWindow) {
  const [length, slide, offset] = times.map(literalNumber) as [number, number, number];
  if (slide <= 0 || slide > length || Math.abs(offset) >= slide) {
    refuse(
      'A window slides by more than 0 and at most its length, and its offset is less than that.',
      span,
    );
  }
  const overlaps = Math.ceil(length / slide);
  if (overlaps > MOST_OVERLAPS) refuse(`A row may be in ${MOST_OVERLAPS} windows at most.`, span);

  const micros = microsOf(time!);
  const latest = call('-', micros, call('pmod', call('-', micros, offset), slide));
  const item = newField({ name: 'slid', type: 'integer' });
  const array = literal(
    Array.from({ length: overlaps }, (_, i) => i * slide),
    arrayOf('integer'),
  );
  const rows = generate(input, { columns: [], rows: overlaps > 1 ? { array, item } : undefined });
  const start = overlaps > 1 ? call('-', latest, reference(item)) : latest;
  const end = call('+', start, length);
  const holds = length % slide === 0 ? call('isnotnull', time!) : call('<', micros, end);
  return withColumn(filter(rows, [holds]), field, period(timeAt(start, time!), timeAt(end, time!)));
}

/** Adds aggregates as window functions, over rows in the order of `orderBy` if there is one. */
function over(
  rows: LogicalPlan,
  window: { partitionBy: Expression[]; orderBy?: Expression; frame: Frame },
  ...calls: [name: 'min' | 'max' | 'sum', arg: Expression][]
): [LogicalPlan, ...Expression[]] {
  const { frame } = window;
  const appender = new ColumnAppender(rows);
  const partitionBy = window.partitionBy.map((key) => appender.idOf(key));
  const orderBy = window.orderBy
    ? [{ column: appender.idOf(window.orderBy), descending: false, nullsFirst: true }]
    : [];
  const aggregates = calls.map(([name, arg]) => {
    const aggregate = { name, args: [appender.idOf(arg)], distinct: false, type: arg.type };
    return { kind: 'aggregate' as const, call: aggregate, frame };
  });
  const input = appender.plan();
  const added = calls.map(([name, { type }]) => newField({ name, type }));
  const fields = [...input.fields, ...added];
  return [
    { kind: 'window', input, partitionBy, orderBy, calls: aggregates, fields },
    ...added.map(reference),
  ];
}

/**
 * A row's own session lasts for its gap. As a key, it merges with those that it touches among the rows of
 * the other keys: a row starts a new one if all before it have ended, and a count of such rows names it.
 */
function addSessions(
  input: LogicalPlan,
  { args, field, span }: TimeWindow,
  { keys, sets }: Grouping,
) {
  const [time, gap] = args as [Expression, Expression];
  const end = castTo(
    call('+', time, gap.type === 'text' ? castTo(gap, 'calendar-interval') : gap),
    time.type,
  );
  const rows = filter(input, [call('>', end, time)]);
  const partitionBy = keys.filter((key) => !sameExpression(key, reference(field)));
  if (partitionBy.length === keys.length) return withColumn(rows, field, period(time, end));
  if (sets) refuseFeature('A session window in grouping sets', span);

  const inOrder = (frame: Frame) => ({ partitionBy, orderBy: time, frame });
  const [ended, lastEnd] = over(rows, inOrder({ unit: 'rows', start: null, end: -1 }), [
    'max',
    end,
  ]);
  const starts = choice(call('<=', time, lastEnd!), literal(0, 'integer'), literal(1, 'integer'));
  const [counted, session] = over(ended, inOrder({ unit: 'range', start: null, end: 0 }), [
    'sum',
    starts,
  ]);
  const whole = {
    partitionBy: [...partitionBy, session!],
    frame: { unit: 'rows', start: null, end: null } as const,
  };
  const [merged, first, last] = over(counted, whole, ['min', time], ['max', end]);
  return withColumn(merged, field, period(first!, last!));
}

export function addTimeWindow(
  input: LogicalPlan,
  window: TimeWindow,
  grouping: Grouping,
): LogicalPlan {
  const add = window.field.name === 'window' ? addSliding : addSessions;
  return pointingAt(window.span, () => add(input, window, grouping));
}
