import { columnLength, type Batch, type Column } from '../columns/batch.ts';
import { keptColumn } from '../columns/lending.ts';
import { Rows, selectAll } from '../columns/rows.ts';
import { columnOf, valueAt } from '../columns/values.ts';
import { withScratch, type Arena } from '../kernels/arena.ts';
import type { SqlType } from '../model/sql-type.ts';
import { compileCase } from './branches.ts';
import type { Call, ColumnFunction, Compiler, Evaluator } from './entry.ts';
import { fail } from './failure.ts';
import { entryOf } from './functions/table.ts';
import { castFunction } from './kernels/cast.ts';
import { constant } from './kernels/constant.ts';
import { membership } from './kernels/membership.ts';
import { perEntry } from './per-entry.ts';
import { isQuick } from './quick.ts';
import { visitExpression, type Expression } from './tree.ts';

export interface ExpressionContext {
  /** All rows of an uncorrelated subquery. */
  subquery(index: number): Column;
}

/** One vector of any storage. */
const HEAD_ROWS = 16;

const NO_SUBQUERIES: ExpressionContext = {
  subquery() {
    throw new Error('An expression with a subquery was compiled without a context.');
  },
};

/** A worker's tasks get the same column for a subquery, and so build its set once. */
const subquerySets = new WeakMap<Column, ReturnType<typeof membership>>();

function inSubquery(members: Column, operand: Column, scratch: Arena): Column {
  if (!subquerySets.has(members)) subquerySets.set(members, membership(members));
  return subquerySets.get(members)!(operand, scratch);
}

function scalarSubquery(rows: Column, type: SqlType) {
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
  const compute = entry.local(call);
  const isHead = (argument: Expression) =>
    compute.readsHeads && argument.kind === 'literal' && argument.value !== null;
  const args = call.args.map((argument) =>
    argument.kind === 'literal'
      ? constant(argument.type, argument.value, isHead(argument) ? HEAD_ROWS : undefined)
      : compile(argument),
  );
  return applying(compute, args);
}

function applying(compute: ColumnFunction, args: readonly Evaluator[]): Evaluator {
  return (rows) =>
    compute(
      args.map((evaluate) => evaluate(rows)),
      rows.length,
      rows.scratch,
    );
}

function compileNode(node: Expression, compile: Compiler, context: ExpressionContext): Evaluator {
  switch (node.kind) {
    case 'reference':
    case 'correlated':
      throw new Error('An expression was compiled before its columns had positions.');
    case 'column':
      return (rows) => rows.column(node.index);
    case 'literal':
      return constant(node.type, node.value);
    case 'call':
      return compileCall(node, compile);
    case 'cast':
      return applying(castFunction(node.operand, node.type, node.safe), [compile(node.operand)]);
    case 'case':
      return compileCase(node, compile);
    case 'lambda':
    case 'variable':
      return fail("A lambda's variable cannot be used inside an aggregate or a window function.");
    case 'scalar-subquery': {
      let repeat: Evaluator | undefined;
      return (rows) =>
        (repeat ??= scalarSubquery(context.subquery(node.subquery), node.type))(rows);
    }
    case 'in-subquery': {
      const operand = compile(node.operand);
      let members: Column | undefined;
      return (rows) =>
        inSubquery((members ??= context.subquery(node.subquery)), operand(rows), rows.scratch);
    }
  }
}

/** The one text column that the expression is a function of, if that is worth remembering. */
function soleTextColumn(expression: Expression): number | undefined {
  if (expression.kind === 'column') return undefined;
  if (expression.kind === 'call' && ['isnull', 'isnotnull'].includes(expression.name)) {
    return undefined;
  }
  const types = new Map<number, SqlType>();
  visitExpression(expression, (part) => part.kind === 'column' && types.set(part.index, part.type));
  const [index] = types.keys();
  return types.size === 1 && types.get(index!) === 'text' ? index : undefined;
}

const compilerOf = (compile: (node: Expression) => Evaluator): Compiler =>
  Object.assign(compile, { isQuick });

/** An expression as a function of one or more rows. What it gives is lent from their scratch. */
export function compileEvaluator(expression: Expression, context = NO_SUBQUERIES): Evaluator {
  const byRow: Compiler = compilerOf((node) => compileNode(node, byRow, context));
  const compile: Compiler = compilerOf((node) => {
    const index = soleTextColumn(node);
    return index === undefined
      ? compileNode(node, compile, context)
      : perEntry(byRow(node), index, isQuick(node));
  });
  return compile(expression);
}

/** For a few rows off the hot path: an expression as a function of a batch, whose result may be kept. */
export function compileExpression(
  expression: Expression,
  context = NO_SUBQUERIES,
): (batch: Batch) => Column {
  const evaluate = compileEvaluator(expression, context);
  return (batch) => {
    if (batch.length === 0) return columnOf(expression.type, []);
    return withScratch((scratch) => keptColumn(evaluate(new Rows(selectAll(batch), scratch))));
  };
}
