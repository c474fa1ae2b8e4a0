export interface DistinctSample {
  /** Only hashes whose first word has this many leading zero bits were kept. */
  level: number;
  /** Pairs of words. */
  hashes: Int32Array;
}

/**
 * Counts distinct 64-bit hashes: exactly up to `capacity`, and past it from a sample that halves
 * whenever it fills. The count does not depend on the order or the grouping of the hashes.
 */
export class DistinctSketch {
  level = 0;
  private size = 0;
  /** Open-addressed pairs. The second word is made odd, so 0 marks a free slot. */
  private slots = new Int32Array(2 * 16);

  constructor(private readonly capacity: number) {}

  add(first: number, second: number): void {
    if (Math.clz32(first) < this.level) return;
    const { slots } = this;
    const mask = slots.length - 1;
    const marked = second | 1;
    let at = second & mask & ~1;
    for (; slots[at + 1] !== 0; at = (at + 2) & mask) {
      if (slots[at] === first && slots[at + 1] === marked) return;
    }
    slots[at] = first;
    slots[at + 1] = marked;
    if (++this.size > this.capacity) this.rebuild(this.level + 1, slots.length);
    else if (this.size * 8 > slots.length) this.rebuild(this.level, slots.length * 2);
  }

  merge({ level, hashes }: DistinctSample): void {
    if (level > this.level) this.rebuild(level, this.slots.length);
    for (let i = 0; i < hashes.length; i += 2) this.add(hashes[i]!, hashes[i + 1]!);
  }

  sample(): DistinctSample {
    const hashes = new Int32Array(this.size * 2);
    for (let from = 0, to = 0; from < this.slots.length; from += 2) {
      if (this.slots[from + 1] === 0) continue;
      hashes[to++] = this.slots[from]!;
      hashes[to++] = this.slots[from + 1]!;
    }
    return { level: this.level, hashes };
  }

  estimate(): number {
    return this.size * 2 ** this.level;
  }

  private rebuild(level: number, length: number): void {
    const { hashes } = this.sample();
    this.slots = new Int32Array(length);
    this.size = 0;
    this.level = level;
    this.merge({ level, hashes });
  }
}
