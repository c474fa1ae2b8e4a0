/**
 * The slots of an open-addressed hash table with linear probing. Each is a pair of a hash and an
 * entry's number plus one, so 0 marks a free slot and growing never looks at a key.
 */
export class Slots {
  pairs = new Int32Array(32);
  /** Turns a hash, or a position plus 2, into the position of a pair. */
  mask = 30;
  /** Keeps the reads of `prefetch` from being optimised away. */
  checksum = 0;

  /** Makes room for `entries` entries in all, with at least half of the slots free. */
  reserve(entries: number): void {
    const old = this.pairs;
    let length = old.length;
    if (entries * 4 <= length) return;
    while (entries * 4 > length) length *= 2;
    const pairs = new Int32Array(length);
    const mask = length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = old[from]! & mask;
      while (pairs[at + 1] !== 0) at = (at + 2) & mask;
      pairs[at] = old[from]!;
      pairs[at + 1] = old[from + 1]!;
    }
    this.pairs = pairs;
    this.mask = mask;
  }

  /** Reads each hash's slot in a loop without branches, so that the cache misses overlap. */
  prefetch(hashes: Int32Array): void {
    const { pairs, mask } = this;
    if (pairs.length <= CACHED_INTS) return;
    let checksum = 0;
    for (let i = 0; i < hashes.length; i++) checksum ^= pairs[hashes[i]! & mask]!;
    this.checksum = checksum & 1;
  }
}

const CACHED_INTS = 1 << 17;
