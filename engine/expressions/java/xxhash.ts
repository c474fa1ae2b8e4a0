// XXH64. Words are bigints, which V8 keeps in registers for as long as each step is cut to 64 bits.
const P1 = 0x9e3779b185ebca87n;
const P2 = 0xc2b2ae3d27d4eb4fn;
const P3 = 0x165667b19e3779f9n;
const P4 = 0x85ebca77c2b2ae63n;
const P5 = 0x27d4eb2f165667c5n;
const STRIPE = 32;

const word = (value: bigint) => BigInt.asUintN(64, value);
const rotate = (value: bigint, bits: bigint) => word(value << bits) | (value >> (64n - bits));
const round = (sum: bigint, lane: bigint) => word(rotate(word(sum + word(lane * P2)), 31n) * P1);

function stripes(bytes: Buffer, seed: bigint): bigint {
  const sums = [seed + P1 + P2, seed + P2, seed, seed - P1].map(word);
  for (let at = 0; at + STRIPE <= bytes.length; at += STRIPE)
    for (let lane = 0; lane < 4; lane++)
      sums[lane] = round(sums[lane]!, bytes.readBigUInt64LE(at + lane * 8));
  const joined = [1n, 7n, 12n, 18n].reduce(
    (sum, bits, lane) => word(sum + rotate(sums[lane]!, bits)),
    0n,
  );
  return sums.reduce((hash, sum) => word((hash ^ round(0n, sum)) * P1 + P4), joined);
}

/** The seed and the result have no sign. */
export function xxhash64(bytes: Buffer, seed: bigint): bigint {
  const { length } = bytes;
  let hash = word((length >= STRIPE ? stripes(bytes, seed) : seed + P5) + BigInt(length));
  let at = length - (length % STRIPE);
  for (; at + 8 <= length; at += 8)
    hash = word(word(rotate(hash ^ round(0n, bytes.readBigUInt64LE(at)), 27n) * P1) + P4);
  for (; at + 4 <= length; at += 4)
    hash = word(word(rotate(hash ^ word(BigInt(bytes.readUInt32LE(at)) * P1), 23n) * P2) + P3);
  for (; at < length; at++) hash = word(rotate(hash ^ word(BigInt(bytes[at]!) * P5), 11n) * P1);
  hash = word((hash ^ (hash >> 33n)) * P2);
  hash = word((hash ^ (hash >> 29n)) * P3);
  return hash ^ (hash >> 32n);
}
