import { cleared, type Arena } from '../../kernels/arena.ts';

type Rehash = (from: Uint8Array, fromCount: number, slots: Uint8Array, mask: number) => void;

/** The slots of an open-addressed hash table, of which at least half are free. */
export class Slots {
  memory: Uint8Array;
  private count = 16;

  constructor(
    private readonly arena: Arena,
    private readonly slotBytes: number,
    private readonly rehash: Rehash,
  ) {
    this.memory = cleared(arena.octets(this.count * slotBytes));
  }

  /** Turns a hash into a slot's number. */
  get mask(): number {
    return this.count - 1;
  }

  /** Makes room for `entries` entries in all. */
  reserve(entries: number): void {
    const { memory: old, count: oldCount } = this;
    if (entries * 2 <= oldCount) return;
    while (entries * 2 > this.count) this.count *= 2;
    this.memory = cleared(this.arena.octets(this.count * this.slotBytes));
    this.rehash(old, oldCount, this.memory, this.mask);
    this.arena.release(old);
  }
}
