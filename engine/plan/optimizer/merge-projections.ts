import { operandsOf, type Expression } from '../../expressions/tree.ts';
import { definitions, referencesIn, substitute } from '../logical/columns.ts';
import type { LogicalPlan, PlanOf } from '../logical/logical.ts';
import { rewriteUp } from '../logical/traversal.ts';

const TALLEST_MERGED = 100;

const heightOf = (expression: Expression): number =>
  operandsOf(expression).reduce((height, operand) => Math.max(height, heightOf(operand) + 1), 1);

/** Merging must not compute a value twice, nor build an expression of any height. */
function merge(outer: PlanOf<'project'>): PlanOf<'project'> {
  const inner = outer.input;
  if (inner.kind !== 'project') return outer;
  const defined = definitions(inner.fields, inner.expressions);
  const computed = outer.expressions
    .flatMap(referencesIn)
    .filter((id) => operandsOf(defined.get(id)!).length > 0);
  if (new Set(computed).size < computed.length) return outer;
  const expressions = outer.expressions.map((e) => substitute(e, defined));
  if (computed.length > 0 && expressions.some((e) => heightOf(e) > TALLEST_MERGED)) return outer;
  return merge({ ...outer, input: inner.input, expressions });
}

function isIdentity({ input, expressions, fields }: PlanOf<'project'>): boolean {
  if (expressions.length !== input.fields.length) return false;
  return expressions.every(
    (e, i) => e.kind === 'reference' && e.id === input.fields[i]!.id && e.id === fields[i]!.id,
  );
}

/** Joins neighbouring projections. One that only renames gives its names to its input, and goes. */
export function mergeProjections(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) => {
    if (node.kind !== 'project') return node;
    const merged = merge(node);
    return isIdentity(merged) ? { ...merged.input, fields: merged.fields } : merged;
  });
}
