// An aggregate over the frames of a stored partition, a piece at a time. The bounds of a piece's
// frames cut the partition into segments, which are few however wide the frames are. Each segment
// is summed up in one state, and the frames then slide over those.
import type { Column } from '../../columns/batch.ts';
import { sliceBatch, sliceColumn } from '../../columns/select.ts';
import type { AggregateCall } from '../../plan/logical/logical.ts';
import { addRows } from '../aggregate/call-input.ts';
import { slideStates, type CreateAccumulator } from './sliding-states.ts';
import type { StoredFrames } from './stored-frames.ts';
import type { StoredPartition } from './stored-partition.ts';

/** The positions of either list, each once and in order. No start is past its end. */
function cutsOf(starts: Float64Array, ends: Float64Array): Float64Array {
  const cuts = new Float64Array(starts.length + ends.length);
  let count = 0;
  for (let start = 0, end = 0; end < ends.length;) {
    const isStart = start < starts.length && starts[start]! <= ends[end]!;
    const position = isStart ? starts[start++]! : ends[end++]!;
    if (count === 0 || position > cuts[count - 1]!) cuts[count++] = position;
  }
  return cuts.subarray(0, count);
}

/** For each of the ascending bounds, which of the cuts it is. */
function amongCuts(bounds: Float64Array, cuts: Float64Array): Int32Array {
  const indexes = new Int32Array(bounds.length);
  for (let row = 0, cut = 0; row < bounds.length; row++) {
    while (cuts[cut]! < bounds[row]!) cut++;
    indexes[row] = cut;
  }
  return indexes;
}

const allIn = (group: number, rows: number) => new Int32Array(rows).fill(group);

/** For an aggregate whose states have a fixed size. */
export class StoredAggregate {
  private blockStates: Column[] | undefined;

  constructor(
    private readonly call: AggregateCall,
    private readonly partition: StoredPartition,
    private readonly create: CreateAccumulator,
  ) {}

  evaluate({ starts, ends }: StoredFrames): Column {
    const cuts = cutsOf(starts, ends);
    const frames = { starts: amongCuts(starts, cuts), ends: amongCuts(ends, cuts) };
    return slideStates(this.statesBetween(cuts), frames, this.create);
  }

  /** Only the blocks that a cut goes through are read. An empty state follows the last cut. */
  private statesBetween(cuts: Float64Array): Column[] {
    const { partition } = this;
    const segments = this.create(cuts.length);
    for (let at = cuts[0]!, segment = 0; at < cuts.at(-1)!;) {
      while (cuts[segment + 1]! <= at) segment++;
      const [block, cutBlock] = [partition.blockAt(at), partition.blockAt(cuts[segment + 1]!)];
      if (at === partition.starts[block] && block < cutBlock) {
        const states = this.statesOfBlocks().map((state) => sliceColumn(state, block, cutBlock));
        segments.merge(allIn(segment, cutBlock - block), states);
        at = partition.starts[cutBlock]!;
        continue;
      }
      const { batch, start } = partition.piece(block);
      const rows = sliceBatch(batch, at - start, cuts.at(-1)! - start);
      const groups = new Int32Array(rows.length);
      for (let row = 0; row < groups.length; row++, at++) {
        if (cuts[segment + 1] === at) segment++;
        groups[row] = segment;
      }
      addRows(segments, this.call, rows, groups);
    }
    return segments.states(cuts.length);
  }

  private statesOfBlocks(): Column[] {
    if (this.blockStates) return this.blockStates;
    const count = this.partition.starts.length - 1;
    const blocks = this.create(count);
    for (let block = 0; block < count; block++) {
      const { batch } = this.partition.piece(block);
      addRows(blocks, this.call, batch, allIn(block, batch.length));
    }
    return (this.blockStates = blocks.states(count));
  }
}
