import type { Dictionary } from '../../columns/batch.ts';
import { copyOf } from '../../columns/bytes.ts';
import { cleared, type Arena } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';
import { Slots } from './slots.ts';

const SLOT_BYTES = 16;

/** Numbers distinct strings from 1, in the order they first come. */
export class TextTable {
  size = 0;
  private readonly slots: Slots;
  private offsets: Int32Array;
  private text: Uint8Array;

  constructor(private readonly arena: Arena) {
    this.slots = new Slots(arena, SLOT_BYTES, kernel().rehashText);
    this.offsets = cleared(arena.ints(1));
    this.text = arena.octets(0);
  }

  /** A copy of the strings, in which number `n` is entry `n - 1`. */
  dictionary(): Dictionary {
    const offsets = copyOf(this.offsets.subarray(0, this.size + 1));
    return { bytes: copyOf(this.text.subarray(0, offsets[this.size])), offsets };
  }

  /** Sets `numbers[code]` for each of `codes`; to -1 for a new string that is not added. */
  resolve(
    { bytes, offsets }: Dictionary,
    codes: Int32Array,
    numbers: Int32Array,
    add: boolean,
  ): void {
    const { arena, slots } = this;
    const count = codes.length;
    if (add) {
      const length = kernel().sumLengths(offsets, codes, count);
      slots.reserve(this.size + count);
      this.offsets = arena.grown(this.offsets, this.size + count + 1);
      this.text = arena.grown(this.text, this.offsets[this.size]! + length);
    }
    const table = [slots.memory, slots.mask, this.text, this.offsets, this.size] as const;
    this.size = kernel().resolveEntries(bytes, offsets, codes, count, ...table, add, numbers);
  }
}
