import { SELECTION_ROWS } from '../columns/batch.ts';
import { compileCondition, needsValue } from '../expressions/conditions.ts';
import { canFail } from '../expressions/index.ts';
import { isQuick } from '../expressions/quick.ts';
import type { StepOf } from '../plan/physical/steps.ts';
import type { Bound, Sink, TaskContext } from './operator.ts';
import { evaluating, selectedPusher } from './pieces.ts';

/** Passes on a selection vector of the rows that meet the condition. It gathers only what it reads. */
export function createFilter(step: StepOf<'filter'>, next: Sink, context: TaskContext): Sink {
  const narrow = compileCondition(step.predicate, context);
  const push = selectedPusher(next, context);
  const sink = evaluating(
    context,
    (rows) => narrow(rows).selected(),
    (batch) => batch.length > 0 && push(batch),
    next,
    isQuick(step.predicate) ? SELECTION_ROWS : undefined,
  );
  // Which rows a bound spares depends on the workers, and an error must not.
  if (canFail(step.predicate)) return sink;
  function bound(): Bound | undefined {
    const later = next.bound?.();
    return later?.wantsMissing && needsValue(step.predicate, later.column)
      ? { ...later, wantsMissing: false }
      : later;
  }
  return { ...sink, bound, preview: next.preview?.bind(next) };
}
