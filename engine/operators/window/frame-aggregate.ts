import type { Batch, Column } from '../../columns/batch.ts';
import { takeBatch } from '../../columns/select.ts';
import { isDistinct, keepsValues, stateOf } from '../../expressions/aggregates.ts';
import type { Arena } from '../../kernels/arena.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { AggregateCall, Frame } from '../../plan/logical/logical.ts';
import { createAccumulator } from '../aggregate/aggregation.ts';
import { addRows } from '../aggregate/call-input.ts';
import { rowNumbers } from '../arrays.ts';
import type { Memory } from '../operator.ts';
import { framesOf, isWhole, type Frames } from './frames.ts';
import type { Partitions } from './partitions.ts';
import type { RangeKey } from './range-bounds.ts';
import { skippedRows } from './skipped-rows.ts';
import { slidingPercentile } from './sliding-percentile.ts';
import { slideStates, type CreateAccumulator } from './sliding-states.ts';
import { slidingSum } from './sliding-sum.ts';
import {
  LEAST_ITEM_BYTES,
  takenLater,
  type LaterColumn,
  type WindowColumn,
} from './window-column.ts';

/** What a row of a frame takes while it is spelt out, beside its values. */
const BYTES_PER_MEMBER = 48;

export function accumulatorsOf(
  call: AggregateCall,
  input: readonly SqlType[],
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
    private readonly key: RangeKey | undefined,
    input: readonly SqlType[],
    memory: Memory,
  ) {
    this.create = accumulatorsOf(call, input, memory);
  }

  evaluate(batch: Batch, partitions: Partitions): WindowColumn {
    const { call, frame } = this;
    if (isWhole(frame)) return this.overPartitions(batch, partitions);
    const frames = framesOf(frame, this.key, batch, partitions);
    if (keepsValues(call)) {
      return slidingPercentile(call, batch, frames) ?? this.oneByOne(batch, frames);
    }
    return (
      slidingSum(call, batch, frames) ?? slideStates(this.statesOf(batch), frames, this.create)
    );
  }

  private statesOf(batch: Batch): Column[] {
    const accumulator = this.create(batch.length);
    addRows(accumulator, this.call, batch, rowNumbers(batch.length));
    return accumulator.states(batch.length);
  }

  private overPartitions(batch: Batch, { starts }: Partitions): WindowColumn {
    const count = starts.length - 1;
    const groups = new Int32Array(batch.length);
    for (let group = 0; group < count; group++)
      groups.fill(group, starts[group], starts[group + 1]);
    const accumulator = this.create(count);
    addRows(accumulator, this.call, batch, groups);
    return takenLater(accumulator.results(count), groups);
  }

  /** Makes each frame a group of its own, which takes time in proportion to the frames' sizes. */
  private oneByOne(batch: Batch, { starts, ends }: Frames): LaterColumn {
    const membersOf = (start: number, end: number) => {
      let members = 0;
      for (let row = start; row < end; row++) members += ends[row]! - starts[row]!;
      return members;
    };
    const make = (start: number, end: number, scratch: Arena) => {
      const members = membersOf(start, end);
      scratch.charge(members * BYTES_PER_MEMBER);
      const [rows, groups] = [scratch.ints(members), scratch.ints(members)];
      for (let row = start, at = 0; row < end; row++) {
        for (let member = starts[row]!; member < ends[row]!; member++, at++) {
          rows[at] = member;
          groups[at] = row - start;
        }
      }
      const accumulator = this.create(end - start);
      addRows(accumulator, this.call, takeBatch(batch, rows), groups);
      return accumulator.results(end - start);
    };
    // Only a list of every member has a size that is known beforehand.
    const isEveryMember =
      ['collection', 'sorted-list'].includes(stateOf(this.call).kind) &&
      !isDistinct(this.call) &&
      this.call.limit === undefined &&
      !skippedRows(this.call, batch)?.includes(1);
    return { bytes: isEveryMember ? membersOf(0, batch.length) * LEAST_ITEM_BYTES : 0, make };
  }
}
