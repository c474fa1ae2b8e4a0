/** Uniform numbers in [0, 1), the same wherever and however often a partition is computed. */
export function randomOf(seed: number, stream: number): () => number {
  const mix = (bits: number) => {
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return bits ^ (bits >>> 16);
  };
  const key = mix(mix(seed | 0) + mix(~(seed / 2 ** 32)) + Math.imul(stream + 1, 0x632be5ab));
  let count = 0;
  return () => (mix(mix(++count) ^ key) >>> 0) / 2 ** 32;
}

/** How often a record is drawn with replacement, if `mean` times on average. */
export function poisson(random: () => number, mean: number): number {
  let count = 0;
  for (let time = -Math.log(1 - random()); time < mean; time -= Math.log(1 - random())) count++;
  return count;
}
