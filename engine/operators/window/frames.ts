import type { Frame } from '../../plan/logical/logical.ts';
import type { Partitions } from './partitions.ts';

/** Row `i`'s frame is rows `starts[i]` up to `ends[i]`. Neither bound ever moves back. */
export interface Frames {
  starts: Int32Array;
  ends: Int32Array;
}

/** Whether every row's frame is its whole partition. */
export function isWhole({ start, end }: Frame): boolean {
  return start === null && end === null;
}

export function framesOf(frame: Frame, partitions: Partitions): Frames {
  const { repeats } = partitions;
  const starts = boundsAt(frame.start ?? -Infinity, partitions);
  const ends = boundsAt((frame.end ?? Infinity) + 1, partitions);
  if (frame.unit === 'range') {
    for (let row = 1; row < repeats.length; row++) if (repeats[row]) starts[row] = starts[row - 1]!;
    for (let row = repeats.length - 1; row > 0; row--) if (repeats[row]) ends[row - 1] = ends[row]!;
  }
  for (let row = 0; row < ends.length; row++) ends[row] = Math.max(ends[row]!, starts[row]!);
  return { starts, ends };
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
