import type { Dictionary } from '../../columns/batch.ts';
import { ScratchInts, withCapacity } from '../arrays.ts';
import { hashBytes, viewOf } from './hash.ts';
import { Slots } from './slots.ts';

const hashScratch = new ScratchInts();

function sameBytes(a: DataView, aAt: number, b: DataView, bAt: number, length: number): boolean {
  if (length < 4) {
    for (let i = 0; i < length; i++) if (a.getUint8(aAt + i) !== b.getUint8(bAt + i)) return false;
    return true;
  }
  const last = length - 4;
  for (let i = 0; i < last; i += 4) {
    if (a.getInt32(aAt + i, true) !== b.getInt32(bAt + i, true)) return false;
  }
  return a.getInt32(aAt + last, true) === b.getInt32(bAt + last, true);
}

function hashEntries(view: DataView, offsets: Int32Array, codes: Int32Array): Int32Array {
  const hashes = hashScratch.take(codes.length);
  for (let i = 0; i < codes.length; i++) {
    const code = codes[i]!;
    hashes[i] = hashBytes(view, offsets[code]!, offsets[code + 1]!);
  }
  return hashes;
}

/** Numbers distinct strings from 1, in the order they first come. */
export class TextTable {
  size = 0;
  private readonly slots = new Slots();
  private offsets = new Int32Array(16);
  private text = new Uint8Array(64);
  private view = viewOf({ bytes: this.text });

  get bytes(): number {
    return this.slots.pairs.byteLength + this.offsets.byteLength + this.text.length;
  }

  /** String number `n` is entry `n - 1`. */
  dictionary(): Dictionary {
    const offsets = this.offsets.subarray(0, this.size + 1);
    return { bytes: this.text.subarray(0, offsets[this.size]), offsets };
  }

  /** Sets `numbers[code]` for each of `codes`; to -1 for a new string that is not to be added. */
  resolve(dictionary: Dictionary, codes: Int32Array, numbers: Int32Array, add: boolean): void {
    const source = viewOf(dictionary);
    const hashes = hashEntries(source, dictionary.offsets, codes);
    if (add) {
      this.slots.reserve(this.size + codes.length);
      this.offsets = withCapacity(this.offsets, this.size + codes.length + 1);
    }
    this.slots.prefetch(hashes);
    const { pairs, mask } = this.slots;
    const { offsets } = this;
    const sourceOffsets = dictionary.offsets;
    for (let i = 0; i < codes.length; i++) {
      const code = codes[i]!;
      const hash = hashes[i]!;
      const start = sourceOffsets[code]!;
      const length = sourceOffsets[code + 1]! - start;
      let at = hash & mask;
      let number: number;
      while ((number = pairs[at + 1]!) !== 0) {
        if (pairs[at] === hash) {
          const held = offsets[number - 1]!;
          const fits = offsets[number]! - held === length;
          if (fits && sameBytes(source, start, this.view, held, length)) break;
        }
        at = (at + 2) & mask;
      }
      if (number === 0 && add) {
        pairs[at] = hash;
        pairs[at + 1] = number = this.append(source, start, length);
      }
      numbers[code] = number === 0 ? -1 : number;
    }
  }

  private append(source: DataView, start: number, length: number): number {
    const to = this.offsets[this.size]!;
    if (to + length > this.text.length) {
      this.text = withCapacity(this.text, to + length);
      this.view = viewOf({ bytes: this.text });
    }
    const { view } = this;
    let i = 0;
    for (; i + 4 <= length; i += 4) view.setInt32(to + i, source.getInt32(start + i, true), true);
    for (; i < length; i++) view.setUint8(to + i, source.getUint8(start + i));
    this.offsets[++this.size] = to + length;
    return this.size;
  }
}
