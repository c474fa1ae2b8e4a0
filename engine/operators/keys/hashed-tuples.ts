import { ScratchInts, withCapacity } from '../arrays.ts';
import { finishHash, mixWord } from './hash.ts';
import { Slots } from './slots.ts';

const hashScratch = new ScratchInts();

function hashTuples(words: Int32Array, width: number, count: number): Int32Array {
  const hashes = hashScratch.take(count);
  for (let row = 0, at = 0; row < count; row++) {
    let hash = 0;
    for (const end = at + width; at < end; at++) hash = mixWord(hash, words[at]!);
    hashes[row] = finishHash(hash);
  }
  return hashes;
}

/** Numbers distinct tuples of `width` words from 0, in the order they first come. */
export class HashedTuples {
  size = 0;
  /** The tuples end to end, by their numbers. */
  tuples: Int32Array = new Int32Array(0);
  private readonly slots = new Slots();

  constructor(private readonly width: number) {}

  get bytes(): number {
    return this.tuples.byteLength + this.slots.pairs.byteLength;
  }

  /** Makes room for `size` tuples in all. */
  reserve(size: number): void {
    this.slots.reserve(size);
    this.tuples = withCapacity(this.tuples, size * this.width);
  }

  /** Fills `ids` with the number of each tuple of `words`; -1 for a new one that is not added. */
  lookUp(words: Int32Array, ids: Int32Array, add: boolean): void {
    const hashes = hashTuples(words, this.width, ids.length);
    if (add) this.reserve(this.size + ids.length);
    this.slots.prefetch(hashes);
    this.probe(words, hashes, ids, add);
  }

  private probe(words: Int32Array, hashes: Int32Array, ids: Int32Array, add: boolean): void {
    const { pairs, mask } = this.slots;
    const { tuples, width } = this;
    let { size } = this;
    for (let row = 0; row < ids.length; row++) {
      const hash = hashes[row]!;
      const from = row * width;
      let at = hash & mask;
      let number: number;
      while ((number = pairs[at + 1]!) !== 0) {
        if (pairs[at] === hash) {
          // Hashing is one-to-one in each word, so when the others match the first does too.
          const held = (number - 1) * width;
          let word = 1;
          while (word < width && tuples[held + word] === words[from + word]) word++;
          if (word === width) break;
        }
        at = (at + 2) & mask;
      }
      if (number === 0 && add) {
        for (let word = 0; word < width; word++) tuples[size * width + word] = words[from + word]!;
        pairs[at] = hash;
        pairs[at + 1] = number = ++size;
      }
      ids[row] = number - 1;
    }
    this.size = size;
  }
}
