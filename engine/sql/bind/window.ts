import { stateOf } from '../../expressions/aggregates.ts';
import type { Expression } from '../../expressions/tree.ts';
import type { Frame } from '../../plan/logical/logical.ts';
import { quoted, suggest } from '../near-miss.ts';
import { pointingAt, refuse, refuseFeature } from '../refusal.ts';
import type { TermOf, WindowSyntax } from '../syntax.ts';
import { bindAggregate } from './aggregate.ts';
import { refuseAggregateSyntax } from './call.ts';
import type { Place } from './context.ts';
import type { BoundAggregate, BoundWindow } from './deferred-calls.ts';
import { bindExpression } from './expression.ts';
import { bindFrame } from './frame.ts';
import { sameName } from './scope.ts';
import { WINDOW_FUNCTIONS, type WindowEntry, type WindowUse } from './window-functions.ts';

/** A window with what it takes from the one that it names. `seen` are those that led here. */
function resolveNamed(window: WindowSyntax, place: Place, seen: WindowSyntax[] = []): WindowSyntax {
  const { named, orderBy, frame } = window;
  if (!named) return window;
  if (seen.includes(window)) refuse(`The window ${quoted(named.text)} names itself.`, named.span);
  const { namedWindows } = place.deferred!;
  const found = namedWindows.find(({ name }) => sameName(name.text, named.text))?.window;
  if (!found) {
    const advice = suggest(
      named.text,
      namedWindows.map(({ name }) => name.text),
      'windows',
    );
    refuse(`There is no window ${quoted(named.text)}. ${advice}`, named.span);
  }
  const base = resolveNamed(found, place, [...seen, window]);
  const twice =
    orderBy.length > 0 && base.orderBy.length > 0 ? 'an order' : frame && base.frame && 'a frame';
  if (twice) refuse(`The window ${quoted(named.text)} has ${twice} already.`, named.span);
  return { ...base, orderBy: [...base.orderBy, ...orderBy], frame: frame ?? base.frame };
}

function overFrame(aggregate: BoundAggregate, frame: Frame): BoundWindow['call'] {
  const state = stateOf(aggregate);
  if (state.kind !== 'end-row') return { kind: 'aggregate', aggregate, frame };
  const { args, filter } = aggregate;
  return {
    kind: 'pick',
    value: args[0]!,
    nth: state.end === 'first' ? 1 : -1,
    frame,
    only: filter,
  };
}

function checkForm(
  call: TermOf<'call'>,
  entry: WindowEntry,
  { orderBy, frame }: WindowSyntax,
): void {
  const name = call.name.text;
  refuseAggregateSyntax(entry.choosesNulls ? { ...call, ignoresNulls: undefined } : call);
  const [least, most] = entry.arity;
  if (call.args.length < least || call.args.length > most || orderBy.length === 0)
    refuse(`Write ${name}(${entry.usage}) OVER (ORDER BY …).`, call.span);
  const isRunning = frame?.start === 'unbounded' && frame.end === 'current';
  if (frame && entry.frame !== 'any' && !(entry.frame === 'running' && isRunning))
    refuse(`${name} does not take a frame.`, frame.span);
}

export function bindWindow(call: TermOf<'call'>, outside: Place): Expression {
  const place: Place = { ...outside, clause: 'another window function', allows: ['aggregate'] };
  const window = resolveNamed(call.over ?? { partitionBy: [], orderBy: [] }, place);
  const entry = WINDOW_FUNCTIONS.get(call.name.text);
  if (entry) checkForm(call, entry, window);
  else if (call.distinct) {
    const advice = 'To count distinct values, use size(collect_set(x) OVER (…)).';
    refuseFeature('DISTINCT in a window', call.span, advice);
  }
  const partitionBy = window.partitionBy.map((key) => bindExpression(key, place));
  const orderBy = window.orderBy.map(({ term: key, ...direction }) => {
    return { expression: bindExpression(key, place), ...direction };
  });
  const frame = bindFrame(
    window,
    orderBy.map((key) => key.expression.type),
    place,
  );
  const over: WindowUse['over'] = (one, type) =>
    place.deferred!.add({ kind: 'window', window: { partitionBy, orderBy, call: one }, type });
  if (!entry) return bindAggregate(call, place, (one) => over(overFrame(one, frame), one.type));
  const use: WindowUse = {
    name: call.name.text,
    args: call.args.map((term) => bindExpression(term, place)),
    spans: call.args.map((term) => term.span),
    ignoresNulls: call.ignoresNulls ?? false,
    frame,
    over,
  };
  return pointingAt(call.span, () => entry.define(use));
}
