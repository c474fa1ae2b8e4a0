import type { BooleanColumn } from '../columns/batch.ts';
import { takeBatch } from '../columns/select.ts';
import { compileExpression } from '../functions/index.ts';
import { trueRows } from '../functions/kernels/column-parts.ts';
import type { StepOf } from '../plan/steps.ts';
import type { Sink, TaskContext } from './operator.ts';

export function createFilter(step: StepOf<'filter'>, next: Sink, context: TaskContext): Sink {
  const test = compileExpression(step.predicate, context);
  return {
    push(batch) {
      const { values, nulls } = test(batch) as BooleanColumn;
      const rows = trueRows(values, nulls);
      if (rows.length > 0) next.push(rows.length === batch.length ? batch : takeBatch(batch, rows));
    },
    finish: () => next.finish(),
  };
}
