import { SELECTION_ROWS, type SelectedBatch } from '../columns/batch.ts';
import type { Rows } from '../columns/rows.ts';
import { compileEvaluator } from '../expressions/compile.ts';
import { storedColumn } from '../expressions/conditions.ts';
import { canFail } from '../expressions/index.ts';
import { shareSubexpressions } from '../expressions/shared-parts.ts';
import type { StepOf } from '../plan/physical/steps.ts';
import type { Sink, TaskContext } from './operator.ts';
import { evaluating, selectedPusher } from './pieces.ts';

/** A column that is only passed on stays as it came, gathered or not. */
export function createProject(step: StepOf<'project'>, next: Sink, context: TaskContext): Sink {
  const origins = step.expressions.map(storedColumn);
  const { parts, expressions } = shareSubexpressions(step.expressions, step.input.length);
  const [shared, evaluators] = [parts, expressions].map((some) =>
    some.map((expression) => compileEvaluator(expression, context)),
  );

  const mayFail = step.expressions.some(canFail);

  function project(input: Rows): SelectedBatch {
    const rows = shared!.reduce((known, evaluate) => known.with(evaluate(known)), input);
    const made = origins.map((origin, i) =>
      origin === undefined ? evaluators![i]!(rows) : undefined,
    );
    const passed = origins.map((origin, i) =>
      origin === undefined ? ([made[i]!, null] as const) : rows.source(origin),
    );
    return {
      length: rows.length,
      columns: passed.map(([column]) => column),
      selections: passed.map(([, selection]) => selection),
    };
  }

  return {
    ...evaluating(
      context,
      project,
      selectedPusher(next, context),
      next,
      origins.includes(undefined) ? undefined : SELECTION_ROWS,
    ),
    preview: mayFail ? undefined : next.preview?.bind(next),
    bound() {
      const bound = mayFail ? undefined : next.bound?.();
      const column = bound && origins[bound.column];
      return column === undefined ? undefined : { ...bound!, column };
    },
  };
}
