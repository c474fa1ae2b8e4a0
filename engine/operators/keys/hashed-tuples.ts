import type { Arena } from '../../kernels/arena.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { Slots } from './slots.ts';
import type { Lanes } from './words.ts';

const SLOT_BYTES = 8;

/** Numbers distinct tuples of `width` words from 0, in the order they first come. */
export class HashedTuples {
  size = 0;
  /** The tuples end to end, by their numbers. */
  tuples: Int32Array;
  private readonly slots: Slots;

  constructor(
    private readonly arena: Arena,
    private readonly width: number,
  ) {
    this.tuples = arena.ints(0);
    this.slots = new Slots(arena, SLOT_BYTES, operatorKernels().rehashTuples);
  }

  /** Makes room for `size` tuples in all. */
  reserve(size: number): void {
    this.slots.reserve(size);
    this.tuples = this.arena.grown(this.tuples, size * this.width);
  }

  /** Fills `ids` with the number of each of the first tuples; -1 for a new one that is not added. */
  lookUp({ words, pitch }: Lanes, ids: Int32Array, add: boolean): void {
    const rows = ids.length;
    if (add) this.reserve(this.size + rows);
    const { width, tuples, size } = this;
    const { memory: slots, mask } = this.slots;
    operatorKernels().hashTuples(words, pitch, width, rows, ids);
    this.size = operatorKernels().probeTuples(
      words,
      pitch,
      width,
      rows,
      slots,
      mask,
      tuples,
      size,
      add,
      ids,
    );
  }
}
