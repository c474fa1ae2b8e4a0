import { ProgramError, shown } from './link.ts';

/** What `stats` gives. The variance and the deviation are the population's. */
export interface Stats {
  count: number;
  sum: number;
  mean: number;
  min: number;
  max: number;
  variance: number;
  stdev: number;
  sampleVariance: number;
  sampleStdev: number;
}

export interface Moments extends Pick<Stats, 'count' | 'sum' | 'mean' | 'min' | 'max'> {
  /** The squared distances from the mean, summed. */
  squares: number;
}

export const noMoments = (): Moments => ({
  count: 0,
  sum: 0,
  mean: 0,
  squares: 0,
  min: Infinity,
  max: -Infinity,
});

export function numberOf(record: unknown): number {
  if (typeof record === 'number') return record;
  throw new ProgramError(`Each record has to be a number, but one is ${shown(record)}.`);
}

export function addMoments(total: Moments, more: Moments): Moments {
  if (more.count === 0) return total;
  const distance = more.mean - total.mean;
  const share = more.count / (total.count + more.count);
  total.squares += more.squares + distance * distance * total.count * share;
  total.mean += distance * share;
  total.count += more.count;
  total.sum += more.sum;
  total.min = Math.min(total.min, more.min);
  total.max = Math.max(total.max, more.max);
  return total;
}

export function momentsOf(records: unknown[]): Moments {
  const moments = { ...noMoments(), count: records.length };
  const numbers = records.map(numberOf);
  for (const number of numbers) {
    moments.sum += number;
    moments.min = Math.min(moments.min, number);
    moments.max = Math.max(moments.max, number);
  }
  moments.mean = moments.sum / numbers.length;
  for (const number of numbers) moments.squares += (number - moments.mean) ** 2;
  return moments;
}

export function statsOf({ count, sum, min, max, squares }: Moments): Stats {
  const variance = squares / count;
  const sampleVariance = count > 1 ? squares / (count - 1) : NaN;
  const [stdev, sampleStdev] = [Math.sqrt(variance), Math.sqrt(sampleVariance)];
  const mean = sum / count;
  const stats = { count, sum, mean, min, max, variance, stdev, sampleVariance, sampleStdev };
  const text = `(count: ${count}, mean: ${mean}, stdev: ${stdev}, max: ${max}, min: ${min})`;
  return Object.defineProperty(stats, 'toString', { value: () => text });
}
