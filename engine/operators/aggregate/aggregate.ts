import { mergesExactly } from '../../expressions/aggregates.ts';
import type { StepOf } from '../../plan/physical/steps.ts';
import { pickColumns } from '../batches.ts';
import {
  operatorMemory,
  withBudget,
  type Memory,
  type Sink,
  type TaskContext,
} from '../operator.ts';
import { Aggregation } from './aggregation.ts';
import { Combiner } from './combiner.ts';
import { combiningBeforeExpansion } from './expansion.ts';
import { AggregateLayout } from './layout.ts';
import { WholeCombiner } from './whole-combiner.ts';

function picking(columns: readonly number[], next: Sink): Sink {
  return {
    borrows: next.borrows,
    push: (batch) => next.push(pickColumns(batch, columns)),
    finish: () => next.finish(),
  };
}

/** The limit that follows then ends the task. */
function untilGroups(enough: number, aggregation: Aggregation): Sink {
  return {
    borrows: 'dictionaries',
    push(batch) {
      aggregation.push(batch);
      if (aggregation.groups >= enough) aggregation.finish();
    },
    finish: () => aggregation.finish(),
  };
}

const halved = (memory: Memory) => withBudget(memory, memory.memoryBytes / 2);

/** A combiner that reports how many rows went in and came out. */
function recordedCombiner(
  step: StepOf<'aggregate'>,
  layout: AggregateLayout,
  next: Sink,
  context: TaskContext,
): Sink {
  let rowsIn = 0;
  let rowsOut = 0;
  const output: Sink = {
    borrows: next.borrows,
    push(batch) {
      rowsOut += batch.length;
      next.push(batch);
    },
    finish() {
      context.recordCombiner(rowsIn, rowsOut);
      next.finish();
    },
  };
  const { expansion } = step;
  const memory = () => halved(operatorMemory(context));
  const combiner = expansion
    ? combiningBeforeExpansion(step, expansion, new Combiner(layout, output, memory()), memory())
    : new Combiner(layout, output, operatorMemory(context));
  return {
    borrows: combiner.borrows,
    push(batch) {
      rowsIn += batch.length;
      combiner.push(batch);
    },
    finish: () => combiner.finish(),
  };
}

export function createAggregate(step: StepOf<'aggregate'>, next: Sink, context: TaskContext): Sink {
  const layout = new AggregateLayout(step.input, step.keys, step.calls);
  switch (step.phase) {
    case 'partial':
      if (step.expansion) return recordedCombiner(step, layout, next, context);
      if (step.combine && step.keys.length === 0 && step.calls.every(mergesExactly))
        return new WholeCombiner(layout, next, context);
      return picking(
        layout.inputColumns,
        step.combine ? recordedCombiner(step, layout, next, context) : next,
      );
    case 'final':
      return new Aggregation(layout, next, operatorMemory(context), context.expectedKeys);
    case 'complete': {
      const aggregation = new Aggregation(layout, next, operatorMemory(context));
      const { enough } = step;
      return picking(layout.inputColumns, enough ? untilGroups(enough, aggregation) : aggregation);
    }
  }
}
