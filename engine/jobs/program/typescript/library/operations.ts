// What steps do to a partition, a batch at a time. A step travels as a `Call` of one of these, so
// that only the program's own functions have to be serialised.
import { combinePartly, combineWholly } from './aggregate.ts';
import { joined, type JoinKind } from './join.ts';
import { keyText } from './keys.ts';
import { ProgramError, shown } from './link.ts';
import { piped, type Fn, type Verb } from './pipe.ts';
import { poisson, randomOf } from './random.ts';
import { BATCH_RECORDS, gathered, pairOf, partitionOf, unbatched } from './records.ts';
import type { Batch, Batches, Pair } from './records.ts';
import type { Scope } from './scope.ts';
import { sortPairs } from './sort.ts';
import { appended, GROUPING, type Adder } from './table.ts';

export type Inputs = [Batches, ...Batches[]];

export type Combiner =
  | { kind: 'first' | 'count' }
  | { kind: 'reduce'; merge: Fn }
  | { kind: 'fold'; zero: unknown; add: Fn; merge: Fn }
  | { kind: 'create'; create: Fn; add: Fn; merge: Fn };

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

function cogrouped(inputs: Inputs, scope: Scope): Batches {
  const adderFor = (side: number): Adder => ({
    create(value) {
      if (inputs.length !== 2) return inputs.map((_, i) => (i === side ? [value] : []));
      return side === 0 ? [[value], []] : [[], [value]];
    },
    add: (groups: Batch[], value) => (groups[side]!.push(value), groups),
  });
  const merge = (a: Batch[], b: Batch[]) => a.map((group, side) => appended(group, b[side]!));
  return combineWholly(
    inputs.map((input, side) => [input, adderFor(side)]),
    merge,
    scope,
  );
}

/** Each record as many times as `times` says. */
const repeated = ([input]: Inputs, scope: Scope, times: (record: unknown) => number) =>
  piped(input, scope, 'flatMap', (record) => new Array<unknown>(times(record)).fill(record));

export const OPERATIONS = {
  each: ([input]: Inputs, scope: Scope, verb: Verb, f?: Fn) => piped(input, scope, verb, f),
  withKey([input]: Inputs, scope: Scope, key: unknown) {
    const text = keyText(key);
    return piped(input, scope, 'filter', (record) => keyText(pairOf(record)[0]) === text);
  },
  /** The next step takes each record as it is yielded, before the function can change it again. */
  partitions: (inputs: Inputs, scope: Scope, f: Fn, withIndex: boolean) =>
    piped([[scope.partition]], scope, 'flatMap', (index) =>
      f(...(withIndex ? [index] : []), ...inputs.map(partitionOf)),
    ),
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
    yield* piped(
      lefts,
      scope,
      'flatMap',
      (left) => (scope.progress(), all.map((right) => [left, right])),
    );
  },
  *zip([lefts, rights]: Inputs, scope: Scope) {
    const others = unbatched(rights!);
    const uneven = () => {
      throw new ProgramError('zip needs as many records on both sides, in every partition.');
    };
    yield* piped(lefts, scope, 'map', (left) => {
      const right = others.next();
      return right.done ? uneven() : [left, right.value];
    });
    if (!others.next().done) uneven();
  },
  numbered([input]: Inputs, scope: Scope, starts: number[], step: number) {
    let number = starts[scope.partition]! - step;
    return piped(input, scope, 'map', (record) => [record, (number += step)]);
  },
  /** Keeps the records whose draw lies in [from, to), so that several calls can split one RDD. */
  sample(inputs: Inputs, scope: Scope, seed: number, from: number, to: number) {
    const random = randomOf(seed, scope.partition);
    const isKept = (draw: number) => from <= draw && draw < to;
    return repeated(inputs, scope, () => +isKept(random()));
  },
  sampleWithReplacement(inputs: Inputs, scope: Scope, seed: number, mean: number) {
    const random = randomOf(seed, scope.partition);
    return repeated(inputs, scope, () => poisson(random, mean));
  },
  sampleByKey(
    inputs: Inputs,
    scope: Scope,
    seed: number,
    shares: Map<string, number>,
    again: boolean,
  ) {
    const random = randomOf(seed, scope.partition);
    return repeated(inputs, scope, (record) => {
      const [key] = pairOf(record);
      const share = shares.get(keyText(key)) ?? shares.get(keyText(String(key)));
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
  group: ([input]: Inputs, scope: Scope) => combineWholly([[input, GROUPING]], appended, scope),
  cogroup: cogrouped,
  join: ([lefts, rights]: Inputs, scope: Scope, kind: JoinKind) =>
    joined(lefts, rights!, kind, scope),
  sharedKeys(inputs: Inputs, scope: Scope) {
    const sides = inputs.map((input, i): [Batches, Adder] => [
      input,
      { create: () => 1 << i, add: (seen: number) => seen | (1 << i) },
    ]);
    const seen = combineWholly(sides, (a: number, b: number) => a | b, scope);
    const shared = piped(seen, scope, 'filter', (pair) => (pair as Pair)[1] === 0b11);
    return piped(shared, scope, 'keys');
  },
  sort: ([input]: Inputs, scope: Scope, ascending: boolean) => sortPairs(input, ascending, scope),
};
