import { columnLength, type Column } from '../columns/batch.ts';
import { columnOf, valueAt } from '../columns/values.ts';
import type { DataType } from '../model/data-type.ts';
import { visitExpression, type Expression } from './tree.ts';
import { compileCase } from './branches.ts';
import type { Call, Compiler, Evaluator } from './entry.ts';
import { fail } from './failure.ts';
import { castKernel } from './kernels/cast.ts';
import { constant } from './kernels/constant.ts';
import { membership } from './kernels/membership.ts';
import { perEntry } from './per-entry.ts';
import { entryOf } from './functions/table.ts';

export interface ExpressionContext {
  /** All rows of an uncorrelated subquery. */
  subquery(index: number): Column;
}

const NO_SUBQUERIES: ExpressionContext = {
  subquery() {
    throw new Error('An expression with a subquery was compiled without a context.');
  },
};

/** A worker's tasks get the same column for a subquery, and so build its set once. */
const subquerySets = new WeakMap<Column, ReturnType<typeof membership>>();

function inSubquery(members: Column, operand: Column): Column {
  if (!subquerySets.has(members)) subquerySets.set(members, membership(members));
  return subquerySets.get(members)!(operand);
}

function scalarSubquery(rows: Column, type: DataType) {
  const count = columnLength(rows);
  if (count > 1) {
    fail(`A subquery used as a value gave ${count} rows. Aggregate it, or add LIMIT 1.`);
  }
  return constant(type, count === 1 ? valueAt(rows, 0) : null);
}

function compileCall(call: Call, compile: Compiler): Evaluator {
  const entry = entryOf(call);
  if ('lazy' in entry) return entry.lazy(call, compile);
  if ('rewrite' in entry) return compile(entry.rewrite(call));
  const kernel = entry.local(call);
  const args = call.args.map(compile);
  return (batch) =>
    kernel(
      args.map((evaluate) => evaluate(batch)),
      batch.length,
    );
}

function compileNode(node: Expression, compile: Compiler, context: ExpressionContext): Evaluator {
  switch (node.kind) {
    case 'column':
      return (batch) => batch.columns[node.index]!;
    case 'literal': {
      const repeat = constant(node.type, node.value);
      return (batch) => repeat(batch.length);
    }
    case 'call':
      return compileCall(node, compile);
    case 'cast': {
      const operand = compile(node.operand);
      const cast = castKernel(node.operand.type, node.type, node.safe);
      return (batch) => cast(operand(batch));
    }
    case 'case':
      return compileCase(node, compile);
    case 'scalar-subquery': {
      let repeat: ((length: number) => Column) | undefined;
      return (batch) =>
        (repeat ??= scalarSubquery(context.subquery(node.subquery), node.type))(batch.length);
    }
    case 'in-subquery': {
      const operand = compile(node.operand);
      let members: Column | undefined;
      return (batch) => inSubquery((members ??= context.subquery(node.subquery)), operand(batch));
    }
  }
}

/** The one text column that the expression is a function of, if that is worth remembering. */
function soleTextColumn(expression: Expression): number | undefined {
  if (expression.kind === 'column') return undefined;
  if (expression.kind === 'call' && ['isnull', 'isnotnull'].includes(expression.name)) {
    return undefined;
  }
  const types = new Map<number, DataType>();
  visitExpression(expression, (part) => part.kind === 'column' && types.set(part.index, part.type));
  const [index] = types.keys();
  return types.size === 1 && types.get(index!) === 'text' ? index : undefined;
}

export function compileExpression(expression: Expression, context = NO_SUBQUERIES): Evaluator {
  const byRow: Compiler = (node) => compileNode(node, byRow, context);
  const compile: Compiler = (node) => {
    const index = soleTextColumn(node);
    return index === undefined ? compileNode(node, compile, context) : perEntry(byRow(node), index);
  };
  const evaluate = compile(expression);
  return (batch) => (batch.length === 0 ? columnOf(expression.type, []) : evaluate(batch));
}
