import type { SqlType } from '../../model/sql-type.ts';
import { literal, type Expression } from '../../expressions/tree.ts';
import type { Frame } from '../../plan/logical/logical.ts';
import { bindAggregate, onlyWhen } from './aggregate.ts';
import { refuseAggregateSyntax } from './call.ts';
import { bindExpression } from './expression.ts';
import { isWindowFunction, WINDOW_FUNCTIONS, type WindowFunction } from './call-table.ts';
import { convert, fixedInteger, isNull, sharedType } from './coercion.ts';
import type { Place } from './context.ts';
import type { BoundWindow } from './deferred-calls.ts';
import { quoted, suggest } from '../near-miss.ts';
import { refuse, refuseFeature } from '../refusal.ts';
import { sameName } from './scope.ts';
import type { FrameBound, Term, TermOf, WindowSyntax } from '../syntax.ts';

type TypedCall = { call: BoundWindow['call']; type: SqlType };

function resolveNamed(window: WindowSyntax, place: Place): WindowSyntax {
  const { named } = window;
  if (!named) return window;
  const { namedWindows } = place.deferred!;
  const found = namedWindows.find(({ name }) => sameName(name.text, named.text))?.window;
  if (found?.named) refuseFeature('A window that names another', found.named.span);
  if (found) return found;
  const names = namedWindows.map(({ name }) => name.text);
  const advice = suggest(named.text, names, 'windows');
  refuse(`There is no window ${quoted(named.text)}. ${advice}`, named.span);
}

function bindFrame({ frame, orderBy }: WindowSyntax, place: Place): Frame {
  const whole: Frame = { unit: 'rows', start: null, end: null };
  if (!frame) return orderBy.length > 0 ? { unit: 'range', start: null, end: 0 } : whole;
  const offset = (bound: FrameBound) => {
    if (typeof bound === 'string') return bound === 'current' ? 0 : null;
    if (frame.unit === 'range') refuseFeature('RANGE with an offset', frame.span, 'Use ROWS.');
    const rows = bindExpression(bound.rows, place);
    return bound.sign * fixedInteger(rows, 'A count of rows', bound.rows.span, 0) || 0;
  };
  const [start, end] = [offset(frame.start), offset(frame.end)];
  if (start === null && end === null) return whole;
  if (start !== null && end !== null && start > end) {
    refuse('This frame starts after it ends. Put the earlier row first.', frame.span);
  }
  if (frame.unit === 'range' && orderBy.length === 0) refuse('RANGE needs ORDER BY.', frame.span);
  return { unit: frame.unit, start, end };
}

function bindAggregateOver(call: TermOf<'call'>, window: WindowSyntax, place: Place): TypedCall {
  if (call.distinct) {
    const advice = 'To count distinct values, use size(collect_set(x) OVER (…)).';
    refuseFeature('DISTINCT in a window', call.span, advice);
  }
  const { filter, ...aggregate } = bindAggregate(call, place);
  // Spark has no FILTER on a window, but every aggregate skips NULL.
  if (filter) {
    const args = aggregate.args.length > 0 ? aggregate.args : [literal(1, 'integer')];
    aggregate.args = args.map((arg) => onlyWhen(filter, arg));
  }
  const frame = bindFrame(window, place);
  return { call: { kind: 'aggregate', aggregate, frame }, type: aggregate.type };
}

function bindShift(name: 'lag' | 'lead', terms: Term[], place: Place): TypedCall {
  const [value, rows, fallback] = terms.map((term) => bindExpression(term, place));
  const distance = rows ? fixedInteger(rows, `The offset of ${name}`, terms[1]!.span) : 1;
  const offset = (name === 'lag' ? -distance : distance) || 0;
  if (!fallback || isNull(fallback)) {
    return { call: { kind: 'shift', value: value!, offset }, type: value!.type };
  }
  const { span } = terms[2]!;
  const type = sharedType([value!, fallback], `The value and the default of ${name}`, span);
  const typed = { value: convert(value!, type, span), fallback: convert(fallback, type, span) };
  return { call: { kind: 'shift', offset, ...typed }, type };
}

function bindOrdered(
  name: WindowFunction,
  call: TermOf<'call'>,
  window: WindowSyntax,
  place: Place,
): TypedCall {
  refuseAggregateSyntax(call);
  const shifts = name === 'lag' || name === 'lead';
  const [least, most] = shifts ? [1, 3] : name === 'ntile' ? [1, 1] : [0, 0];
  if (call.args.length < least || call.args.length > most || window.orderBy.length === 0) {
    refuse(`Write ${name}(${WINDOW_FUNCTIONS[name].usage}) OVER (ORDER BY …).`, call.span);
  }
  const { frame } = window;
  if (frame && (shifts || frame.start !== 'unbounded' || frame.end !== 'current')) {
    refuse(`${name} does not take a frame.`, frame.span);
  }
  if (shifts) return bindShift(name, call.args, place);
  if (name !== 'ntile') return { call: { kind: name }, type: 'integer' };
  const count = call.args[0]!;
  const tiles = fixedInteger(bindExpression(count, place), 'The n of ntile', count.span, 1);
  return { call: { kind: 'ntile', tiles }, type: 'integer' };
}

export function bindWindow(term: TermOf<'call'>, outside: Place): Expression {
  const place: Place = { ...outside, clause: 'another window function', allows: ['aggregate'] };
  const window = resolveNamed(term.over ?? { partitionBy: [], orderBy: [] }, place);
  const name = term.name.text;
  const { call, type } = isWindowFunction(name)
    ? bindOrdered(name, term, window, place)
    : bindAggregateOver(term, window, place);
  const partitionBy = window.partitionBy.map((key) => bindExpression(key, place));
  const orderBy = window.orderBy.map(({ term: key, ...direction }) => {
    return { expression: bindExpression(key, place), ...direction };
  });
  return place.deferred!.add({ kind: 'window', window: { partitionBy, orderBy, call }, type });
}
