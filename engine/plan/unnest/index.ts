// Turns correlated subqueries into joins, so that none runs once for each row (Neumann and Kemper,
// "Unnesting Arbitrary Queries"). It is part of binding: no later pass sees an outer reference.
//
//   filter EXISTS (filter b = a AND c < d      semi join where b = a AND c < d
//                    scan u [b, c])        =>    scan t [a, d]
//     scan t [a, d]                              scan u [b, c]
//
// dependent.ts makes a subquery a function of its outer values, pull-up.ts lifts its use of them to
// its top, and outer-rows.ts joins it to the rows around it. This file finds where that is needed.
import { canFail } from '../../expressions/index.ts';
import {
  literal,
  mapOperands,
  operandsOf,
  termsOf,
  type Expression,
} from '../../expressions/tree.ts';
import { idsOf, reference, referencesIn } from '../logical/columns.ts';
import type { JoinSpec, LogicalPlan, PlanOf } from '../logical/logical.ts';
import { filter, joinOf, keepFields, project, union } from '../logical/nodes.ts';
import { copyPlan, expressionsOf, rewriteUp } from '../logical/traversal.ts';
import { dependOn, type Dependent } from './dependent.ts';
import { boundedCopy, OuterRows } from './outer-rows.ts';

export { dependOn, outerReferences, type Dependent } from './dependent.ts';
export { givesAtMostOneRow } from './row-counts.ts';

/** What a `correlated` expression stands for: its only value, or whether it has a row. */
export type CorrelatedSubquery = Dependent & { gives: 'value' | 'exists' };

type Subqueries = readonly CorrelatedSubquery[];

const isCorrelated = (expression: Expression): boolean =>
  expression.kind === 'correlated' || operandsOf(expression).some(isCorrelated);

/** Rows that gain a column for each correlated subquery that an expression over them has. */
class Widened {
  plan: LogicalPlan;

  constructor(
    private readonly before: LogicalPlan,
    private readonly subqueries: Subqueries,
  ) {
    this.plan = before;
  }

  /** The subquery is copied, as it may be joined in more than one place. */
  private around({ plan, parameters }: Dependent, args: Expression[]): OuterRows {
    return new OuterRows(this.plan, { plan: copyPlan(plan), parameters }, args, this.before);
  }

  /** The expression over `plan`, with those subqueries joined that `takes` accepts. */
  resolve(written: Expression, takes?: (subquery: Expression) => boolean): Expression {
    const expression = mapOperands(written, (operand) => this.resolve(operand, takes));
    if (expression.kind !== 'correlated' || takes?.(expression) === false) return expression;
    const subquery = this.subqueries[expression.subquery]!;
    const outer = this.around(subquery, expression.args);
    const { plan, value } = subquery.gives === 'value' ? outer.withValue() : outer.withMark();
    this.plan = plan;
    return value;
  }

  /** Keeps the rows that meet `term`. A bare EXISTS is a semi join, and its negation an anti join. */
  keep(term: Expression): void {
    const negated = term.kind === 'call' && term.name === 'not';
    const test = negated ? term.args[0]! : term;
    const subquery = test.kind === 'correlated' ? this.subqueries[test.subquery] : undefined;
    if (subquery?.gives !== 'exists') {
      const resolved = this.resolve(term);
      this.plan = filter(this.plan, [resolved]);
      return;
    }
    const args = operandsOf(test).map((arg) => this.resolve(arg));
    this.plan = this.around(subquery, args).matching(negated ? 'anti' : 'semi');
  }
}

/** Plain terms go first, so that fewer rows are joined, unless they may rely on a term before them. */
function unnestFilter(input: LogicalPlan, predicate: Expression, subqueries: Subqueries) {
  const early: Expression[] = [];
  const late: Expression[] = [];
  for (const term of termsOf('and', predicate)) {
    (isCorrelated(term) || (late.length > 0 && canFail(term)) ? late : early).push(term);
  }
  const rows = new Widened(filter(input, early), subqueries);
  for (const term of late) rows.keep(term);
  return keepFields(rows.plan, input.fields);
}

/** Every row of `left` with the rows that `right`, which may read its columns, gives for it. */
export function lateralJoin(
  left: LogicalPlan,
  right: LogicalPlan,
  type: Exclude<JoinSpec['type'], 'right' | 'full' | 'mark'>,
): LogicalPlan {
  const ids = new Set(idsOf(left.fields));
  const { dependent, args } = dependOn(right, (id) => ids.has(id));
  const outer = new OuterRows(left, dependent, args);
  if (type === 'semi' || type === 'anti') return outer.matching(type);
  return keepFields(type === 'left' ? outer.padded() : outer.paired(), [
    ...left.fields,
    ...right.fields,
  ]);
}

/** An outer join with a subquery that reads both of its sides is a lateral join of a filter. */
function asLateral(join: PlanOf<'join'>, condition: Expression, subqueries: Subqueries) {
  const { left, right, type, fields } = join;
  const from = (kept: LogicalPlan, other: LogicalPlan, how: 'left' | 'semi' | 'anti') =>
    lateralJoin(kept, unnestFilter(other, condition, subqueries), how);
  if (type === 'semi' || type === 'anti') return from(left, right, type);
  const padded = type === 'right' ? from(right, left, 'left') : from(left, right, 'left');
  if (type !== 'full') return keepFields(padded, fields);
  const missing = left.fields.map((field) => literal(null, field.type));
  const unmatched = project(from(right, left, 'anti'), [
    ...missing,
    ...right.fields.map(reference),
  ]);
  const both = union(
    [boundedCopy(padded), boundedCopy(unmatched)],
    [...left.fields, ...right.fields],
  );
  return keepFields(both, fields);
}

function unnestJoin(join: PlanOf<'join'>, written: Expression, subqueries: Subqueries) {
  const { type, fields } = join;
  if (type === 'inner') {
    return unnestFilter(joinOf(join.left, join.right, { type: 'cross' }), written, subqueries);
  }
  const sides = [new Widened(join.left, subqueries), new Widened(join.right, subqueries)] as const;
  const condition = sides.reduce((expression, side) => {
    const has = (id: string) => side.plan.fields.some((field) => field.id === id);
    return side.resolve(expression, (e) => referencesIn(e).every(has) && !isNested(e));
  }, written);
  const [left, right] = [sides[0].plan, sides[1].plan];
  return isCorrelated(condition)
    ? keepFields(asLateral({ ...join, left, right }, condition, subqueries), fields)
    : keepFields(joinOf(left, right, { type, condition }), fields);
}

const isNested = (subquery: Expression) => operandsOf(subquery).some(isCorrelated);

/** The same rows, with no `correlated` expression left. */
export function unnest(plan: LogicalPlan, subqueries: Subqueries): LogicalPlan {
  if (subqueries.length === 0) return plan;
  return rewriteUp(plan, (node) => {
    if (!expressionsOf(node).some(isCorrelated)) return node;
    if (node.kind === 'filter') return unnestFilter(node.input, node.predicate, subqueries);
    if (node.kind === 'join') return unnestJoin(node, node.condition!, subqueries);
    if (node.kind !== 'project') return node;
    const rows = new Widened(node.input, subqueries);
    const expressions = node.expressions.map((expression) => rows.resolve(expression));
    return { ...node, input: rows.plan, expressions };
  });
}
