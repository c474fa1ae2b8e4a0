import {
  AGGREGATE_FUNCTIONS,
  findAggregate,
  ignoresRepeats,
  type ParameterKind,
} from '../../expressions/aggregates.ts';
import { canFail, castTo, resolveCall } from '../../expressions/index.ts';
import { joinTerms, literal, type Expression } from '../../expressions/tree.ts';
import { isNumeric } from '../../model/data-type.ts';
import { arrayOf, isScalar, isWhole, itemType, typeWord } from '../../model/sql-type.ts';
import { refuse, refuseFeature } from '../refusal.ts';
import type { Term, TermOf } from '../syntax.ts';
import { convert, fixedInteger, fixedValue, isNull } from './coercion.ts';
import type { Place } from './context.ts';
import type { BoundAggregate } from './deferred-calls.ts';
import { bindCondition, bindExpression } from './expression.ts';

/** `value` in the rows that meet `condition`, and NULL in the rest. */
export function onlyWhen(condition: Expression, value: Expression): Expression {
  const { type } = value;
  const branches = [{ when: condition, then: value }];
  return { kind: 'case', branches, otherwise: literal(null, type), type };
}

function bindArgument(name: string, kind: ParameterKind, term: Term, place: Place): Expression {
  const value = bindExpression(term, place);
  const { type } = value;
  if (kind === 'any' || (kind === 'scalar' && isScalar(type))) return value;
  if (kind === 'measurable' && (type === 'date' || type === 'timestamp')) return value;
  if (kind === 'scalar') refuseFeature(`${name} of arrays`, term.span);
  if (!isNumeric(type) && type !== 'text' && type !== 'void') {
    refuse(`${name} needs a number, but this is ${typeWord(type)}.`, term.span);
  }
  if (value.kind === 'literal' && type === 'text' && !isNull(value)) {
    if (isNull(castTo(value, 'number', true)))
      refuse(`${name} needs a number, but this is text.`, term.span);
  }
  return isWhole(type) && kind !== 'number' ? value : convert(value, 'number', term.span);
}

function bindFraction(name: string, term: Term, place: Place): number {
  const expression = bindExpression(term, place);
  if (!isScalar(expression.type)) {
    refuseFeature('An array of fractions', term.span, `Call ${name} once for each.`);
  }
  const what = `The fraction of ${name}`;
  const value = fixedValue(
    isNumeric(expression.type) ? convert(expression, 'number', term.span) : expression,
    what,
    term.span,
  );
  if (isNumeric(expression.type) && typeof value === 'number' && value >= 0 && value <= 1)
    return value;
  refuse(`${what} must be from 0 to 1, such as 0.9.`, term.span);
}

function bindCount(call: TermOf<'call'>, place: Place, filter?: Expression): BoundAggregate {
  const count = (args: Expression[], conditions: Expression[]): BoundAggregate => {
    const all = filter ? [filter, ...conditions] : conditions;
    const distinct = Boolean(call.distinct);
    const combined = all.length > 0 ? joinTerms('and', all) : undefined;
    return { name: 'count', args, distinct, filter: combined, type: 'integer' };
  };
  if (call.name.text === 'count_if') {
    if (call.args.length !== 1 || call.distinct) refuse('Write count_if(condition).', call.span);
    return count([], [bindCondition(call.args[0]!, place, 'count_if')]);
  }
  if (!call.star && call.args.length === 0) refuse('Write count(*) or count(x).', call.span);
  const args = call.args.map((arg) => bindExpression(arg, place));
  if (call.distinct) return count(args, []);
  const uncertain = args.filter((arg) => arg.kind !== 'literal' || isNull(arg));
  if (uncertain.length <= 1) return count(uncertain, []);
  const present = uncertain.map((arg) => resolveCall('isnotnull', [arg]));
  return count([], present);
}

function bindOther(call: TermOf<'call'>, place: Place, filter?: Expression): BoundAggregate {
  const name = call.name.text;
  const computes = findAggregate(name)!;
  const { takes, gives, usage, state, fraction: fixedFraction } = AGGREGATE_FUNCTIONS[computes];
  const terms = [...call.args];
  // The answer here is exact, which meets any accuracy.
  if (state.kind === 'percentile' && !state.interpolates && terms.length === 3) {
    const accuracy = terms.pop()!;
    fixedInteger(bindExpression(accuracy, place), 'The accuracy', accuracy.span, 1);
  }
  if (terms.length !== takes.length) refuse(`Write ${name}(${usage}).`, call.span);

  const fraction = takes.includes('fraction')
    ? bindFraction(name, terms.pop()!, place)
    : fixedFraction;
  const args = terms.map((term, i) => bindArgument(name, takes[i]!, term, place));
  const first = args[0]!.type;
  const type =
    gives === 'same'
      ? name === 'sum' && isWhole(first)
        ? 'integer'
        : first
      : gives === 'array'
        ? arrayOf(itemType(first))
        : gives;

  const distinct = Boolean(call.distinct) && !ignoresRepeats({ name: computes });
  return { name: computes, args, distinct, filter, fraction, type };
}

/** `place` is that of the arguments. */
export function bindAggregate(call: TermOf<'call'>, place: Place): BoundAggregate {
  const filter = call.filter && bindCondition(call.filter, place, 'FILTER');
  const counts = call.name.text === 'count' || call.name.text === 'count_if';
  const aggregate = (counts ? bindCount : bindOther)(call, place, filter);
  if (!filter) return aggregate;
  // In `sum(1 / x) FILTER (WHERE x <> 0)`, the rows left out must not be divided.
  const args = aggregate.args.map((arg) => (canFail(arg) ? onlyWhen(filter, arg) : arg));
  return { ...aggregate, args };
}
