/** A seeded generator (mulberry32). The same seed gives the same numbers on every machine. */
export class Random {
  private readonly state: Int32Array;

  constructor(seed: number) {
    this.state = Int32Array.of(seed);
  }

  /** From 0 up to, but not including, 1. */
  next(): number {
    let bits = (this.state[0] = (this.state[0]! + 0x6d2b79f5) | 0);
    bits = Math.imul(bits ^ (bits >>> 15), bits | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  }

  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  /** Bell-shaped around 0 with a deviation of 1, and never past 3. */
  bell(): number {
    return (this.next() + this.next() + this.next() - 1.5) * 2;
  }

  /** Below `count`, with small numbers far more likely than large ones. */
  skewed(count: number): number {
    const even = this.next();
    return Math.floor(even * even * count);
  }

  /** A factor around 1 with a long tail upwards, as prices have. */
  spread(width: number): number {
    const root = 1 + (this.bell() * width) / 4;
    return root * root * root * root;
  }
}

const SLOTS_PER_CHOICE = 64;

/** Picks an index in proportion to its weight, by one look-up. */
export class WeightedChoice {
  private readonly slots: Int32Array;

  constructor(weights: readonly number[]) {
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    this.slots = new Int32Array(Math.max(4096, weights.length * SLOTS_PER_CHOICE));
    let reached = 0;
    weights.forEach((weight, index) => {
      const start = Math.round(reached);
      reached += (weight / total) * this.slots.length;
      this.slots.fill(index, start, Math.round(reached));
    });
  }

  /** Zipf's law: the second is half as likely as the first, the third a third, and so on. */
  static byRank(count: number, flatness = 1): WeightedChoice {
    return new WeightedChoice(Array.from({ length: count }, (_, rank) => 1 / (rank + flatness)));
  }

  pick(random: Random): number {
    return this.slots[random.below(this.slots.length)]!;
  }
}
