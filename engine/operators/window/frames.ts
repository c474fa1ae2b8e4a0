import type { Batch } from '../../columns/batch.ts';
import { valueReader } from '../../expressions/kernels/read-values.ts';
import { withScratch } from '../../kernels/arena.ts';
import type { Frame } from '../../plan/logical/logical.ts';
import type { Partitions } from './partitions.ts';
import { hasRangeOffset, rangeBound, type Key, type RangeKey } from './range-bounds.ts';

/** Row `i`'s frame is rows `starts[i]` up to `ends[i]`. Neither bound ever moves back. */
export interface Frames {
  starts: Int32Array;
  ends: Int32Array;
}

/** Whether every row's frame is its whole partition. */
export function isWhole({ start, end }: Frame): boolean {
  return start === null && end === null;
}

export function framesOf(
  frame: Frame,
  key: RangeKey | undefined,
  batch: Batch,
  partitions: Partitions,
): Frames {
  const { repeats } = partitions;
  const boundsOn = (side: 'start' | 'end', offset: number) =>
    hasRangeOffset(frame, frame[side])
      ? rangeBounds(frame, side, key!, batch, partitions)
      : boundsAt(offset, partitions);
  const starts = boundsOn('start', frame.start ?? -Infinity);
  const ends = boundsOn('end', (frame.end ?? Infinity) + 1);
  if (frame.unit === 'range') {
    for (let row = 1; row < repeats.length; row++) if (repeats[row]) starts[row] = starts[row - 1]!;
    for (let row = repeats.length - 1; row > 0; row--) if (repeats[row]) ends[row - 1] = ends[row]!;
  }
  for (let row = 0; row < ends.length; row++) ends[row] = Math.max(ends[row]!, starts[row]!);
  return { starts, ends };
}

function rangeBounds(
  frame: Frame,
  side: 'start' | 'end',
  key: RangeKey,
  batch: Batch,
  { starts }: Partitions,
): Int32Array {
  return withScratch((scratch) => {
    const keyAt = valueReader(batch.columns[key.column]!, scratch) as (row: number) => Key;
    const bound = rangeBound(frame, side, key, keyAt);
    const bounds = new Int32Array(batch.length);
    for (let partition = 0; partition < starts.length - 1; partition++) {
      const [start, end] = [starts[partition]!, starts[partition + 1]!];
      for (let row = start; row < end; row++) bounds[row] = bound(keyAt(row), start, end);
    }
    return bounds;
  });
}

/** For each row, the position `offset` rows on, kept within its partition. */
function boundsAt(offset: number, { starts, repeats }: Partitions): Int32Array {
  const bounds = new Int32Array(repeats.length);
  const step = Math.max(-bounds.length, Math.min(offset, bounds.length)) | 0;
  for (let partition = 0; partition < starts.length - 1; partition++) {
    const start = starts[partition]!;
    const end = starts[partition + 1]!;
    for (let row = start; row < end; row++)
      bounds[row] = Math.max(start, Math.min(row + step, end));
  }
  return bounds;
}
