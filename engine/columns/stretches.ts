import { withScratch } from '../kernels/arena.ts';
import type { Dictionary } from './batch.ts';

/** A stretch this long is still in the cache when its kernel reads it. */
const STRETCH_BYTES = 1 << 18;

/** Entries `first` up to `end`, with their text at the address `text` plus their offsets. */
type Stretch = (text: number, offsets: Int32Array, first: number, end: number) => void;

/** Brings a dictionary's entries to where kernels can read them, a stretch at a time. They must not write there. */
export function inStretches({ bytes, offsets }: Dictionary, use: Stretch): void {
  const count = offsets.length - 1;
  const step = Math.ceil(
    (count * STRETCH_BYTES) / Math.max(offsets[count]! - offsets[0]!, STRETCH_BYTES),
  );
  for (let first = 0; first < count; first += step) {
    const end = Math.min(first + step, count);
    withScratch((scratch) => {
      const text = scratch.staged(bytes.subarray(offsets[first], offsets[end]));
      use(
        text.byteOffset - offsets[first]!,
        scratch.staged(offsets.subarray(first, end + 1)),
        first,
        end,
      );
    });
  }
}
