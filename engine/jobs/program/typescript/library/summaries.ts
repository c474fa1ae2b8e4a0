// What actions make of a partition, for the driver.
import { orderOf, sortByKeys } from './keys.ts';
import type { Inputs } from './operations.ts';
import { piped, type Fn } from './pipe.ts';
import { randomOf } from './random.ts';
import { batched, pairOf, partitionOf, unbatched, type Batch, type Pair } from './records.ts';
import type { Scope } from './scope.ts';
import { addMoments, momentsOf, noMoments, numberOf } from './stats.ts';

const LEAST_SORTED = 1024;

/** The `count` pairs whose keys come first. Ties keep their order. */
export function firstPairs(pairs: Pair[], count: number, ascending: boolean): Pair[] {
  return sortByKeys(pairs, ascending).slice(0, count);
}

function textOf(record: unknown): string {
  if (typeof record !== 'object' || record === null) return String(record);
  if (Array.isArray(record)) return `(${record.map(textOf).join(',')})`;
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- Only where it has its own.
  const own = record instanceof Date || !('toString' in record) ? '' : String(record);
  return own === '' || own.startsWith('[object ') ? jsonOf(record) : own;
}

function jsonOf(record: unknown): string {
  return JSON.stringify(record, (_, value: unknown) => {
    if (value instanceof Map) return Object.fromEntries(value) as unknown;
    if (value instanceof Set || ArrayBuffer.isView(value)) return Array.from(value as Set<unknown>);
    if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
    if (typeof value !== 'bigint') return value;
    return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  });
}

/** An array's items are named as Spark names a tuple's. */
function rowOf(record: unknown): unknown {
  if (Array.isArray(record))
    return Object.fromEntries(record.map((item, i) => [`_${i + 1}`, item]));
  const isRow = typeof record === 'object' && record !== null && !(record instanceof Date);
  return isRow && !(record instanceof Set) ? record : { value: record ?? null };
}

export const SUMMARIES = {
  *count([input]: Inputs) {
    let count = 0;
    for (const batch of input) count += batch.length;
    yield [count];
  },
  *take([input]: Inputs, _: Scope, count: number) {
    for (const batch of input) {
      yield batch.slice(0, count);
      if ((count -= batch.length) <= 0) return;
    }
  },
  *pick([input]: Inputs, { partition }: Scope, places: number[][]) {
    const wanted = new Set(places[partition]);
    let at = 0;
    for (const batch of input) yield batch.filter(() => wanted.has(at++));
  },
  /** Without a zero, an empty partition gives nothing. */
  *fold([input]: Inputs, _: Scope, f: Fn, ...zero: [unknown?]) {
    let [total] = zero;
    let hasTotal = zero.length > 0;
    for (const batch of input) {
      let i = 0;
      if (!hasTotal && batch.length > 0) [total, hasTotal] = [batch[i++], true];
      for (; i < batch.length; i++) total = f(total, batch[i]);
    }
    if (hasTotal) yield [total];
  },
  foreach: ([input]: Inputs, scope: Scope, f: Fn) =>
    piped(input, scope, 'filter', (record) => void f(record)),
  foreachPartition([input]: Inputs, _: Scope, f: Fn) {
    f(partitionOf(input));
    return [];
  },
  /** Gives pairs of a key and its record. */
  *ordered([input]: Inputs, _: Scope, count: number, ascending: boolean, key?: Fn) {
    const order = orderOf(ascending);
    let best: Pair[] = [];
    let last: Pair | undefined;
    for (const batch of input) {
      for (const record of batch) {
        const own = key ? key(record) : record;
        if (!last || order(own, last[0]) < 0) best.push([own, record]);
      }
      if (best.length < Math.max(2 * count, LEAST_SORTED)) continue;
      best = firstPairs(best, count, ascending);
      last = best.at(-1);
    }
    yield* batched(firstPairs(best, count, ascending));
  },
  *sum([input]: Inputs) {
    let sum = 0;
    for (const batch of input) for (let i = 0; i < batch.length; i++) sum += numberOf(batch[i]);
    yield [sum];
  },
  *moments([input]: Inputs) {
    const moments = noMoments();
    for (const batch of input) addMoments(moments, momentsOf(batch));
    yield [moments];
  },
  /** The last bucket includes its upper edge. */
  *histogram([input]: Inputs, _: Scope, edges: number[]) {
    const counts = edges.slice(1).map(() => 0);
    for (const record of unbatched(input)) {
      const number = numberOf(record);
      if (number >= edges[0]! && number <= edges.at(-1)!)
        counts[
          Math.min(
            counts.length,
            countBelow(edges, (edge) => edge <= number),
          ) - 1
        ]!++;
    }
    yield [counts];
  },
  /** Gives one `[count, keys]`: the partition's size, and an even sample of its keys. */
  *sampleKeys([input]: Inputs, { partition }: Scope, size: number) {
    const random = randomOf(0, partition);
    const keys: Batch = [];
    let count = 0;
    for (const record of unbatched(input)) {
      const place = count++ < size ? count - 1 : Math.floor(random() * count);
      if (place < size) keys[place] = pairOf(record)[0];
    }
    yield [[count, keys]];
  },
  asText: ([input]: Inputs, scope: Scope) => piped(input, scope, 'map', textOf),
  asJson: ([input]: Inputs, scope: Scope) =>
    piped(input, scope, 'map', (record) => jsonOf(rowOf(record))),
};

/** How many of a sorted list's first items pass a test that the later ones fail. */
export function countBelow<T>(sorted: T[], isBelow: (item: T) => boolean): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isBelow(sorted[middle]!)) low = middle + 1;
    else high = middle;
  }
  return low;
}
