import { valueAt } from '../../columns/values.ts';
import type { Frame } from '../../plan/logical/logical.ts';
import { hasRangeOffset, rangeBound, type Key, type RangeKey } from './range-bounds.ts';
import type { PartitionPiece, StoredPartition } from './stored-partition.ts';

/** Where the frame of each row of a piece starts and ends in the partition. */
export interface StoredFrames {
  starts: Float64Array;
  ends: Float64Array;
}

type Side = (piece: PartitionPiece) => Float64Array;

function offsetSide(
  frame: Frame,
  side: 'start' | 'end',
  key: RangeKey,
  partition: StoredPartition,
): Side {
  const read = partition.blockReader((piece) => piece);
  const bound = rangeBound(frame, side, key, (position) => {
    const { batch, start } = read(partition.blockAt(position));
    return valueAt(batch.columns[key.column]!, position - start) as Key;
  });
  return ({ batch }) =>
    new Float64Array(batch.length).map((_, row) =>
      bound(valueAt(batch.columns[key.column]!, row) as Key, 0, partition.size),
    );
}

function plainSide(frame: Frame, side: 'start' | 'end', size: number): Side {
  const offset = side === 'start' ? (frame.start ?? -Infinity) : (frame.end ?? Infinity) + 1;
  return ({ start, repeats, peersStart, peersEnd }) => {
    const bounds = new Float64Array(repeats.length).map((_, row) =>
      Math.max(0, Math.min(start + row + offset, size)),
    );
    if (frame.unit === 'rows' || frame[side] === null) return bounds;
    if (side === 'start') {
      bounds[0] = peersStart;
      for (let row = 1; row < repeats.length; row++)
        if (repeats[row]) bounds[row] = bounds[row - 1]!;
    } else {
      bounds[repeats.length - 1] = peersEnd;
      for (let row = repeats.length - 1; row > 0; row--)
        if (repeats[row]) bounds[row - 1] = bounds[row]!;
    }
    return bounds;
  };
}

/** The frames of a stored partition. What it gives takes the pieces in order. */
export function storedFrames(
  frame: Frame,
  key: RangeKey | undefined,
  partition: StoredPartition,
): (piece: PartitionPiece) => StoredFrames {
  const [startsOf, endsOf] = (['start', 'end'] as const).map((side) =>
    hasRangeOffset(frame, frame[side])
      ? offsetSide(frame, side, key!, partition)
      : plainSide(frame, side, partition.size),
  );
  return (piece) => {
    const starts = startsOf!(piece);
    return { starts, ends: endsOf!(piece).map((bound, row) => Math.max(bound, starts[row]!)) };
  };
}
