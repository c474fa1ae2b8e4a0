import type { BooleanColumn } from '../columns/batch.ts';
import { compileExpression } from '../expressions/index.ts';
import type { StepOf } from '../plan/physical/steps.ts';
import { withScratch } from './kernel/arena.ts';
import { kernel } from './kernel/kernel.ts';
import { gatherBatch, lend } from './lending.ts';
import type { Sink, TaskContext } from './operator.ts';

export function createFilter(step: StepOf<'filter'>, next: Sink, context: TaskContext): Sink {
  const test = compileExpression(step.predicate, context);
  return {
    borrows: true,
    push(batch) {
      const { values, nulls } = test(batch) as BooleanColumn;
      withScratch((scratch) => {
        const listed = scratch.ints(batch.length);
        const count = kernel().listTrue(values, nulls, batch.length, listed);
        if (count === 0) return;
        const rows = listed.subarray(0, count);
        lend(count === batch.length ? batch : gatherBatch(batch, rows, scratch), next);
      });
    },
    finish: () => next.finish(),
  };
}
