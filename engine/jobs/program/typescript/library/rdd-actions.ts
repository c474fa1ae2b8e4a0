// The methods that run a job. Partitions' results are put together in their order.
import type { Call } from './calls.ts';
import { ProgramError } from './link.ts';
import { randomOf } from './random.ts';
import { callback, RddCore, whole } from './rdd-core.ts';
import type { Pair } from './records.ts';
import { addMoments, noMoments, statsOf, type Moments, type Stats } from './stats.ts';
import { countBelow, firstPairs } from './summaries.ts';
import { mapOf } from './value-map.ts';

/** How many times more partitions each further job of a `take` looks at. */
const TAKE_GROWTH = 4;

const total = (numbers: number[]) => numbers.reduce((sum, number) => sum + number, 0);

/** @internal Where each partition's records start, and then how many there are in all. */
export function startsOf(counts: number[][]): number[] {
  const starts = [0];
  for (const [count] of counts) starts.push(starts.at(-1)! + count!);
  return starts;
}

export abstract class RddActions<T> extends RddCore<T> {
  /** Brings all records to the driver. */
  collect(): T[] {
    return this.run<T>('collect', []).flat();
  }

  /** Brings the driver one partition at a time. */
  *toLocalIterator(): Generator<T> {
    for (let i = 0; i < this.getNumPartitions(); i++)
      yield* this.run<T>('toLocalIterator', [], { partitions: [i] })[0]!;
  }

  /** Counts the records. */
  count(): number {
    return total(this.run<number>('count', [['count']]).flat());
  }

  /** The first records, from as few partitions as it needs. */
  take(count: number): T[] {
    return this.firstRecords('take', whole(count, 0, 'The count'));
  }

  /** The first record. */
  first(): T {
    return onlyOf('first', this.firstRecords('first', 1));
  }

  /** Whether it has no records. */
  isEmpty(): boolean {
    return this.firstRecords('isEmpty', 1).length === 0;
  }

  /** The records with the least keys, the least first. */
  takeOrdered(count: number, key?: (record: T) => unknown): T[] {
    return this.ordered('takeOrdered', count, true, key);
  }

  /** The records with the greatest keys, the greatest first. */
  top(count: number, key?: (record: T) => unknown): T[] {
    return this.ordered('top', count, false, key);
  }

  /** The least record. */
  min(key?: (record: T) => unknown): T {
    return onlyOf('min', this.ordered('min', 1, true, key));
  }

  /** The greatest record. */
  max(key?: (record: T) => unknown): T {
    return onlyOf('max', this.ordered('max', 1, false, key));
  }

  /** Exactly `count` records, if there are so many, in a random order. */
  takeSample(withReplacement: boolean, count: number, seed = this.driver.newId()): T[] {
    const starts = startsOf(this.run('takeSample', [['count']]));
    const size = starts.pop()!;
    const wanted = Math.min(whole(count, 0, 'The count'), withReplacement && size ? count : size);
    const random = randomOf(seed, 0);
    // A shuffle of all positions, of which only the swaps are stored.
    const moved = new Map<number, number>();
    const drawn = Array.from({ length: wanted }, (_, i) => {
      if (withReplacement) return Math.floor(random() * size);
      const place = i + Math.floor(random() * (size - i));
      const position = moved.get(place) ?? place;
      moved.set(place, moved.get(i) ?? i);
      return position;
    });
    const sorted = [...new Set(drawn)].sort((a, b) => a - b);
    const places = starts.map((): number[] => []);
    for (const position of sorted) {
      const partition = countBelow(starts, (start) => start <= position) - 1;
      places[partition]!.push(position - starts[partition]!);
    }
    const records = this.run<T>('takeSample', [['pick', places]]).flat();
    return drawn.map((position) => records[countBelow(sorted, (one) => one < position)]!);
  }

  /** Merges all records into one, two at a time. */
  reduce(f: (a: T, b: T) => T): T {
    const totals = this.run<T>('reduce', [['fold', callback(f)]]).flat();
    return totals.slice(1).reduce((a, b) => f(a, b), onlyOf('reduce', totals));
  }

  /** `zero` starts each partition, and the driver's total. */
  fold(zero: T, f: (a: T, b: T) => T): T {
    return this.folded('fold', zero, f, f);
  }

  /** Adds each partition's records to a zero value, and then merges those totals. */
  aggregate<U>(zero: U, add: (total: U, record: T) => U, merge: (a: U, b: U) => U): U {
    return this.folded('aggregate', zero, add, merge);
  }

  treeReduce(f: (a: T, b: T) => T): T {
    return this.reduce(f);
  }

  treeAggregate<U>(zero: U, add: (total: U, record: T) => U, merge: (a: U, b: U) => U): U {
    return this.folded('treeAggregate', zero, add, merge);
  }

  /** Calls a function on each record, on the workers. */
  foreach(f: (record: T) => unknown): void {
    this.run('foreach', [['foreach', callback(f)]]);
  }

  /** Calls a function on each partition, on the workers. */
  foreachPartition(f: (records: IterableIterator<T>) => unknown): void {
    this.run('foreachPartition', [['foreachPartition', callback(f)]]);
  }

