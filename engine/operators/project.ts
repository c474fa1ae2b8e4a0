import { compileExpression } from '../expressions/index.ts';
import type { StepOf } from '../plan/physical/steps.ts';
import type { Sink, TaskContext } from './operator.ts';

export function createProject(step: StepOf<'project'>, next: Sink, context: TaskContext): Sink {
  const evaluators = step.expressions.map((expression) => compileExpression(expression, context));
  return {
    borrows: next.borrows,
    push(batch) {
      next.push({ length: batch.length, columns: evaluators.map((evaluate) => evaluate(batch)) });
    },
    finish: () => next.finish(),
  };
}
