import type { Value } from '../columns/batch.ts';
import { sameType, type SqlType } from '../model/sql-type.ts';

/** Names one column of a logical plan, wherever it stands. No two columns of a query share one. */
export type ColumnId = `#${number}`;

/**
 * A checked expression: every implicit cast is spelt out. In a logical plan it reads columns by
 * `reference`. The stage cut turns each into a `column`, a position in the operator's input.
 */
export type Expression = { type: SqlType } & (
  | { kind: 'reference'; id: ColumnId }
  | { kind: 'column'; index: number }
  | { kind: 'literal'; value: Value }
  /** A function or an operator, by its name in the function table. */
  | { kind: 'call'; name: string; args: Expression[] }
  /** `safe` gives NULL in place of an error, as `try_cast` does. */
  | { kind: 'cast'; operand: Expression; safe: boolean }
  | { kind: 'case'; branches: { when: Expression; then: Expression }[]; otherwise: Expression }
  /** Only ever an argument of a call. It has the type of its body. */
  | { kind: 'lambda'; variables: { slot: number; type: SqlType }[]; body: Expression }
  /** Belongs to the nearest lambda around it that has the slot. */
  | { kind: 'variable'; slot: number }
  /** `subquery` is a position in `Query.subqueries`. */
  | { kind: 'scalar-subquery'; subquery: number; atMostOneRow?: boolean }
  | { kind: 'in-subquery'; subquery: number; operand: Expression }
  /** One of the binder's correlated subqueries, for these outer values. It becomes a join there. */
  | { kind: 'correlated'; subquery: number; args: Expression[] }
);

export function column(index: number, type: SqlType): Expression {
  return { kind: 'column', index, type };
}

export function literal(value: Value, type: SqlType): Expression {
  return { kind: 'literal', value, type };
}

export function operandsOf(expression: Expression): Expression[] {
  switch (expression.kind) {
    case 'call':
    case 'correlated':
      return expression.args;
    case 'lambda':
      return [expression.body];
    case 'cast':
    case 'in-subquery':
      return [expression.operand];
    case 'case':
      return [...expression.branches.flatMap((b) => [b.when, b.then]), expression.otherwise];
    default:
      return [];
  }
}

export function mapOperands(
  expression: Expression,
  change: (operand: Expression) => Expression,
): Expression {
  switch (expression.kind) {
    case 'call':
    case 'correlated':
      return { ...expression, args: expression.args.map((arg) => change(arg)) };
    case 'lambda':
      return { ...expression, body: change(expression.body) };
    case 'cast':
    case 'in-subquery':
      return { ...expression, operand: change(expression.operand) };
    case 'case': {
      const branches = expression.branches.map(({ when, then }) => ({
        when: change(when),
        then: change(then),
      }));
      return { ...expression, branches, otherwise: change(expression.otherwise) };
    }
    default:
      return expression;
  }
}

/** Calls `visit` on the expression and on everything inside it. */
export function visitExpression(expression: Expression, visit: (part: Expression) => void): void {
  visit(expression);
  for (const operand of operandsOf(expression)) visitExpression(operand, visit);
}

/** The columns that an expression reads, once for each time it does. */
export function columnsUsed(expression: Expression): number[] {
  const used: number[] = [];
  visitExpression(expression, (part) => {
    if (part.kind === 'column') used.push(part.index);
  });
  return used;
}

/** The subqueries that an expression uses. */
export function subqueriesIn(expression: Expression): number[] {
  const inner = operandsOf(expression).flatMap(subqueriesIn);
  return 'subquery' in expression ? [expression.subquery, ...inner] : inner;
}

export function renumber(expression: Expression, move: (index: number) => number): Expression {
  if (expression.kind === 'column') return column(move(expression.index), expression.type);
  return mapOperands(expression, (operand) => renumber(operand, move));
}

function sameValue(a: Value, b: Value): boolean {
  if (!Array.isArray(a) || !Array.isArray(b)) return Object.is(a, b);
  return a.length === b.length && a.every((item, i) => sameValue(item, b[i]!));
}

/** What tells two expressions of one kind apart, their operands aside. */
function ownValue(expression: Expression): Value {
  switch (expression.kind) {
    case 'reference':
      return expression.id;
    case 'column':
      return expression.index;
    case 'literal':
      return expression.value;
    case 'call':
      return expression.name;
    case 'cast':
      return expression.safe;
    case 'variable':
      return expression.slot;
    case 'case':
    case 'lambda':
      return null;
    default:
      return expression.subquery;
  }
}

export function sameExpression(a: Expression, b: Expression): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind || !sameType(a.type, b.type) || !sameValue(ownValue(a), ownValue(b)))
    return false;
  return sameExpressions(operandsOf(a), operandsOf(b));
}

export function sameExpressions(a: readonly Expression[], b: readonly Expression[]): boolean {
  return a.length === b.length && a.every((expression, i) => sameExpression(expression, b[i]!));
}

/** The terms of a run of ANDs, or of ORs, from left to right. */
export function termsOf(name: 'and' | 'or', expression: Expression): Expression[] {
  if (expression.kind !== 'call' || expression.name !== name) return [expression];
  return expression.args.flatMap((arg) => termsOf(name, arg));
}

/** Joins terms as a balanced tree, so that a thousand of them nest only ten deep. */
export function joinTerms(name: 'and' | 'or', terms: readonly Expression[]): Expression {
  if (terms.length <= 1) return terms[0] ?? literal(name === 'and', 'boolean');
  const half = Math.ceil(terms.length / 2);
  const args = [joinTerms(name, terms.slice(0, half)), joinTerms(name, terms.slice(half))];
  return { kind: 'call', name, args, type: 'boolean' };
}
