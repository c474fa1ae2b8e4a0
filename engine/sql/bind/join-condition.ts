// What an IN subquery makes of NULL depends, in Spark, on whether its term of ON can filter a side
// before the join. So such terms are bound one by one.
import { subqueriesIn, type ColumnId, type Expression } from '../../expressions/tree.ts';
import { idsOf, referencesIn } from '../../plan/logical/columns.ts';
import type { LogicalPlan } from '../../plan/logical/logical.ts';
import type { Term } from '../syntax.ts';
import type { Place } from './context.ts';
import { bindCondition } from './expression.ts';
import { termsIn } from './terms.ts';

const conjuncts = (term: Term): Term[] =>
  term.kind === 'operator' && term.name === 'and' ? term.args.flatMap(conjuncts) : [term];

/** The columns that a select list has made of constants, which Spark puts in their place. */
function constantsOf(plan: LogicalPlan, subqueries: LogicalPlan[]): ColumnId[] {
  if (plan.kind === 'filter' || plan.kind === 'sort' || plan.kind === 'limit')
    return constantsOf(plan.input, subqueries);
  if (plan.kind === 'shared') {
    const below = constantsOf(subqueries[plan.subquery]!, subqueries);
    return idsOf(plan.fields).filter((_, i) => below.includes(plan.columns[i]!));
  }
  if (plan.kind !== 'project') return [];
  const below = constantsOf(plan.input, subqueries);
  const isConstant = (one: Expression) =>
    subqueriesIn(one).length === 0 && referencesIn(one).every((id) => below.includes(id));
  return idsOf(plan.fields).filter((_, i) => isConstant(plan.expressions[i]!));
}

/** A term that reads no column counts as the left side's. */
function filtersOneSide(read: ColumnId[], type: string, sides: LogicalPlan[]): boolean {
  const [left, right] = sides.map(({ fields }) => read.some((id) => idsOf(fields).includes(id)));
  if (type === 'full' || (left && right)) return false;
  return right ? type !== 'right' : type !== 'left' && type !== 'anti';
}

export function bindOn(on: Term, type: string, sides: LogicalPlan[], place: Place): Expression[] {
  if (termsIn('any-row', on).length === 0) return [bindCondition(on, place)];
  const constants = sides.flatMap((side) => constantsOf(side, place.context.subqueries));
  return conjuncts(on).map((term) => {
    const asFilter = bindCondition(term, place);
    const read = referencesIn(asFilter).filter((id) => !constants.includes(id));
    if (filtersOneSide(read, type, sides)) return asFilter;
    return bindCondition(term, { ...place, inJoin: { constants } });
  });
}
