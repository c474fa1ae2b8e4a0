// What an IN subquery makes of NULL depends, in Spark, on whether its term of ON can filter a side
// before the join. So such terms are bound one by one.
import type { ColumnId, Expression } from '../../expressions/tree.ts';
import { idsOf, referencesIn } from '../../plan/logical/columns.ts';
import type { LogicalPlan } from '../../plan/logical/logical.ts';
import type { Term } from '../syntax.ts';
import type { Place } from './context.ts';
import { bindCondition } from './expression.ts';
import { termsIn } from './terms.ts';

const conjuncts = (term: Term): Term[] =>
  term.kind === 'operator' && term.name === 'and' ? term.args.flatMap(conjuncts) : [term];

/** A term that reads no column counts as the left side's. */
function filtersOneSide(read: ColumnId[], type: string, sides: LogicalPlan[]): boolean {
  const [left, right] = sides.map(({ fields }) => read.some((id) => idsOf(fields).includes(id)));
  if (type === 'full' || (left && right)) return false;
  return right ? type !== 'right' : type !== 'left' && type !== 'anti';
}

export function bindOn(on: Term, type: string, sides: LogicalPlan[], place: Place): Expression[] {
  if (termsIn('any-row', on).length === 0) return [bindCondition(on, place)];
  return conjuncts(on).map((term) => {
    const asFilter = bindCondition(term, place);
    if (filtersOneSide(referencesIn(asFilter), type, sides)) return asFilter;
    return bindCondition(term, { ...place, staysInJoin: true });
  });
}
