// Combines values by key, in a table. Before a shuffle a full table is simply passed on. After one it
// is dealt by hash into runs on disk, each of which is then combined by itself.
import { hashOf, KeyTable } from './keys.ts';
import { BATCH_RECORDS, notAPair, sizeOf, type Batch, type Batches, type Pair } from './records.ts';
import type { Scope } from './scope.ts';

type Fold = (combined: never, value: never) => unknown;

/** How the values of one input go into a key's combined value. */
export interface Adder {
  /** Unstated, the first value is the combined one. */
  create?: (value: never) => unknown;
  add: Fold;
}

const RUN_BITS = 5;
/** Past this many dealings, what is left is a few keys that no dealing would part. */
const DEEPEST = 3;
const ENTRY_BYTES = 96;
const SAMPLED_ENTRIES = 24;
const CHECK_RECORDS = 16_384;
/** Half of what a Map can hold. */
const MOST_KEYS = 2 ** 23;

class Table {
  private readonly table = new KeyTable();
  private readonly values: unknown[] = [];
  private unchecked = 0;

  add(batch: Batch, { create, add }: Adder): void {
    const { table, values } = this;
    const { primitives } = table;
    for (let i = 0, count = batch.length; i < count; i++) {
      const pair = batch[i] as [unknown, never];
      if (typeof pair !== 'object' || pair?.length !== 2) notAPair(pair);
      const number = primitives.get(pair[0]) ?? table.numberOf(pair[0]);
      if (number < values.length) values[number] = add(values[number] as never, pair[1]);
      else values.push(create ? create(pair[1]) : pair[1]);
    }
    this.unchecked += batch.length;
  }

  isOver(bytes: number): boolean {
    if (this.unchecked < Math.min(CHECK_RECORDS, bytes / 1024)) return false;
    this.unchecked = 0;
    const { values, table } = this;
    const step = Math.ceil(values.length / SAMPLED_ENTRIES);
    let size = 0;
    for (let i = 0; i < values.length; i += step)
      size +=
        Math.min(step, values.length - i) *
        (ENTRY_BYTES + sizeOf(table.keys[i]) + sizeOf(values[i]));
    return size > bytes || values.length > MOST_KEYS;
  }

  *pairs(): Generator<Pair[], void> {
    const { values, table } = this;
    for (let start = 0; start < values.length; start += BATCH_RECORDS) {
      const pairs: Pair[] = [];
      const end = Math.min(values.length, start + BATCH_RECORDS);
      for (let i = start; i < end; i++) pairs.push([table.keys[i], values[i]]);
      yield pairs;
    }
  }
}

/** May give a key more than once. */
export function* combinePartly(input: Batches, adder: Adder, scope: Scope): Generator<Batch> {
  let table = new Table();
  function* flush() {
    for (const pairs of table.pairs()) {
      scope.countCombined(0, pairs.length);
      yield pairs;
    }
    table = new Table();
  }
  for (const batch of input) {
    table.add(batch, adder);
    scope.countCombined(batch.length, 0);
    if (table.isOver(scope.memoryBytes)) yield* flush();
  }
  yield* flush();
}

/** Gives each key once. `merge` joins two of a key's combined values, the earlier first. */
export function* combineWholly(
  inputs: [Batches, Adder][],
  merge: Fold,
  scope: Scope,
  depth = 0,
): Generator<Batch, void> {
  let table = new Table();
  let runs: ReturnType<Scope['newRun']>[] | undefined;
  function spill(): void {
    runs ??= Array.from({ length: 2 ** RUN_BITS }, () => scope.newRun());
    const waiting = runs.map((): Batch => []);
    for (const pairs of table.pairs()) {
      for (const pair of pairs) {
        const run =
          (Math.imul(hashOf(pair[0]), 0x9e3779b1) << (depth * RUN_BITS)) >>> (32 - RUN_BITS);
        if (waiting[run]!.push(pair) === BATCH_RECORDS) runs[run]!.add(waiting[run]!.splice(0));
      }
    }
    waiting.forEach((pairs, run) => runs![run]!.add(pairs));
    table = new Table();
  }
  for (const [input, adder] of inputs) {
    for (const batch of input) {
      table.add(batch, adder);
      if (depth < DEEPEST && table.isOver(scope.memoryBytes)) spill();
    }
  }
  if (!runs) return yield* table.pairs();
  spill();
  for (const run of runs)
    yield* combineWholly([[run.read(), { add: merge }]], merge, scope, depth + 1);
}
