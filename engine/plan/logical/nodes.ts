import type { SqlField } from '../../model/sql-type.ts';
import { columnsOf, joinTerms, sameExpression, type Expression } from '../../expressions/tree.ts';
import type { LogicalPlan } from './logical.ts';
import { describeExpression } from './print.ts';

export function inputsOf(plan: LogicalPlan): LogicalPlan[] {
  if (plan.kind === 'join') return [plan.left, plan.right];
  if (plan.kind === 'union') return plan.inputs;
  return 'input' in plan ? [plan.input] : [];
}

export function mapInputs(
  plan: LogicalPlan,
  change: (input: LogicalPlan) => LogicalPlan,
): LogicalPlan {
  if (plan.kind === 'join') return { ...plan, left: change(plan.left), right: change(plan.right) };
  if (plan.kind === 'union') return { ...plan, inputs: plan.inputs.map((input) => change(input)) };
  return 'input' in plan ? { ...plan, input: change(plan.input) } : plan;
}

/** Applies `rule` to every node, inputs first. */
export function rewriteUp(
  plan: LogicalPlan,
  rule: (node: LogicalPlan) => LogicalPlan,
): LogicalPlan {
  return rule(mapInputs(plan, (input) => rewriteUp(input, rule)));
}

/** Changes the expressions of this node alone. */
export function mapExpressions(
  plan: LogicalPlan,
  change: (expression: Expression) => Expression,
): LogicalPlan {
  if (plan.kind === 'filter') return { ...plan, predicate: change(plan.predicate) };
  if (plan.kind === 'project') {
    return { ...plan, expressions: plan.expressions.map((expression) => change(expression)) };
  }
  if (plan.kind === 'join' && plan.condition) return { ...plan, condition: change(plan.condition) };
  return plan;
}

export function filter(input: LogicalPlan, terms: readonly Expression[]): LogicalPlan {
  if (terms.length === 0) return input;
  return { kind: 'filter', input, predicate: joinTerms('and', terms), fields: input.fields };
}

const LONGEST_DERIVED_NAME = 80;

function fieldFor(expression: Expression, input: readonly SqlField[]): SqlField {
  if (expression.kind === 'column') return input[expression.index]!;
  const text = describeExpression(expression, input);
  const name =
    text.length > LONGEST_DERIVED_NAME ? `${text.slice(0, LONGEST_DERIVED_NAME)}…` : text;
  return { name, type: expression.type };
}

/** Columns past the end of `names` are named after their expressions. */
export function project(
  input: LogicalPlan,
  expressions: Expression[],
  names: readonly string[] = [],
): LogicalPlan {
  const fields = expressions.map((expression, i) =>
    i < names.length
      ? { name: names[i]!, type: expression.type }
      : fieldFor(expression, input.fields),
  );
  return { kind: 'project', input, expressions, fields };
}

/** Keeps the first columns of `input`, as `fields`. */
export function keepFirst(input: LogicalPlan, fields: SqlField[]): LogicalPlan {
  return { kind: 'project', input, expressions: columnsOf(fields), fields };
}

export function distinct(input: LogicalPlan): LogicalPlan {
  const keys = input.fields.map((_, index) => index);
  return { kind: 'aggregate', input, keys, calls: [], fields: input.fields };
}

/** Aggregates, windows, sorts and joins take columns. This adds the ones that must be computed. */
export class ColumnAppender {
  private readonly input: LogicalPlan;
  private readonly added: Expression[] = [];

  constructor(input: LogicalPlan) {
    this.input = input;
  }

  /** Where the expression's value will be in `plan()`. */
  indexOf(expression: Expression): number {
    if (expression.kind === 'column') return expression.index;
    const known = this.added.findIndex((other) => sameExpression(other, expression));
    return this.input.fields.length + (known >= 0 ? known : this.added.push(expression) - 1);
  }

  plan(): LogicalPlan {
    if (this.added.length === 0) return this.input;
    return project(this.input, [...columnsOf(this.input.fields), ...this.added]);
  }
}
