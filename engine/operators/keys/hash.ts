import type { Dictionary } from '../../columns/batch.ts';

/** Folds one word into a hash. For a given hash, no two words give the same result. */
export function mixWord(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Spreads every bit of a hash over all the others; also one-to-one. */
export function finishHash(hash: number): number {
  const product = Math.imul(hash, 0x85ebca6b);
  return product ^ (product >>> 16);
}

/** Reads a dictionary's text four bytes at a time. */
export function viewOf({ bytes }: Pick<Dictionary, 'bytes'>): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function hashBytes(view: DataView, start: number, end: number): number {
  let hash = Math.imul(end - start, 0x27d4eb2f);
  if (end - start < 4) {
    let word = 0;
    for (let at = start; at < end; at++) word = (word << 8) | view.getUint8(at);
    return finishHash(mixWord(hash, word));
  }
  // The last word may overlap the one before it.
  const last = end - 4;
  for (let at = start; at < last; at += 4) hash = mixWord(hash, view.getInt32(at, true));
  return finishHash(mixWord(hash, view.getInt32(last, true)));
}
