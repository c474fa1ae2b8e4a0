import type { Rows } from '../columns/rows.ts';
import { compileEvaluator } from '../expressions/compile.ts';
import type { StepOf } from '../plan/physical/steps.ts';
import { lend } from './batches.ts';
import type { Sink, TaskContext } from './operator.ts';
import { evaluating } from './pieces.ts';

export function createProject(step: StepOf<'project'>, next: Sink, context: TaskContext): Sink {
  const evaluators = step.expressions.map((expression) => compileEvaluator(expression, context));
  const project = (rows: Rows) => ({
    length: rows.length,
    columns: evaluators.map((evaluate) => evaluate(rows)),
  });
  return evaluating(context, project, (batch) => lend(batch, next), next);
}
