import { findAggregate } from '../../expressions/aggregate-functions/table.ts';
import { functionNames, namedParameters, resolveCall } from '../../expressions/index.ts';
import type { Expression } from '../../expressions/tree.ts';
import { nearMiss } from '../near-miss.ts';
import { pointingAt, refuse, refuseFeature } from '../refusal.ts';
import type { Name, TermOf } from '../syntax.ts';
import { UNSUPPORTED_FUNCTIONS } from '../unsupported.ts';
import { bindAggregate } from './aggregate.ts';
import { callHelp, isWindowFunction } from './call-table.ts';
import { requireAllowed } from './column.ts';
import type { Place } from './context.ts';
import { bindExpression } from './expression.ts';
import { withNamedArguments } from './named-arguments.ts';
import { bindWindow } from './window.ts';

function refuseUnknown({ text, span }: Name): never {
  const unsupported = UNSUPPORTED_FUNCTIONS.find(([names]) => names.test(text));
  if (unsupported) refuseFeature(`The function ${text}`, span, unsupported[1]);
  const near = nearMiss(text, [...callHelp().map((entry) => entry.name), ...functionNames()]);
  refuse(`There is no function ${text}.${near ? ` Did you mean ${near}?` : ''}`, span);
}

export function refuseAggregateSyntax(call: TermOf<'call'>): void {
  const { star, distinct, filter, name, span } = call;
  const extra =
    (star && '*') ||
    (distinct && 'DISTINCT') ||
    (filter && 'FILTER') ||
    (call.withinGroup && 'an order of its rows') ||
    (call.ignoresNulls && 'IGNORE NULLS');
  if (extra) refuse(`${name.text} is not an aggregate, so it does not take ${extra}.`, span);
  const label = call.named?.[0]?.name;
  if (label)
    refuse(
      `${name.text} has no parameter called ${label.text}. Give its arguments in order.`,
      label.span,
    );
}

export function bindCall(call: TermOf<'call'>, place: Place): Expression {
  const { name, span } = call;
  const aggregates = findAggregate(name.text) !== undefined;
  if (isWindowFunction(name.text) || (aggregates && call.over)) {
    requireAllowed('window', place, span);
    return bindWindow(call, place);
  }
  if (aggregates) {
    requireAllowed('aggregate', place, span);
    const inside = { ...place, clause: 'another aggregate', allows: [], prefersAlias: undefined };
    return bindAggregate(call, inside, (aggregate) =>
      place.deferred!.add({ kind: 'aggregate', aggregate, type: aggregate.type }),
    );
  }
  if (!functionNames().includes(name.text)) refuseUnknown(name);
  if (call.over) refuse(`${name.text} works on one row, so it does not take OVER.`, span);
  refuseAggregateSyntax(
    namedParameters(name.text).length > 0 ? { ...call, named: undefined } : call,
  );
  const args = withNamedArguments(
    call,
    call.args.map((arg) => bindExpression(arg, place)),
    place,
  );
  return pointingAt(span, () => resolveCall(name.text, args));
}
