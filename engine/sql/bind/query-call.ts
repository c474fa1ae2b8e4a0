// The calls whose meaning depends on the query that they stand in. The rest go on to call.ts.
import { findAggregate } from '../../expressions/aggregate-functions/table.ts';
import type { Expression } from '../../expressions/tree.ts';
import { refuse } from '../refusal.ts';
import type { TermOf } from '../syntax.ts';
import { bindCall } from './call.ts';
import { isInReach } from './column.ts';
import type { Place } from './context.ts';
import { bindExpression } from './expression.ts';
import { isGenerator } from './generators.ts';
import { bindGroupingCall, isGroupingCall } from './grouping.ts';
import { withStarsExpanded } from './star.ts';
import { termsIn } from './terms.ts';
import { bindTimeWindow, isTimeWindow, windowTime } from './time-window.ts';

/** An aggregate of nothing but outer columns belongs to the query that has them. */
function ownerOf(call: TermOf<'call'>, place: Place): Place {
  if (!place.context.outer || call.over || !findAggregate(call.name.text)) return place;
  const columns = termsIn('column', call);
  for (let owner: Place | undefined = place; owner; owner = owner.context.outer) {
    const here = owner;
    if (!columns.some((column) => isInReach(column, here))) continue;
    return here.allows?.includes('aggregate') ? here : place;
  }
  return place;
}

export function bindQueryCall(call: TermOf<'call'>, place: Place): Expression {
  const own = place.context.ownCall?.(call, place);
  if (own) return own;
  if (isGroupingCall(call)) return bindGroupingCall(call, place);
  if (isTimeWindow(call)) return bindTimeWindow(call, place);
  if (call.name.text === 'window_time') {
    const [window] = call.args.length === 1 ? call.args : [];
    return windowTime(window && bindExpression(window, place), call.span);
  }
  if (isGenerator(call)) {
    const clause = place.clause === 'SELECT' ? 'an expression' : place.clause;
    const advice = 'Make it a whole item of SELECT, in a subquery or a WITH query.';
    refuse(`${call.name.text} cannot be used in ${clause}. ${advice}`, call.span);
  }
  return bindCall(withStarsExpanded(call, place), ownerOf(call, place));
}
