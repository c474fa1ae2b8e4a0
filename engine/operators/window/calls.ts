import type { Batch, Column } from '../../columns/batch.ts';
import { integerColumn } from '../../columns/numbers.ts';
import type { WindowCall } from '../../plan/logical/logical.ts';
import type { StepOf } from '../../plan/physical/steps.ts';
import type { Memory } from '../operator.ts';
import { FrameAggregate } from './frame-aggregate.ts';
import { framesOf } from './frames.ts';
import type { Partitions } from './partitions.ts';
import { NO_ROW, pick, takeOrFallBack } from './picks.ts';
import { rangeKeyOf } from './range-bounds.ts';
import { ranksOf, tilesOf } from './ranking.ts';
import type { WindowColumn } from './window-column.ts';

export type WindowEvaluator = (batch: Batch, partitions: Partitions) => WindowColumn;

function shift(call: WindowCall & { kind: 'shift' }, batch: Batch, { starts }: Partitions): Column {
  const rows = new Int32Array(batch.length);
  for (let partition = 0; partition < starts.length - 1; partition++) {
    const start = starts[partition]!;
    const end = starts[partition + 1]!;
    for (let row = start; row < end; row++) {
      const source = row + call.offset;
      rows[row] = source >= start && source < end ? source : NO_ROW;
    }
  }
  const fallback = call.fallback === undefined ? undefined : batch.columns[call.fallback];
  return takeOrFallBack(batch.columns[call.column]!, rows, fallback);
}

export function createEvaluator(
  call: WindowCall,
  step: StepOf<'window'>,
  memory: Memory,
): WindowEvaluator {
  const key = rangeKeyOf(step);
  switch (call.kind) {
    case 'ntile':
      return (_, partitions) => integerColumn(tilesOf(call.tiles, partitions));
    case 'shift':
      return (batch, partitions) => shift(call, batch, partitions);
    case 'pick':
      return (batch, partitions) => pick(call, batch, framesOf(call.frame, key, batch, partitions));
    case 'aggregate': {
      const aggregate = new FrameAggregate(call.call, call.frame, key, step.input, memory);
      return (batch, partitions) => aggregate.evaluate(batch, partitions);
    }
    default:
      return (_, partitions) => integerColumn(ranksOf(call.kind, partitions));
  }
}
