// A script's steps, as the workers run them.
import type { PartitionFunctions } from '../../backends/local/run-task.ts';
import type { SqlField } from '../../model/sql-type.ts';
import type { Sink, TaskContext } from '../../operators/operator.ts';
import { createScriptMap } from './operators/map.ts';
import { createScriptReduce } from './operators/reduce.ts';
import { conformBatch } from './result-fields.ts';

/** `from` has the fields of each partition. */
function conform(
  { from, to }: { from: SqlField[][]; to: SqlField[] },
  next: Sink,
  context: TaskContext,
): Sink {
  return {
    push: (batch) => next.push(conformBatch(batch, from[context.partition.index]!, to)),
    finish: () => next.finish(),
  };
}

export const SCRIPT_FUNCTIONS = {
  'script/map': createScriptMap,
  'script/reduce': createScriptReduce,
  'script/conform': conform,
} satisfies PartitionFunctions;
