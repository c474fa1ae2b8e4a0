// What steps do to a partition, a batch at a time. A step travels as a `Call` of one of these, so
// that only the program's own functions have to be serialised.
import { combinePartly, combineWholly, type Adder } from './aggregate.ts';
import { keyText, orderOf } from './keys.ts';
import { ProgramError, shown } from './link.ts';
import { poisson, randomOf } from './random.ts';
import { BATCH_RECORDS, batched, gathered, pairOf, unbatched } from './records.ts';
import type { Batch, Batches } from './records.ts';
import type { Scope } from './scope.ts';
import { sortPairs } from './sort.ts';

export type Fn = (...args: unknown[]) => unknown;
export type Inputs = [Batches, ...Batches[]];

export type Combiner =
  | { kind: 'first' | 'count' }
  | { kind: 'reduce'; merge: Fn }
  | { kind: 'fold'; zero: unknown; add: Fn; merge: Fn }
  | { kind: 'create'; create: Fn; add: Fn; merge: Fn };

export type JoinKind = 'inner' | 'left' | 'right' | 'full' | 'anti' | 'keys';

export function* mapped([input]: Inputs, f: Fn): Generator<Batch> {
  for (const batch of input) {
    const out: Batch = [];
    for (let i = 0, count = batch.length; i < count; i++) out[i] = f(batch[i]);
    yield out;
  }
}

function iterable(value: unknown): Iterable<unknown> {
  if (typeof (value as Batch | null)?.[Symbol.iterator] === 'function') return value as Batch;
  throw new ProgramError(
    `The function has to give an array or an iterable, but gave ${shown(value)}.`,
  );
}

function* flatMapped([input]: Inputs, f: Fn): Generator<Batch> {
  let out: Batch = [];
  let size = 0;
  for (const batch of input) {
    for (let i = 0, count = batch.length; i < count; i++) {
      const items = f(batch[i]);
      if (Array.isArray(items) && items.length <= BATCH_RECORDS) {
        for (let j = 0, end = items.length; j < end; j++) out[size++] = items[j];
      } else {
        for (const item of iterable(items)) {
          out[size++] = item;
          if (size < BATCH_RECORDS) continue;
          yield out;
          [out, size] = [[], 0];
        }
      }
      if (size < BATCH_RECORDS) continue;
      yield out;
      [out, size] = [[], 0];
    }
    // A `take` has asked for one record at a time, and must not wait for more.
    if (batch.length > 1 || size === 0) continue;
    yield out;
    [out, size] = [[], 0];
  }
  if (size > 0) yield out;
}

function adderOf(combiner: Combiner, scope: Scope): Adder & { merge: Adder['add'] } {
  switch (combiner.kind) {
    case 'first':
      return { add: (first) => first, merge: (first) => first };
    case 'count':
      return { create: () => 1, add: (n: number) => n + 1, merge: (a: number, b: number) => a + b };
    case 'reduce':
      return { add: combiner.merge, merge: combiner.merge };
    case 'fold': {
      const { add, merge } = combiner;
      const zero = scope.packer.copier(combiner.zero);
      return { create: (value) => add(zero(), value), add, merge };
    }
    case 'create':
      return combiner;
  }
}

function appended(earlier: Batch, later: Batch): Batch {
  for (const item of later) earlier.push(item);
  return earlier;
}

function cogrouped(inputs: Inputs, scope: Scope): Batches {
  const adderFor = (side: number): Adder => ({
    create: (value) => inputs.map((_, i) => (i === side ? [value] : [])),
    add: (groups: Batch[], value) => (groups[side]!.push(value), groups),
  });
  const merge = (a: Batch[], b: Batch[]) => a.map((group, side) => appended(group, b[side]!));
  return combineWholly(
    inputs.map((input, side) => [input, adderFor(side)]),
    merge,
    scope,
  );
}

function* joined(groups: Batches, kind: JoinKind): Generator<unknown> {
  const keepsLeft = kind === 'left' || kind === 'full';
  const keepsRight = kind === 'right' || kind === 'full';
  for (const [key, [lefts, rights]] of unbatched(groups) as Iterable<[unknown, [Batch, Batch]]>) {
    if (kind === 'keys') {
      if (lefts.length > 0 && rights.length > 0) yield key;
    } else if (kind === 'anti') {
      if (rights.length === 0) for (const left of lefts) yield [key, left];
    } else {
      if (keepsLeft && rights.length === 0) rights.push(null);
      if (keepsRight && lefts.length === 0) lefts.push(null);
      for (const left of lefts) for (const right of rights) yield [key, [left, right]];
    }
  }
}

/** Each record as many times as `times` says. */
const repeated = (inputs: Inputs, times: (record: unknown) => number) =>
  flatMapped(inputs, (record) => new Array<unknown>(times(record)).fill(record));

