import { canFail } from '../../expressions/index.ts';
import { joinTerms, termsOf, type ColumnId, type Expression } from '../../expressions/tree.ts';
import { sameType } from '../../model/sql-type.ts';
import { idsOf, referencesIn } from '../logical/columns.ts';
import type { LogicalPlan, PlanOf } from '../logical/logical.ts';
import { ColumnAppender, joinOf, keepFields } from '../logical/nodes.ts';
import { rewriteUp } from '../logical/traversal.ts';

type Ids = ReadonlySet<ColumnId>;

function sideOf(value: Expression, left: Ids): 'left' | 'right' | 'both' | undefined {
  const sides = new Set(referencesIn(value).map((id) => (left.has(id) ? 'left' : 'right')));
  return sides.size > 1 ? 'both' : [...sides][0];
}

/** The left and the right value of an equality between the two sides. */
function sidesOf(term: Expression, left: Ids): [Expression, Expression] | undefined {
  if (term.kind !== 'call' || (term.name !== '=' && term.name !== '<=>')) return undefined;
  const [a, b] = term.args as [Expression, Expression];
  if (!sameType(a.type, b.type)) return undefined;
  const sides = `${sideOf(a, left)} ${sideOf(b, left)}`;
  return sides === 'left right' ? [a, b] : sides === 'right left' ? [b, a] : undefined;
}

/**
 * A key is computed for every row, and one that can fail may rely on the terms before it. It is
 * still taken if the join would otherwise try every pair of rows, unless a term before it tests
 * one side alone, as a guard would.
 */
function keyTerms(terms: Expression[], left: Ids): Expression[] {
  const equalities = terms.filter((term) => sidesOf(term, left));
  const safe = equalities.filter((term) => term === terms[0] || !canFail(term));
  const [first] = equalities;
  if (safe.length > 0 || !first) return safe;
  const before = terms.slice(0, terms.indexOf(first));
  return before.every((term) => sideOf(term, left) === 'both') ? [first] : [];
}

function withKeys(plan: PlanOf<'join'>): LogicalPlan {
  if (!plan.condition) return plan;
  const left = new Set(idsOf(plan.left.fields));
  const appenders = { left: new ColumnAppender(plan.left), right: new ColumnAppender(plan.right) };
  const terms = termsOf('and', plan.condition);
  const keyed = keyTerms(terms, left);
  const pairs = keyed.map((term) => sidesOf(term, left)!);
  const rest = terms.filter((term) => !keyed.includes(term));
  const spec = {
    type: plan.type,
    leftKeys: [...plan.leftKeys, ...pairs.map(([value]) => appenders.left.idOf(value))],
    rightKeys: [...plan.rightKeys, ...pairs.map(([, value]) => appenders.right.idOf(value))],
    matchesNull: [
      ...plan.leftKeys.map((_, i) => plan.matchesNull?.[i] ?? false),
      ...keyed.map((term) => term.kind === 'call' && term.name === '<=>'),
    ],
    condition: rest.length > 0 ? joinTerms('and', rest) : undefined,
  };
  const join = joinOf(appenders.left.plan(), appenders.right.plan(), spec, plan.fields.at(-1));
  return keepFields(join, plan.fields);
}

/**
 * Takes the equalities out of each join's condition, so that it can use a hash table:
 *
 *     join where a = lower(b) AND c < d  =>  join on a = lower(b) where c < d
 */
export function joinKeys(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) => (node.kind === 'join' ? withKeys(node) : node));
}
