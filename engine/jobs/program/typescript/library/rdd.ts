// The methods that go by key. One that needs a key's pairs together shuffles them, unless they already are.
import { dealerOf, type Call, type Partitioner } from './calls.ts';
import type { JoinKind } from './join.ts';
import { keyText } from './keys.ts';
import { ProgramError } from './link.ts';
import type { Combiner } from './operations.ts';
import { boundsOf, sampleSize, type KeySample } from './range-bounds.ts';
import { callback, type Origin, type RddCore } from './rdd-core.ts';
import { fractionOf, rddOf, RddTransformations } from './rdd-transformations.ts';
import { pairOf } from './records.ts';
import { mapOf } from './value-map.ts';

/** An RDD of `[key, value]` arrays. Keys compare by value. */
export type PairRDD<K, V> = RDD<readonly [K, V]>;

/** One function may deal differently in two calls, as its variables may have changed between them. */
function isSame(a: Partitioner | undefined, b: Partitioner): boolean {
  if (a?.kind !== 'hash' || b.kind !== 'hash') return false;
  return a.f || b.f ? a === b : a.partitions === b.partitions;
}

/** Records in partitions, and how to compute them. Methods that give an RDD are lazy; the others run a job. */
export class RDD<out T> extends RddTransformations<T> {
  /** The key of each pair. */
  keys<K, V>(this: PairRDD<K, V>): RDD<K> {
    return this.narrow('keys', [['each', 'keys']]);
  }

  /** The value of each pair. */
  values<K, V>(this: PairRDD<K, V>): RDD<V> {
    return this.narrow('values', [['each', 'values']]);
  }

  /** Changes each pair's value, and keeps its key and its partition. */
  mapValues<K, V, U>(this: PairRDD<K, V>, f: (value: V) => U): RDD<[K, U]> {
    return this.narrow('mapValues', [['each', 'mapValues', callback(f)]], { keepsKeys: true });
  }

  /** Any number of values for each pair, under the same key. */
  flatMapValues<K, V, U>(this: PairRDD<K, V>, f: (value: V) => Iterable<U>): RDD<[K, U]> {
    return this.narrow('flatMapValues', [['each', 'flatMapValues', callback(f)]], {
      keepsKeys: true,
    });
  }

  /** `partitionOf` gives a key a whole number, whose remainder is its partition. */
  partitionBy<K, V>(
    this: PairRDD<K, V>,
    numPartitions: number,
    partitionOf?: (key: K) => number,
  ): RDD<[K, V]> {
    const f = partitionOf && callback(partitionOf);
    return this.partitioned('partitionBy', { kind: 'hash', partitions: numPartitions, f }).narrow(
      'partitionBy',
      [],
      { keepsKeys: true },
    );
  }

  /** Merges each key's values, two at a time, both before the shuffle and after it. */
  reduceByKey<K, V>(
    this: PairRDD<K, V>,
    f: (a: Widen<V>, b: Widen<V>) => Widen<V>,
    numPartitions?: number,
  ): RDD<[K, Widen<V>]> {
    return this.combined('reduceByKey', { kind: 'reduce', merge: callback(f) }, numPartitions);
  }

  /** Each key starts from a copy of `zero`, in each partition that has it. */
  foldByKey<K, V>(
    this: PairRDD<K, V>,
    zero: Widen<V>,
    f: (a: Widen<V>, b: Widen<V>) => Widen<V>,
    numPartitions?: number,
  ): RDD<[K, Widen<V>]> {
    const add = callback(f);
    return this.combined('foldByKey', { kind: 'fold', zero, add, merge: add }, numPartitions);
  }

  /** Adds each key's values to a zero value in each partition, and then merges those totals. */
  aggregateByKey<K, V, U>(
    this: PairRDD<K, V>,
    zero: U,
    add: (total: U, value: V) => U,
    merge: (a: U, b: U) => U,
    numPartitions?: number,
  ): RDD<[K, U]> {
    const combiner = { kind: 'fold', zero, add: callback(add), merge: callback(merge) } as const;
    return this.combined('aggregateByKey', combiner, numPartitions);
  }

  /** As aggregateByKey, but a total starts from the key's first value. */
  combineByKey<K, V, U>(
    this: PairRDD<K, V>,
    create: (value: V) => U,
    add: (total: U, value: V) => U,
    merge: (a: U, b: U) => U,
    numPartitions?: number,
  ): RDD<[K, U]> {
    const functions = { create: callback(create), add: callback(add), merge: callback(merge) };
    return this.combined('combineByKey', { kind: 'create', ...functions }, numPartitions);
  }

  /** One key's values have to fit in memory. */
  groupByKey<K, V>(this: PairRDD<K, V>, numPartitions?: number): RDD<[K, V[]]> {
    return this.together('groupByKey', [], ['group'], numPartitions);
  }

  /** Gathers the records for which a function gives the same key. */
  groupBy<K>(f: (record: T) => K, numPartitions?: number): RDD<[K, T[]]> {
    return this.keyed(f).together('groupBy', [], ['group'], numPartitions);
  }

