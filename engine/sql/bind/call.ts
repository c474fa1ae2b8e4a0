import { findAggregate } from '../../expressions/aggregates.ts';
import { functionNames, resolveCall } from '../../expressions/index.ts';
import type { Expression } from '../../expressions/tree.ts';
import { isScalar, itemType } from '../../model/sql-type.ts';
import { nearMiss } from '../near-miss.ts';
import { pointingAt, refuse, refuseFeature } from '../refusal.ts';
import type { Name, TermOf } from '../syntax.ts';
import { UNSUPPORTED_FUNCTIONS } from '../unsupported.ts';
import { bindAggregate } from './aggregate.ts';
import { callHelp, isWindowFunction } from './call-table.ts';
import { requireAllowed } from './column.ts';
import type { Place } from './context.ts';
import { bindExpression } from './expression.ts';
import { bindWindow } from './window.ts';

function refuseUnknown({ text, span }: Name): never {
  const unsupported = UNSUPPORTED_FUNCTIONS.get(text);
  if (unsupported) refuseFeature(`The function ${text}`, span, unsupported[1]);
  const near = nearMiss(text, [...callHelp().map((entry) => entry.name), ...functionNames()]);
  refuse(`There is no function ${text}.${near ? ` Did you mean ${near}?` : ''}`, span);
}

export function refuseAggregateSyntax(call: TermOf<'call'>): void {
  const { star, distinct, filter, name, span } = call;
  const extra = star ? '*' : distinct ? 'DISTINCT' : filter ? 'FILTER' : undefined;
  if (extra) refuse(`${name.text} is not an aggregate, so it does not take ${extra}.`, span);
}

/** The array that a call of `explode` takes apart. */
export function bindExplodedArray(call: TermOf<'call'>, place: Place): Expression {
  if (call.name.text !== 'explode') {
    refuseFeature(`LATERAL VIEW ${call.name.text}`, call.name.span, 'Use explode.');
  }
  refuseAggregateSyntax(call);
  if (call.args.length !== 1 || call.over) refuse('Write explode(array).', call.span);
  const array = bindExpression(call.args[0]!, place);
  if (isScalar(array.type)) {
    const message = `explode needs an array, such as split(text, ' '), but this is ${array.type}.`;
    refuse(message, call.args[0]!.span);
  }
  return array;
}

/** `explode` as a whole item of SELECT. */
export function bindExplode(call: TermOf<'call'>, place: Place): Expression {
  const array = bindExplodedArray(call, place);
  if (place.deferred!.ofKind('explode').length > 0) {
    refuseFeature('A second explode in one SELECT', call.span, 'Use LATERAL VIEW, or a subquery.');
  }
  return place.deferred!.add({ kind: 'explode', array, type: itemType(array.type) });
}

export function bindCall(call: TermOf<'call'>, place: Place): Expression {
  const { name, span } = call;
  const aggregates = name.text === 'count_if' || findAggregate(name.text) !== undefined;
  if (isWindowFunction(name.text) || (aggregates && call.over)) {
    requireAllowed('window', place, span);
    return bindWindow(call, place);
  }
  if (aggregates) {
    requireAllowed('aggregate', place, span);
    const inside = { ...place, clause: 'another aggregate', allows: [], prefersAlias: undefined };
    const aggregate = bindAggregate(call, inside);
    return place.deferred!.add({ kind: 'aggregate', aggregate, type: aggregate.type });
  }
  if (name.text === 'explode') {
    const clause = place.allows ? 'an expression' : place.clause;
    requireAllowed('explode', { ...place, clause, allows: [] }, span);
  }
  if (!functionNames().includes(name.text)) refuseUnknown(name);
  if (call.over) refuse(`${name.text} works on one row, so it does not take OVER.`, span);
  refuseAggregateSyntax(call);
  const args = call.args.map((arg) => bindExpression(arg, place));
  return pointingAt(span, () => resolveCall(name.text, args));
}
