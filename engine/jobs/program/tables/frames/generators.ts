// The generators of chance that Spark's DataFrames use, so that a seed gives Spark's values.
import { murmurBytes } from '../../../../expressions/java/murmur.ts';

const ARRAY_SEED = 0x3c074a61;

/** Marsaglia's xorshift of 64 bits, with the shifts 21, 35 and 4, in two halves. It gives the low one. */
export function xorshift(seed: bigint): () => number {
  const bytes = Buffer.alloc(8);
  bytes.writeBigInt64BE(BigInt.asIntN(64, seed));
  let low = murmurBytes(bytes, 0, 8, ARRAY_SEED);
  let high = murmurBytes(bytes, 0, 8, low);
  return () => {
    high ^= (high << 21) | (low >>> 11);
    low ^= low << 21;
    low ^= high >>> 3;
    high ^= (high << 4) | (low >>> 28);
    return (low ^= low << 4);
  };
}

/** Java's `nextInt(bound)`, but for its rare second try. */
export function below(bound: number, next: () => number): number {
  const bits = next() & (2 ** 31 - 1);
  return bound & (bound - 1) ? bits % bound : Math.floor((bound * bits) / 2 ** 31);
}

/** The two halves of the long that `java.util.Random` gives after `skipped` others. */
function javaLong(seed: bigint, skipped: number): [number, number] {
  const MULTIPLIER = 0x5deece66dn;
  let state = seed ^ MULTIPLIER;
  const next = () => {
    state = BigInt.asUintN(48, state * MULTIPLIER + 11n);
    return BigInt.asIntN(32, state >> 16n);
  };
  for (let i = 0; i < 2 * skipped; i++) next();
  const long = (next() << 32n) + next();
  return [Number(long >> 32n), Number(BigInt.asIntN(32, long))];
}

/** WELL19937c, of Panneton, L'Ecuyer and Matsumoto, seeded as in Commons Math. It gives fractions. */
function well(seed: number[]): () => number {
  const WORDS = 624;
  const TOP = 1 << 31;
  const pool = new Int32Array(WORDS);
  pool.set(seed);
  for (let i = seed.length; i < WORDS; i++) {
    const word = pool[i - seed.length]!;
    pool[i] = Math.imul(1812433253, word ^ (word >> 30)) + i;
  }
  let index = 0;
  const at = (ahead: number) => pool[(index + ahead) % WORDS]!;
  const bits = () => {
    const joined = (at(WORDS - 1) & TOP) ^ (at(WORDS - 2) & ~TOP);
    const a = at(0) ^ (at(0) << 25) ^ at(70) ^ (at(70) >>> 27);
    const b = (at(179) >>> 9) ^ at(449) ^ (at(449) >>> 1);
    const both = (pool[index] = a ^ b);
    let word = joined ^ a ^ (a << 9) ^ b ^ (b << 21) ^ both ^ (both >>> 21);
    index = (index + WORDS - 1) % WORDS;
    pool[index] = word;
    word ^= (word << 7) & 0xe46e1700;
    word ^= (word << 15) & 0x9b868000;
    return word >>> 6;
  };
  return () => (bits() * 2 ** 26 + bits()) / 2 ** 52;
}

/** How often each row of a partition is taken, by Knuth's product of fractions. */
export function poisson(mean: number, seed: bigint, partition: number): () => number {
  const next = well(javaLong(seed, partition));
  const least = Math.exp(-mean);
  return () => {
    let count = 0;
    for (let product = next(); product >= least; product *= next()) count++;
    return count;
  };
}