  /** For each key, an array of its values in each RDD. */
  cogroup<K, V, W>(
    this: PairRDD<K, V>,
    other: PairRDD<K, W>,
    numPartitions?: number,
  ): RDD<[K, [V[], W[]]]>;
  cogroup<K, V, W, X>(
    this: PairRDD<K, V>,
    second: PairRDD<K, W>,
    third: PairRDD<K, X>,
    numPartitions?: number,
  ): RDD<[K, [V[], W[], X[]]]>;
  cogroup(...given: (RDD<unknown> | number | undefined)[]): RDD<unknown> {
    const partitions = given.find((one) => typeof one === 'number');
    const others = given.filter((one) => one !== undefined && one !== partitions) as RDD<unknown>[];
    return this.together('cogroup', others, ['cogroup'], partitions);
  }

  groupWith<K>(this: PairRDD<K, unknown>, ...others: PairRDD<K, unknown>[]): RDD<[K, unknown[][]]> {
    return this.together('groupWith', others, ['cogroup']);
  }

  /** For each key in both RDDs, every pairing of its values. */
  join<K, V, W>(
    this: PairRDD<K, V>,
    other: PairRDD<K, W>,
    numPartitions?: number,
  ): RDD<[K, [V, W]]> {
    return this.joined('join', other, 'inner', numPartitions);
  }

  /** A join that also keeps the keys that only this RDD has. */
  leftOuterJoin<K, V, W>(
    this: PairRDD<K, V>,
    other: PairRDD<K, W>,
    numPartitions?: number,
  ): RDD<[K, [V, W | null]]> {
    return this.joined('leftOuterJoin', other, 'left', numPartitions);
  }

  /** A join that also keeps the keys that only the other RDD has. */
  rightOuterJoin<K, V, W>(
    this: PairRDD<K, V>,
    other: PairRDD<K, W>,
    numPartitions?: number,
  ): RDD<[K, [V | null, W]]> {
    return this.joined('rightOuterJoin', other, 'right', numPartitions);
  }

  /** A join that keeps the keys of both RDDs. */
  fullOuterJoin<K, V, W>(
    this: PairRDD<K, V>,
    other: PairRDD<K, W>,
    numPartitions?: number,
  ): RDD<[K, [V | null, W | null]]> {
    return this.joined('fullOuterJoin', other, 'full', numPartitions);
  }

  /** The pairs whose key the other RDD lacks. */
  subtractByKey<K, V>(
    this: PairRDD<K, V>,
    other: PairRDD<K, unknown>,
    numPartitions?: number,
  ): RDD<[K, V]> {
    return this.joined('subtractByKey', other, 'anti', numPartitions);
  }

  /** Each record once. */
  distinct(numPartitions?: number): RDD<T> {
    const pairs = this.keyed().combined('distinct', { kind: 'first' }, numPartitions);
    return pairs.narrow(undefined, [['each', 'keys']]);
  }

  /** The records that the other lacks, each as often as before. */
  subtract(other: RDD<T>, numPartitions = this.getNumPartitions() || undefined): RDD<T> {
    const pairs = this.keyed().joined('subtract', rddOf(other).keyed(), 'anti', numPartitions);
    return pairs.narrow(undefined, [['each', 'keys']]);
  }

  /** The records that both have, each once. */
  intersection(other: RDD<T>, numPartitions?: number): RDD<T> {
    const others = [rddOf(other).keyed()];
    const keys = this.keyed().together('intersection', others, ['sharedKeys'], numPartitions);
    return keys.narrow(undefined, []);
  }

  /** The sort is stable. With several partitions, it takes a job to sample the keys. */
  sortByKey<K, V>(this: PairRDD<K, V>, ascending = true, numPartitions?: number): RDD<[K, V]> {
    return this.sorted('sortByKey', ascending, numPartitions);
  }

  /** Sorts all records by the key that a function gives them. */
  sortBy(f: (record: T) => unknown, ascending = true, numPartitions?: number): RDD<T> {
    return this.keyed(f)
      .sorted('sortBy', ascending, numPartitions)
      .narrow(undefined, [['each', 'values']]);
  }

  repartitionAndSortWithinPartitions<K, V>(
    this: PairRDD<K, V>,
    numPartitions: number,
    partitionOf?: (key: K) => number,
    ascending = true,
  ): RDD<[K, V]> {
    const name = 'repartitionAndSortWithinPartitions';
    const f = partitionOf && callback(partitionOf);
    const dealt = this.partitioned(name, { kind: 'hash', partitions: numPartitions, f });
    return dealt.narrow(name, [['sort', ascending]], { keepsKeys: true });
  }

