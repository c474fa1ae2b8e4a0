// Spark SQL's `hash(seed, feature, …)`, which is 32-bit Murmur3. A cluster can compute it too, so
// both engines draw the same sample and start from the same centroids.
import { Ints } from '../../kernels/span.as';

const SPARK_SEED = 42;

function absorb(hash: u32, word: u32): u32 {
  return rotl<u32>(hash ^ (rotl<u32>(word * 0xcc9e2d51, 15) * 0x1b873593), 13) * 5 + 0xe6546b64;
}

function close(hash: u32, bytes: u32): u32 {
  hash ^= bytes;
  hash = (hash ^ (hash >> 16)) * 0x85ebca6b;
  hash = (hash ^ (hash >> 13)) * 0xc2b2ae35;
  return hash ^ (hash >> 16);
}

/** Lists the points whose hash is at most `bar`, each as its row and its hash, and counts them. */
export function hashPoints(
  columns: usize,
  stride: usize,
  features: i32,
  rows: i32,
  seed: u32,
  bar: i32,
  listed: Ints,
): i32 {
  const start = close(absorb(SPARK_SEED, seed), 4);
  let count = 0;
  for (let row = 0; row < rows; row++) {
    let hash = start;
    let zero: f64 = 0;
    for (let left = features, at = columns + row * 8; left > 0; left--, at += stride) {
      const value = load<f64>(at);
      // -0 hashes as 0.
      const bits: u64 = value === 0 ? 0 : reinterpret<u64>(value);
      hash = close(absorb(absorb(hash, <u32>bits), <u32>(bits >> 32)), 8);
      zero += value - value;
    }
    if (<i32>hash > bar || zero !== 0) continue;
    listed[count * 2] = row;
    listed[count * 2 + 1] = hash;
    count++;
  }
  return count;
}
