import {
  joinTerms,
  literal,
  mapOperands,
  operandsOf,
  type Expression,
} from '../../expressions/tree.ts';
import { isStagelightError } from '../../model/errors.ts';
import { constantValue, isConstant } from '../logical/constant.ts';
import type { LogicalPlan } from '../logical/logical.ts';
import { mapExpressions, rewriteUp } from '../logical/traversal.ts';

type ExpressionOf<Kind> = Extract<Expression, { kind: Kind }>;

const is = (expression: Expression, value: boolean | null) =>
  expression.kind === 'literal' && expression.value === value;

function evaluate(expression: Expression): Expression {
  try {
    const value = constantValue(expression);
    const large = (typeof value === 'string' || Array.isArray(value)) && value.length > 1000;
    return large ? expression : literal(value, expression.type);
  } catch (error) {
    // The error belongs to the run, and only if some row gets this far.
    if (isStagelightError(error)) return expression;
    throw error;
  }
}

function foldCase(expression: ExpressionOf<'case'>): Expression {
  const possible = expression.branches.filter(({ when }) => !is(when, false) && !is(when, null));
  const certain = possible.findIndex(({ when }) => is(when, true));
  const branches = certain < 0 ? possible : possible.slice(0, certain);
  const otherwise = possible[certain]?.then ?? expression.otherwise;
  return branches.length === 0 ? otherwise : { ...expression, branches, otherwise };
}

function foldCall(call: ExpressionOf<'call'>): Expression {
  const { name, args } = call;
  if (name === 'and' || name === 'or') {
    const decisive = name === 'or';
    const open = args.filter((arg) => !is(arg, !decisive));
    return args.find((arg) => is(arg, decisive)) ?? joinTerms(name, open);
  }
  if (name !== 'coalesce') return call;
  const possible = args.filter((arg) => !is(arg, null));
  const certain = possible.findIndex((arg) => arg.kind === 'literal');
  const kept = certain < 0 ? possible : possible.slice(0, certain + 1);
  return kept.length > 1 ? { ...call, args: kept } : (kept[0] ?? literal(null, call.type));
}

function fold(written: Expression): Expression {
  const expression = mapOperands(written, fold);
  if (expression.kind === 'case') return foldCase(expression);
  if (expression.kind !== 'call' && expression.kind !== 'cast') return expression;
  const known = operandsOf(expression).every((operand) => operand.kind === 'literal');
  if (known && isConstant(expression)) return evaluate(expression);
  return expression.kind === 'call' ? foldCall(expression) : expression;
}

/** A filter drops a row for NULL as it does for false, so there `coalesce(x, false)` is `x`. */
function asFilter(condition: Expression): Expression {
  if (condition.kind !== 'call') return condition;
  const { name, args } = condition;
  if (name === 'and' || name === 'or') return mapOperands(condition, asFilter);
  return name === 'coalesce' && args.length === 2 && is(args[1]!, false) ? args[0]! : condition;
}

/** Computes what needs no row, so that `:year IS NULL OR year(day) = :year` reads no column. */
export function foldConstants(plan: LogicalPlan): LogicalPlan {
  return rewriteUp(plan, (node) => {
    const folded = mapExpressions(node, (e) =>
      node.kind === 'filter' ? asFilter(fold(e)) : fold(e),
    );
    return folded.kind === 'filter' && is(folded.predicate, true) ? folded.input : folded;
  });
}