  sampleByKey<K, V>(
    this: PairRDD<K, V>,
    withReplacement: boolean,
    fractions: Map<K, number> | Record<string, number>,
    seed = this.driver.newId(),
  ): RDD<[K, V]> {
    const given = fractions instanceof Map ? [...fractions] : Object.entries(fractions);
    const shares = new Map(
      given.map(([key, share]) => [keyText(key), fractionOf(share, withReplacement)]),
    );
    return this.narrow('sampleByKey', [['sampleByKey', seed, shares, withReplacement]], {
      keepsKeys: true,
    });
  }

  /** Of a key that comes more than once, the last value. */
  collectAsMap<K, V>(this: PairRDD<K, V>): Map<K, V> {
    return mapOf(this.run('collectAsMap', []).flat().map(pairOf) as [K, V][], (_, later) => later);
  }

  /** As reduceByKey, and brings the totals to the driver. */
  reduceByKeyLocally<K, V>(this: PairRDD<K, V>, f: (a: V, b: V) => V): Map<K, V> {
    const calls: Call[] = [['combinePartly', { kind: 'reduce', merge: callback(f) }]];
    return mapOf(this.run<[K, V]>('reduceByKeyLocally', calls).flat(), f);
  }

  /** How many pairs each key has. */
  countByKey<K, V>(this: PairRDD<K, V>): Map<K, number> {
    return this.counted('countByKey', []);
  }

  /** The values of one key. */
  lookup<K, V>(this: PairRDD<K, V>, key: K): V[] {
    const { partitioner } = this.origin;
    const partitions = partitioner && [dealerOf(partitioner, 0)([key, null])];
    const calls: Call[] = [
      ['withKey', key],
      ['each', 'values'],
    ];
    return this.run<V>('lookup', calls, { partitions }).flat();
  }

  /** @internal */
  protected make<U>(origin: Origin): RDD<U> {
    return new RDD(this.driver, origin);
  }

  /** Without a function, each record is a key with no value. */
  private keyed(...f: [unknown?]): RDD<unknown> {
    return this.narrow(undefined, [
      f.length > 0 ? ['each', 'keyBy', callback(f[0])] : ['each', 'asKey'],
    ]);
  }

  /** One that some of the RDDs already have, if the count allows. */
  private partitionerFor(others: RddCore<unknown>[], wanted?: number): Partitioner {
    const all = [this, ...others];
    const known = all.flatMap(({ origin }) => origin.partitioner ?? []);
    const [own] = known
      .filter(({ partitions }) => partitions === (wanted ?? partitions))
      .sort((a, b) => b.partitions - a.partitions);
    const most = () => Math.max(1, ...all.map((rdd) => rdd.getNumPartitions()));
    return own ?? { kind: 'hash', partitions: wanted ?? this.driver.start.reducers ?? most() };
  }

  private partitioned(name: string, to: Partitioner): RDD<unknown> {
    return isSame(this.origin.partitioner, to) ? this : this.shuffle(name, to);
  }

  private together<U>(
    name: string,
    given: RDD<unknown>[],
    call: Call,
    partitions?: number,
  ): RDD<U> {
    const to = this.partitionerFor(given.map(rddOf), partitions);
    const others = given.map((other) => other.partitioned(name, to));
    return this.partitioned(name, to).narrow(name, [call], { others, keepsKeys: true });
  }

  private joined<U>(
    name: string,
    other: RDD<unknown>,
    kind: JoinKind,
    partitions?: number,
  ): RDD<U> {
    return this.together(name, [other], ['join', kind], partitions);
  }

  private combined<U>(name: string, combiner: Combiner, partitions?: number): RDD<U> {
    const to = this.partitionerFor([], partitions);
    const isPartly = this.driver.start.combine && !isSame(this.origin.partitioner, to);
    const input = isPartly
      ? this.shuffle(name, to, [['combinePartly', combiner]])
      : this.partitioned(name, to);
    return input.narrow(name, [['combine', combiner, isPartly]], { keepsKeys: true });
  }

  private sorted<U>(name: string, ascending: boolean, wanted?: number): RDD<U> {
    if (typeof ascending !== 'boolean')
      throw new ProgramError(`${name} takes true to ascend, or false to descend.`);
    const partitions = wanted ?? this.driver.start.reducers ?? Math.max(1, this.getNumPartitions());
    const to: Partitioner = { kind: 'range', partitions, ascending, bounds: [] };
    const dealt: RDD<unknown> = this.shuffle(name, to, [], () => {
      if (partitions === 1) return;
      const size = sampleSize(this.getNumPartitions(), partitions);
      const samples = this.run<KeySample>(name, [['sampleKeys', size]], { line: dealt.line });
      to.bounds = boundsOf(samples.flat(), partitions, ascending);
    });
    return dealt.narrow(name, [['sort', ascending]]);
  }
}

/** What a literal such as the `1` of `[word, 1]` becomes once values are combined. */
export type Widen<V> = V extends number
  ? number
  : V extends string
    ? string
    : V extends boolean
      ? boolean
      : V extends readonly unknown[] | Record<string, unknown>
        ? { [Key in keyof V]: Widen<V[Key]> }
        : V;
