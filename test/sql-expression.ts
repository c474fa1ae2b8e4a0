import type { Batch, Value } from '../engine/columns/batch.ts';
import { toCell } from '../engine/columns/cells.ts';
import { batchOf, columnValues } from '../engine/columns/values.ts';
import { compileExpression } from '../engine/expressions/index.ts';
import { parseJob, planJob } from '../engine/jobs/index.ts';
import type { SqlType } from '../engine/model/sql-type.ts';

import { lowerExpression, positionsIn } from '../engine/plan/logical/columns.ts';

type Columns = Record<string, SqlType>;

/** A SQL expression over the given columns, checked and not folded. */
export function planExpression(sql: string, columns: Columns = {}) {
  const input = Object.entries(columns).map(([name, type]) => ({ name, type }));
  const job = parseJob(`SELECT ${sql} AS answer${input.length > 0 ? ' FROM input' : ''}`);
  const { root } = planJob(job, { tables: { input }, optimize: false });
  if (root.kind !== 'project') throw new Error(`The plan starts with a ${root.kind}.`);
  return lowerExpression(root.expressions[0], positionsIn(root.input.fields));
}

/** Gives a function from a batch to the expression's values, as JSON results spell them. */
export function compileSql(sql: string, columns: Columns = {}) {
  const expression = planExpression(sql, columns);
  const evaluate = compileExpression(expression);
  return (batch: Batch) => columnValues(evaluate(batch)).map((v) => toCell(v, expression.type));
}

export function evaluateSql(sql: string, columns: Columns = {}, rows: Value[][] = [[]]) {
  return compileSql(sql, columns)(batchOf(Object.values(columns), rows));
}
