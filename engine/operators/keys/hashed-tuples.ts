import { cleared, type Arena } from '../../kernels/arena.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import type { Lanes } from './words.ts';

const FIRST_SLOTS = 64;
/** Up to so many slots a table is in the cache, and is kept sparse, since a collision costs a mispredicted branch. */
const CACHED_SLOTS = 2 ** 17;

/** A table makes room for so many rows of its first batch, and a kernel is called for no fewer than the least. */
const [FIRST_ROWS, LEAST_ROWS] = [8192, 2048];

/** How many tuples so many slots take. */
const capacityOf = (slots: number) => slots / (slots < CACHED_SLOTS ? 4 : 2);

/** Numbers distinct tuples of `width` words from 0, in the order they first come. */
export class HashedTuples {
  size = 0;
  /** The tuples end to end, by their numbers. */
  tuples: Int32Array;
  private slots: Int32Array;

  constructor(
    private readonly arena: Arena,
    private readonly width: number,
  ) {
    this.tuples = arena.ints(capacityOf(FIRST_SLOTS) * width);
    this.slots = cleared(arena.ints(FIRST_SLOTS));
  }

  /** Makes room for `size` tuples in all. */
  reserve(size: number): void {
    const { arena, width, slots: old } = this;
    let count = old.length;
    while (capacityOf(count) < size) count *= 2;
    if (count === old.length) return;
    arena.release(old);
    this.slots = cleared(arena.ints(count));
    this.tuples = arena.lengthened(this.tuples, this.size * width, capacityOf(count) * width);
    operatorKernels().rehashTuples(this.tuples, width, this.size, this.slots, count - 1);
  }

  /** Fills `ids` with the number of each of the first tuples; -1 for a new one that is not added. */
  lookUp({ words, pitch }: Lanes, ids: Int32Array, add: boolean): void {
    for (let start = 0, rows; start < ids.length; start += rows) {
      rows = add ? this.roomFor(ids.length - start) : ids.length;
      this.size = operatorKernels().probeTuples(
        words.subarray(start),
        pitch,
        this.width,
        rows,
        this.slots,
        this.slots.length - 1,
        this.tuples,
        this.size,
        add,
        ids.subarray(start),
      );
    }
  }

  /** How many of so many rows could all be new. It grows only when nearly full, as most rows may be known. */
  private roomFor(rows: number): number {
    const capacity = capacityOf(this.slots.length);
    if (capacity - this.size < Math.min(rows, Math.max(capacity / 8, LEAST_ROWS)))
      this.reserve(
        Math.max(
          this.size + Math.min(rows, FIRST_ROWS),
          capacity * (capacity < CACHED_SLOTS ? 4 : 2),
        ),
      );
    return Math.min(rows, capacityOf(this.slots.length) - this.size);
  }
}