  /** How often each record occurs. */
  countByValue(): Map<T, number> {
    return this.counted('countByValue', [['each', 'asKey']]);
  }

  /** Adds up the numbers. */
  sum(this: RddActions<number>): number {
    return total(this.run<number>('sum', [['sum']]).flat());
  }

  /** The count, mean, spread and range of the numbers, in one job. */
  stats(this: RddActions<number>): Stats {
    return this.statistics('stats');
  }

  /** The mean of the numbers. */
  mean(this: RddActions<number>): number {
    return this.statistics('mean').mean;
  }

  /** The variance of the numbers, as a whole population. */
  variance(this: RddActions<number>): number {
    return this.statistics('variance').variance;
  }

  /** The standard deviation of the numbers, as a whole population. */
  stdev(this: RddActions<number>): number {
    return this.statistics('stdev').stdev;
  }

  /** The variance of the numbers, as a sample. */
  sampleVariance(this: RddActions<number>): number {
    return this.statistics('sampleVariance').sampleVariance;
  }

  /** The standard deviation of the numbers, as a sample. */
  sampleStdev(this: RddActions<number>): number {
    return this.statistics('sampleStdev').sampleStdev;
  }

  /** Takes a number of equal buckets, or their edges. The last bucket includes its upper edge. */
  histogram(this: RddActions<number>, buckets: number | number[]): [number[], number[]] {
    const edges = Array.isArray(buckets)
      ? buckets
      : evenEdges(this.statistics('histogram'), buckets);
    if (edges.length < 2 || edges.some((edge, i) => !(edge >= (edges[i - 1] ?? edge))))
      throw new ProgramError('A histogram needs two or more edges, in ascending order.');
    const counts = this.run<number[]>('histogram', [['histogram', edges]]).flat();
    return [edges, edges.slice(1).map((_, i) => total(counts.map((one) => one[i]!)))];
  }

  /** Writes a new folder, with a file of lines for each partition. A pair is written `(key,value)`. */
  saveAsTextFile(path: string, { gzip = false } = {}): void {
    const output = { kind: 'folder', path: String(path), gzip } as const;
    this.run('saveAsTextFile', [['asText']], { output });
  }

  /** Computes the records, and makes them a table for `sc.sql`, with a column for each property. */
  createOrReplaceTempView(name: string): void {
    const output = { kind: 'objects', name: String(name) } as const;
    this.run('createOrReplaceTempView', [['asJson']], { output });
  }

  /** Makes the records the run's result, as returning the RDD from `main` does. */
  saveAsResult(): void {
    const name = `rdd ${this.id}`;
    this.run('saveAsResult', [['asJson']], { output: { kind: 'objects', name } });
    this.driver.ask({ op: 'result', sql: `SELECT * FROM \`${name}\`` });
  }

  /** @internal Counts the keys of the pairs that `calls` make. */
  counted<K>(name: string, calls: Call[]): Map<K, number> {
    const pairs = this.run<[K, number]>(name, [...calls, ['combinePartly', { kind: 'count' }]]);
    return mapOf(pairs.flat(), (a, b) => a + b);
  }

  private firstRecords(name: string, count: number): T[] {
    let records: T[] = [];
    const all = this.getNumPartitions();
    for (let next = 0; next < all && records.length < count;) {
      const length = Math.min(all - next, Math.max(1, next * TAKE_GROWTH));
      const partitions = Array.from({ length }, () => next++);
      const more = this.run<T>(name, [['take', count - records.length]], { partitions });
      records = records.concat(more.flat());
    }
    return records.slice(0, count);
  }

  private ordered(name: string, count: number, ascending: boolean, key: unknown): T[] {
    if (whole(count, 0, 'The count') === 0) return [];
    const keyOf = key === undefined ? undefined : callback(key);
    const pairs = this.run<Pair>(name, [['ordered', count, ascending, keyOf]]).flat();
    return firstPairs(pairs, count, ascending).map(([, record]) => record as T);
  }

  private folded<U>(name: string, zero: U, add: unknown, merge: (a: U, b: U) => U): U {
    callback(merge);
    const totals = this.run<U>(name, [['fold', callback(add), zero]]).flat();
    return totals.reduce((a, b) => merge(a, b), this.driver.packer.copier(zero)());
  }

  private statistics(name: string): Stats {
    return statsOf(
      this.run<Moments>(name, [['moments']])
        .flat()
        .reduce(addMoments, noMoments()),
    );
  }
}

function onlyOf<T>(name: string, records: T[]): T {
  if (records.length > 0) return records[0]!;
  throw new ProgramError(`${name} needs a record, and the RDD is empty.`);
}

function evenEdges({ min, max }: Stats, buckets: number): number[] {
  if (!Number.isFinite(max - min))
    throw new ProgramError('Equal buckets need at least one number, and all of them finite.');
  const count = min === max ? 1 : whole(buckets, 1, 'The number of buckets');
  return [...Array.from({ length: count }, (_, i) => min + ((max - min) * i) / count), max];
}
