// Spark SQL's `hash(seed, feature, …)`, which is 32-bit Murmur3. A cluster can compute it too, so
// both engines draw the same sample and start from the same centroids.

const SPARK_SEED = 42;

const rotate = (word: number, bits: number) => (word << bits) | (word >>> (32 - bits));

function absorb(hash: number, word: number): number {
  const scrambled = Math.imul(rotate(Math.imul(word, 0xcc9e2d51), 15), 0x1b873593);
  return (Math.imul(rotate(hash ^ scrambled, 13), 5) + 0xe6546b64) | 0;
}

function close(hash: number, bytes: number): number {
  let mixed = hash ^ bytes;
  mixed = Math.imul(mixed ^ (mixed >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return mixed ^ (mixed >>> 16);
}

export function hashPoints(features: Float64Array[], rows: number, seed: number): Int32Array {
  const hashes = new Int32Array(rows).fill(close(absorb(SPARK_SEED, seed | 0), 4));
  for (const values of features) {
    const words = new Int32Array(values.buffer, values.byteOffset, rows * 2);
    for (let row = 0; row < rows; row++) {
      // -0 hashes as 0.
      const high = values[row] === 0 ? 0 : words[row * 2 + 1]!;
      hashes[row] = close(absorb(absorb(hashes[row]!, words[row * 2]!), high), 8);
    }
  }
  return hashes;
}
