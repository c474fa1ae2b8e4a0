// An operator is a `Sink` (operator.ts) that feeds the next one. It goes by its columns' storages, not
// their types. What it holds is reserved, and spills past its share; what cannot spill ends the run with
// an error that names the limit. Its rows do not depend on where its input's batches end.
import type { Step } from '../plan/physical/steps.ts';
import { createAggregate } from './aggregate/aggregate.ts';
import { createExplode } from './explode.ts';
import { createFilter } from './filter.ts';
import { createJoin } from './join/join.ts';
import { createKeyFilter } from './join/key-filter.ts';
import { createLimit } from './limit.ts';
import { operatorMemory, type Sink, type TaskContext } from './operator.ts';
import { createProject } from './project.ts';
import { Sort } from './sort/sort.ts';
import { sharedThreshold, TopRows } from './sort/top-rows.ts';
import { limitRanks } from './window/top-ranks.ts';
import { WindowOutput } from './window/window-column.ts';
import { Window } from './window/window.ts';

export { lend, pushSplit } from './batches.ts';

export { kept } from '../columns/lending.ts';
export { packColumn } from './packing/pack.ts';
export { mostPackedWithin, packedDictionary } from './packing/packed-column.ts';
export { pushPacked } from './packing/scan.ts';
export { STOP } from './limit.ts';
export type { CountedKey } from './shuffle/heavy-keys.ts';
export { emptySketch, estimateKeys } from './shuffle/key-count.ts';
export { hashPartitioner, pushInBuckets, sketchKeys } from './shuffle/partitioner.ts';
export { mergeRange } from './sort/merge.ts';
export { sortedRunWriter, type SortedRun } from './sort/runs.ts';
export { trimming } from './trimming.ts';

/** The operator that carries out `step` and feeds `next`. */
export function createOperator(
  step: Exclude<Step, { kind: 'map-partitions' }>,
  next: Sink,
  context: TaskContext,
): Sink {
  const memory = operatorMemory(context);
  switch (step.kind) {
    case 'filter':
      return createFilter(step, next, context);
    case 'project':
      return createProject(step, next, context);
    case 'explode':
      return createExplode(step, next, memory);
    case 'aggregate':
      return createAggregate(step, next, context);
    case 'window': {
      const output = new WindowOutput(next, memory, context.resultBytes);
      return limitRanks(step, new Window(step, next, memory, output), memory);
    }
    case 'window-limit':
      return limitRanks(step, next, memory);
    case 'join':
      return createJoin(step, next, context);
    case 'key-filter':
      return createKeyFilter(step, next, context);
    case 'sort':
      if (step.limit === undefined) return new Sort(step.keys, next, memory);
      return new TopRows(step, next, memory, sharedThreshold(step, context));
    case 'limit':
      return createLimit(step, next, memory);
  }
}