export const OPERATIONS = {
  map: (inputs: Inputs, _: Scope, f: Fn) => mapped(inputs, f),
  flatMap: (inputs: Inputs, _: Scope, f: Fn) => flatMapped(inputs, f),
  *filter([input]: Inputs, _: Scope, f: Fn) {
    for (const batch of input) {
      const out: Batch = [];
      for (let i = 0, count = batch.length; i < count; i++) if (f(batch[i])) out.push(batch[i]);
      if (out.length > 0) yield out;
    }
  },
  /** Without a function, the record is its own key. */
  keyBy: (inputs: Inputs, _: Scope, f?: Fn) =>
    mapped(inputs, f ? (record) => [f(record), record] : (record) => [record, null]),
  side: (inputs: Inputs, _: Scope, side: 0 | 1) => mapped(inputs, (record) => pairOf(record)[side]),
  mapValues: (inputs: Inputs, _: Scope, f: Fn) =>
    mapped(inputs, (record) => [pairOf(record)[0], f((record as Batch)[1])]),
  flatMapValues: (inputs: Inputs, _: Scope, f: Fn) =>
    flatMapped(inputs, function* (record) {
      const [key, value] = pairOf(record);
      for (const item of iterable(f(value))) yield [key, item];
    }),
  withKey(inputs: Inputs, _: Scope, key: unknown) {
    const text = keyText(key);
    return repeated(inputs, (record) => +(keyText(pairOf(record)[0]) === text));
  },
  *partitions(inputs: Inputs, { partition }: Scope, f: Fn, withIndex: boolean) {
    yield* batched(iterable(f(...(withIndex ? [partition] : []), ...inputs.map(unbatched))));
  },
  *glom([input]: Inputs) {
    yield [gathered(input)];
  },
  *concat(inputs: Inputs) {
    for (const input of inputs) yield* input;
  },
  /** Its input has a `[start, step, count]`. */
  *range([input]: Inputs, scope: Scope) {
    for (const [start, step, count] of unbatched(input) as Iterable<[number, number, number]>) {
      for (let i = 0; i < count; scope.progress()) {
        const out: Batch = [];
        for (const end = Math.min(count, i + BATCH_RECORDS); i < end; i++)
          out.push(start + i * step);
        yield out;
      }
    }
  },
  *cartesian([lefts, rights]: Inputs, scope: Scope) {
    const all = gathered(rights!);
    yield* flatMapped([lefts], (left) => (scope.progress(), all.map((right) => [left, right])));
  },
  *zip([lefts, rights]: Inputs) {
    const others = unbatched(rights!);
    const uneven = () => {
      throw new ProgramError('zip needs as many records on both sides, in every partition.');
    };
    yield* mapped([lefts], (left) => {
      const right = others.next();
      return right.done ? uneven() : [left, right.value];
    });
    if (!others.next().done) uneven();
  },
  numbered(inputs: Inputs, { partition }: Scope, starts: number[], step: number) {
    let number = starts[partition]! - step;
    return mapped(inputs, (record) => [record, (number += step)]);
  },
  /** Keeps the records whose draw lies in [from, to), so that several calls can split one RDD. */
  sample(inputs: Inputs, scope: Scope, seed: number, from: number, to: number) {
    const random = randomOf(seed, scope.partition);
    const isKept = (draw: number) => from <= draw && draw < to;
    return repeated(inputs, () => +isKept(random()));
  },
  sampleWithReplacement(inputs: Inputs, scope: Scope, seed: number, mean: number) {
    const random = randomOf(seed, scope.partition);
    return repeated(inputs, () => poisson(random, mean));
  },
  sampleByKey(
    inputs: Inputs,
    scope: Scope,
    seed: number,
    shares: Map<string, number>,
    again: boolean,
  ) {
    const random = randomOf(seed, scope.partition);
    return repeated(inputs, (record) => {
      const [key] = pairOf(record);
      const share = shares.get(keyText(key));
      if (share === undefined) throw new ProgramError(`The key ${shown(key)} has no fraction.`);
      return again ? poisson(random, share) : +(random() < share);
    });
  },
  combinePartly: ([input]: Inputs, scope: Scope, combiner: Combiner) =>
    combinePartly(input, adderOf(combiner, scope), scope),
  combine([input]: Inputs, scope: Scope, combiner: Combiner, isPartlyCombined: boolean) {
    const adder = adderOf(combiner, scope);
    const { merge } = adder;
    return combineWholly([[input, isPartlyCombined ? { add: merge } : adder]], merge, scope);
  },
  group([input]: Inputs, scope: Scope) {
    const add = (group: Batch, value: unknown) => (group.push(value), group);
    return combineWholly([[input, { create: (value) => [value], add }]], appended, scope);
  },
  cogroup: cogrouped,
  join: (inputs: Inputs, scope: Scope, kind: JoinKind) =>
    batched(joined(cogrouped(inputs, scope), kind)),
  sort: ([input]: Inputs, scope: Scope, ascending: boolean) =>
    sortPairs(input, orderOf(ascending), scope),
};
