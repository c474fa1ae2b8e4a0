import { termsOf, type ColumnId, type Expression } from '../../expressions/tree.ts';
import { definitions, referencesIn, substitute } from '../logical/columns.ts';
import type { LogicalPlan } from '../logical/logical.ts';
import { rewriteUp } from '../logical/traversal.ts';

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

/** The greatest value that `term` lets the integer column `id` have. */
function boundOn(id: ColumnId, term: Expression): number {
  if (term.kind !== 'call' || term.args.length !== 2) return Infinity;
  // A rank is an INT, and is widened to meet a BIGINT such as a parameter.
  const isRank = (arg: Expression): boolean =>
    arg.kind === 'cast'
      ? arg.type === 'integer' && isRank(arg.operand)
      : arg.kind === 'reference' && arg.id === id;
  const at = term.args.findIndex(isRank);
  const other = term.args[1 - at];
  const adjustment = (at === 0 ? RANK_FIRST : RANK_SECOND).get(term.name);
  if (other?.kind !== 'literal' || typeof other.value !== 'number') return Infinity;
  return adjustment === undefined ? Infinity : other.value + adjustment;
}

const RANKINGS = ['row_number', 'rank', 'dense_rank'];

/** `plan`, whose consumer keeps only the rows that meet `terms`. */
function bound(plan: LogicalPlan, terms: Expression[]): LogicalPlan {
  if (plan.kind === 'project') {
    const defined = definitions(plan.fields, plan.expressions);
    const below = terms
      .filter((term) => referencesIn(term).every((id) => defined.get(id)!.kind === 'reference'))
      .map((term) => substitute(term, defined));
    return { ...plan, input: bound(plan.input, below) };
  }
  if (plan.kind !== 'window' || !plan.calls.every((call) => RANKINGS.includes(call.kind)))
    return plan;
  const ranking = plan.fields[plan.input.fields.length]!.id;
  const most = terms.reduce((most, term) => Math.min(most, boundOn(ranking, term)), Infinity);
  return most < 2 ** 31 ? { ...plan, topRanks: Math.max(most, 1) } : plan;
}

/**
 * Tells a window that a filter keeps only the first ranks of each partition, so that it can drop
 * the other rows early. That is sound when no other call of the window looks at a dropped row.
 */
export function topRanks(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) =>
    node.kind === 'filter'
      ? { ...node, input: bound(node.input, termsOf('and', node.predicate)) }
      : node,
  );
}
