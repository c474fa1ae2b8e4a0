import type { Value } from '../../columns/batch.ts';
import { castTo, commonType } from '../../expressions/index.ts';
import type { Expression } from '../../expressions/tree.ts';
import type { Span } from '../../model/errors.ts';
import { isWhole, sameType, typeWord, type SqlType } from '../../model/sql-type.ts';
import { reference } from '../../plan/logical/columns.ts';
import { constantValue, isConstant } from '../../plan/logical/constant.ts';
import type { LogicalPlan } from '../../plan/logical/logical.ts';
import { project } from '../../plan/logical/nodes.ts';
import { pointingAt, refuse } from '../refusal.ts';

export function isNull(expression: Expression): boolean {
  return expression.kind === 'literal' && expression.value === null;
}

export function convert(expression: Expression, type: SqlType, span: Span): Expression {
  return pointingAt(span, () => castTo(expression, type));
}

/** The one type that all of `what` can take. */
export function sharedType(expressions: Expression[], what: string, span: Span): SqlType {
  const type = commonType(expressions);
  if (type !== undefined) return type;
  const types = [...new Set(expressions.filter((e) => !isNull(e)).map((e) => typeWord(e.type)))];
  refuse(`${what} mix ${types.join(' and ')}. Use CAST to give them one type.`, span);
}

export function asCondition(expression: Expression, clause: string, span: Span): Expression {
  if (expression.type === 'boolean' || expression.type === 'void')
    return convert(expression, 'boolean', span);
  refuse(
    `${clause} needs a condition, such as x > 0, but this is ${typeWord(expression.type)}.`,
    span,
  );
}

/** A value that must be known before the run. */
export function fixedValue(expression: Expression, what: string, span: Span): Value {
  if (!isConstant(expression)) refuse(`${what} must be a simple constant or a parameter.`, span);
  return pointingAt(span, () => constantValue(expression));
}

export function fixedInteger(expression: Expression, what: string, span: Span, least = -Infinity) {
  const value = fixedValue(expression, what, span);
  if (!isWhole(expression.type) || value === null || Number(value) < least) {
    refuse(
      `${what} must be a whole number${least > -Infinity ? `, at least ${least}` : ''}.`,
      span,
    );
  }
  return Math.max(-Number.MAX_SAFE_INTEGER, Math.min(Number(value), Number.MAX_SAFE_INTEGER));
}

export function outputsOf(plan: LogicalPlan): Expression[] {
  return plan.fields.map(reference);
}

export function convertOutputs(plan: LogicalPlan, types: SqlType[], span: Span): LogicalPlan {
  if (plan.fields.every((field, i) => sameType(field.type, types[i]!))) return plan;
  const converted = outputsOf(plan).map((output, i) => convert(output, types[i]!, span));
  const names = plan.fields.map((field) => field.name);
  return project(plan, converted, names);
}
