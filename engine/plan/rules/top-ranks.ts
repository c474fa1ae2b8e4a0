import { termsOf } from '../expressions.ts';
import type { Expression, LogicalPlan } from '../logical.ts';
import { rewriteUp } from '../nodes.ts';

/** By operator: what to add to `n` for the greatest rank, in `rank OP n` and in `n OP rank`. */
const RANK_FIRST = new Map([
  ['<=', 0],
  ['=', 0],
  ['<', -1],
]);
const RANK_SECOND = new Map([
  ['>=', 0],
  ['=', 0],
  ['>', -1],
]);

/** The greatest value that `term` lets the integer column `index` have. */
function boundOn(index: number, term: Expression): number {
  if (term.kind !== 'call' || term.args.length !== 2) return Infinity;
  const at = term.args.findIndex((arg) => arg.kind === 'column' && arg.index === index);
  const other = term.args[1 - at];
  const adjustment = (at === 0 ? RANK_FIRST : RANK_SECOND).get(term.name);
  if (other?.kind !== 'literal' || typeof other.value !== 'number') return Infinity;
  return adjustment === undefined ? Infinity : other.value + adjustment;
}

const RANKINGS = ['row_number', 'rank', 'dense_rank'];

/**
 * Tells a window that a filter keeps only the first ranks of each partition, so that it can drop
 * the other rows early. That is sound when no other call of the window looks at a dropped row.
 */
export function topRanks(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) => {
    if (node.kind !== 'filter' || node.input.kind !== 'window') return node;
    const window = node.input;
    if (!window.calls.every((call) => RANKINGS.includes(call.kind))) return node;
    const terms = termsOf('and', node.predicate);
    const bound = Math.min(...terms.map((term) => boundOn(window.input.fields.length, term)));
    if (bound >= 2 ** 31) return node;
    return { ...node, input: { ...window, topRanks: Math.max(bound, 1) } };
  });
}
