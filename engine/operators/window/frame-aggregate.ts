import type { Batch, Column } from '../../columns/batch.ts';
import { concatColumns } from '../../columns/concat.ts';
import { takeBatch, takeColumn } from '../../columns/select.ts';
import type { DataType } from '../../model/data-type.ts';
import type { AggregateCall, Frame } from '../../plan/logical/logical.ts';
import { createAccumulator } from '../aggregate/aggregation.ts';
import { addRows } from '../aggregate/call-input.ts';
import { keepsValues } from '../aggregate/functions.ts';
import { sequence } from '../arrays.ts';
import type { Memory } from '../operator.ts';
import { framesOf, isWhole, type Frames } from './frames.ts';
import type { Partitions } from './partitions.ts';
import { slidingPercentile } from './sliding-percentile.ts';
import { slideStates, type CreateAccumulator } from './sliding-states.ts';
import { slidingSum } from './sliding-sum.ts';

/** How many rows of frames are spelt out at a time. */
const EXPANDED_ROWS = 1 << 16;

export function accumulatorsOf(
  call: AggregateCall,
  input: readonly DataType[],
  memory: Memory,
): CreateAccumulator {
  const types = call.args.map((column) => input[column]!);
  return (count) => {
    const accumulator = createAccumulator(call, types, memory);
    accumulator.reserve(count);
    return accumulator;
  };
}

/** One aggregate call over the frames of sorted partitions. */
export class FrameAggregate {
  private readonly create: CreateAccumulator;

  constructor(
    private readonly call: AggregateCall,
    private readonly frame: Frame,
    input: readonly DataType[],
    memory: Memory,
  ) {
    this.create = accumulatorsOf(call, input, memory);
  }

  evaluate(batch: Batch, partitions: Partitions): Column {
    const { call, frame } = this;
    if (isWhole(frame)) return this.overPartitions(batch, partitions);
    const frames = framesOf(frame, partitions);
    if (keepsValues(call)) {
      return slidingPercentile(call, batch, frames) ?? this.oneByOne(batch, frames);
    }
    return (
      slidingSum(call, batch, frames) ?? slideStates(this.statesOf(batch), frames, this.create)
    );
  }

  private statesOf(batch: Batch): Column[] {
    const accumulator = this.create(batch.length);
    addRows(accumulator, this.call, batch, sequence(batch.length));
    return accumulator.states(batch.length);
  }

  private overPartitions(batch: Batch, { starts }: Partitions): Column {
    const count = starts.length - 1;
    const groups = new Int32Array(batch.length);
    for (let group = 0; group < count; group++)
      groups.fill(group, starts[group], starts[group + 1]);
    const accumulator = this.create(count);
    addRows(accumulator, this.call, batch, groups);
    return takeColumn(accumulator.results(count), groups);
  }

  /** Makes each frame a group of its own, which takes time in proportion to the frames' sizes. */
  private oneByOne(batch: Batch, { starts, ends }: Frames): Column {
    const results: Column[] = [];
    for (let first = 0, row = 0; row < batch.length; first = row) {
      const rows: number[] = [];
      const groups: number[] = [];
      for (; row < batch.length && rows.length < EXPANDED_ROWS; row++) {
        for (let member = starts[row]!; member < ends[row]!; member++) {
          rows.push(member);
          groups.push(row - first);
        }
      }
      const accumulator = this.create(row - first);
      addRows(
        accumulator,
        this.call,
        takeBatch(batch, new Int32Array(rows)),
        new Int32Array(groups),
      );
      results.push(accumulator.results(row - first));
    }
    return concatColumns(results);
  }
}
