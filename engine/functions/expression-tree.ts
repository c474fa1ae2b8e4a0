import type { Expression } from '../plan/logical.ts';

export type ColumnReference = Extract<Expression, { kind: 'column' }>;

export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case 'call':
      return expression.args;
    case 'cast':
    case 'in-subquery':
      return [expression.operand];
    case 'case':
      return [...expression.branches.flatMap((b) => [b.when, b.then]), expression.otherwise];
    default:
      return [];
  }
}

/** The columns that an expression reads, each once. */
export function columnsOf(root: Expression): ColumnReference[] {
  const found = new Map<number, ColumnReference>();
  const pending = [root];
  for (let expression = pending.pop(); expression; expression = pending.pop()) {
    if (expression.kind === 'column') found.set(expression.index, expression);
    else for (const operand of operandsOf(expression)) pending.push(operand);
  }
  return [...found.values()];
}
