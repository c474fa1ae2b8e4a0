// MurmurHash3 for 32 bits, as Spark computes it.
const rotate = (word: number, bits: number) => (word << bits) | (word >>> (32 - bits));

function mix(hash: number, word: number): number {
  const scrambled = Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
  return (Math.imul(rotate(hash ^ scrambled, 13), 5) + 0xe6546b64) | 0;
}

function finish(mixed: number, length: number): number {
  let hash = mixed ^ length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

export const murmurInt = (word: number, seed: number) => finish(mix(seed, word), 4);

/** Unlike the published hash, Spark's mixes each of the last bytes in as a signed word of its own. */
export function murmurBytes(bytes: Uint8Array, start: number, end: number, seed: number): number {
  let hash = seed;
  let at = start;
  for (; at + 4 <= end; at += 4)
    hash = mix(
      hash,
      bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24),
    );
  for (; at < end; at++) hash = mix(hash, (bytes[at]! << 24) >> 24);
  return finish(hash, end - start);
}
