/** Folds a 32-bit word into a hash, so that every bit of either can change every bit of the result. */
export function mixWords(hash: number, word: number): number {
  let mixed = Math.imul(hash ^ word ^ ((hash ^ word) >>> 16), 0x7feb352d);
  mixed = Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b);
  return ((mixed ^ (mixed >>> 16)) + 0x3c6ef372) | 0;
}
