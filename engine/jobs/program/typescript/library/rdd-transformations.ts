// The methods that make one RDD from others, whatever their records are.
import type { Partition } from '../../protocol.ts';
import type { Call } from './calls.ts';
import { ProgramError, shown } from './link.ts';
import { RddActions, startsOf } from './rdd-actions.ts';
import { callback, RddCore, whole } from './rdd-core.ts';
import type { RDD } from './rdd.ts';

/** @internal */
export function rddOf<T>(other: RDD<T>): RDD<T> {
  if (other instanceof RddCore) return other;
  throw new ProgramError(`This method takes an RDD, and was given ${shown(other)}.`);
}

/** @internal */
export function fractionOf(fraction: number, withReplacement: boolean): number {
  if (fraction >= 0 && fraction <= (withReplacement ? Number.MAX_VALUE : 1)) return fraction;
  throw new ProgramError(`A fraction lies between 0 and 1, and is not ${shown(fraction)}.`);
}

const partitionsOf = (rdd: RddCore<unknown>): Partition[] =>
  Array.from({ length: rdd.getNumPartitions() }, (_, i) => [rdd.id, i]);

export abstract class RddTransformations<T> extends RddActions<T> {
  /** One record for each record. */
  map<const U>(f: (record: T) => U): RDD<U> {
    return this.narrow('map', [['each', 'map', callback(f)]]);
  }

  /** Any number of records for each record. */
  flatMap<const U>(f: (record: T) => Iterable<U>): RDD<U> {
    return this.narrow('flatMap', [['each', 'flatMap', callback(f)]]);
  }

  /** The records that pass a test. */
  filter<U extends T>(f: (record: T) => record is U): RDD<U>;
  filter(f: (record: T) => unknown): RDD<T>;
  filter(f: unknown): RDD<T> {
    return this.narrow('filter', [['each', 'filter', callback(f)]], { keepsKeys: true });
  }

  /** Makes each record the value of a pair, under the key that a function gives it. */
  keyBy<K>(f: (record: T) => K): RDD<[K, T]> {
    return this.narrow('keyBy', [['each', 'keyBy', callback(f)]]);
  }

  /** Makes new records from all those of a partition at once. */
  mapPartitions<const U>(
    f: (records: IterableIterator<T>) => Iterable<U>,
    preservesPartitioning = false,
  ): RDD<U> {
    const calls: Call[] = [['partitions', callback(f), false]];
    return this.narrow('mapPartitions', calls, { keepsKeys: preservesPartitioning });
  }

  /** As mapPartitions, and the function is also given the partition's number. */
  mapPartitionsWithIndex<const U>(
    f: (index: number, records: IterableIterator<T>) => Iterable<U>,
    preservesPartitioning = false,
  ): RDD<U> {
    const calls: Call[] = [['partitions', callback(f), true]];
    return this.narrow('mapPartitionsWithIndex', calls, { keepsKeys: preservesPartitioning });
  }

  /** Each partition as one array. */
  glom(): RDD<T[]> {
    return this.narrow('glom', [['glom']]);
  }

  /** The partitions of this, and then of the others. */
  union<U = T>(...others: RDD<U>[]): RDD<T | U> {
    const reads = [this, ...others.map(rddOf)].flatMap(partitionsOf).map((one) => [one]);
    return this.narrow('union', [['concat']], { others, reads });
  }

  /** Pairs each record with each of another RDD. */
  cartesian<U>(other: RDD<U>): RDD<[T, U]> {
    const rights = partitionsOf(rddOf(other));
    const reads = partitionsOf(this).flatMap((left) => rights.map((right) => [left, right]));
    return this.narrow('cartesian', [['cartesian']], { others: [other], reads });
  }

  /** Both need as many partitions, and as many records in each. */
  zip<U>(other: RDD<U>): RDD<[T, U]> {
    return this.zipped('zip', other, ['zip']);
  }

  zipPartitions<U, const V>(
    other: RDD<U>,
    f: (own: IterableIterator<T>, others: IterableIterator<U>) => Iterable<V>,
  ): RDD<V> {
    return this.zipped('zipPartitions', other, ['partitions', callback(f), false]);
  }

  /** Numbers the records in their order, which takes a job to count them. */
  zipWithIndex(): RDD<[T, number]> {
    const numbered: RDD<[T, number]> = this.narrow('zipWithIndex', () => {
      const partitions = [...Array(Math.max(0, this.getNumPartitions() - 1)).keys()];
      const how = { partitions, line: numbered.line };
      const counts =
        partitions.length > 0 ? this.run<number>('zipWithIndex', [['count']], how) : [];
      return [['numbered', startsOf(counts), 1]];
    });
    return numbered;
  }

  /** Pairs each record with a number of its own, with no job to count them first. */
  zipWithUniqueId(): RDD<[T, number]> {
    const count = this.getNumPartitions();
    return this.narrow('zipWithUniqueId', [['numbered', [...Array(count).keys()], count]]);
  }

  /** Joins neighbouring partitions. Only with `shuffle` can there be more than before. */
  coalesce(numPartitions: number, shuffle = false): RDD<T> {
    if (shuffle) return this.repartition(numPartitions);
    const all = partitionsOf(this);
    const length = Math.min(all.length, whole(numPartitions, 1, 'The number of partitions'));
    const edge = (i: number) => Math.floor((i * all.length) / length);
    const reads = Array.from({ length }, (_, i) => all.slice(edge(i), edge(i + 1)));
    return this.narrow('coalesce', [['concat']], { reads });
  }

  /** Shuffles the records into so many partitions. */
  repartition(numPartitions: number): RDD<T> {
    const dealt = this.shuffle('repartition', { kind: 'even', partitions: numPartitions });
    return dealt.narrow('repartition', []);
  }

  /** About `fraction` of the records. Without a seed, a program still draws the same in every run. */
  sample(withReplacement: boolean, fraction: number, seed = this.driver.newId()): RDD<T> {
    const share = fractionOf(fraction, withReplacement);
    const call: Call = withReplacement
      ? ['sampleWithReplacement', seed, share]
      : ['sample', seed, 0, share];
    return this.narrow('sample', [call], { keepsKeys: true });
  }

  /** Every record goes to just one of the RDDs. */
  randomSplit(weights: number[], seed = this.driver.newId()): RDD<T>[] {
    const edges = startsOf(weights.map((weight) => [weight]));
    const all = edges.at(-1)!;
    if (!(all > 0) || weights.some((weight) => !(weight >= 0)))
      throw new ProgramError('The weights must be numbers from 0, and not all 0.');
    return weights.map((_, i) =>
      this.narrow('randomSplit', [['sample', seed, edges[i]! / all, edges[i + 1]! / all]]),
    );
  }

  private zipped<U, V>(name: string, other: RDD<U>, call: Call): RDD<V> {
    const [own, others] = [this, rddOf(other)].map((rdd) => rdd.getNumPartitions());
    if (own === others) return this.narrow(name, [call], { others: [other] });
    throw new ProgramError(
      `${name} needs as many partitions on both sides, not ${own} and ${others}.`,
    );
  }
}
