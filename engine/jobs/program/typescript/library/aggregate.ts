// Combines values by key, in a table. Before a shuffle a full table is simply passed on. After one it
// is dealt by hash into runs on disk, each of which is then combined by itself.
import { hashOf, KeyTable } from './keys.ts';
import { pairCheck, pour } from './pipe.ts';
import { BATCH_RECORDS, sizeOf, type Batch, type Batches, type Pair } from './records.ts';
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
/** The array for whole keys takes a quarter of a table's memory at most. */
const BYTES_PER_DIRECT = 16;
const MOST_DIRECT = 2 ** 22;
const SAMPLED_ENTRIES = 24;
const CHECK_RECORDS = 16_384;
/** Half of what a Map can hold. */
const MOST_KEYS = 2 ** 23;

/** Puts a record into the table. The slow way is for new and composite keys. */
const EACH = `${pairCheck('record')}
  var key = record[0];
  var number = size && typeof key === 'number' && key < size ? direct[key] - 1 : primitives.get(key);
  if (!(number >= 0)) { number = table.numberOf(key); size = (direct = table.direct).length; }
  if (number < held) values[number] = add(values[number], record[1]);
  else values[held++] = create ? create(record[1]) : record[1];
  if (++added === every) { yield added; added = 0; held = values.length; }`;

class Table {
  private readonly table: KeyTable;
  private readonly values: unknown[] = [];

  constructor(private readonly memoryBytes: number) {
    this.table = new KeyTable(Math.min(MOST_DIRECT, Math.floor(memoryBytes / BYTES_PER_DIRECT)));
  }

  /** Pauses now and then, with the number of records since the last pause. The table may then be drained. */
  fill(input: Batches, { create, add }: Adder, scope: Scope): Generator<number, void> {
    const { table, values } = this;
    const every = Math.min(CHECK_RECORDS, Math.ceil(scope.memoryBytes / 1024));
    return pour(input, scope, {
      start:
        'var added = 0, held = values.length, { direct, primitives } = table, size = direct.length;',
      each: EACH,
      end: 'yield added;',
      values: { table, values, create, add, every },
    });
  }

  isOver(): boolean {
    const { values, table } = this;
    const step = Math.ceil(values.length / SAMPLED_ENTRIES);
    let size = table.bytes;
    for (let i = 0; i < values.length; i += step)
      size += Math.min(step, values.length - i) * (sizeOf(table.keys[i]) + sizeOf(values[i]));
    return size > this.memoryBytes || values.length > MOST_KEYS;
  }

  *drain(): Generator<Pair[], void> {
    const { values, table } = this;
    for (let start = 0; start < values.length; start += BATCH_RECORDS) {
      const pairs: Pair[] = [];
      const end = Math.min(values.length, start + BATCH_RECORDS);
      for (let i = start; i < end; i++) pairs.push([table.keys[i], values[i]]);
      yield pairs;
    }
    table.clear();
    values.length = 0;
  }
}

/** May give a key more than once. */
export function* combinePartly(input: Batches, adder: Adder, scope: Scope): Generator<Batch> {
  const table = new Table(scope.memoryBytes);
  function* flush() {
    for (const pairs of table.drain()) {
      scope.countCombined(0, pairs.length);
      yield pairs;
    }
  }
  for (const added of table.fill(input, adder, scope)) {
    scope.countCombined(added, 0);
    if (table.isOver()) yield* flush();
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
  const table = new Table(scope.memoryBytes);
  let runs: ReturnType<Scope['newRun']>[] | undefined;
  function spill(): void {
    runs ??= Array.from({ length: 2 ** RUN_BITS }, () => scope.newRun());
    const waiting = runs.map((): Batch => []);
    for (const pairs of table.drain()) {
      for (const pair of pairs) {
        const run =
          (Math.imul(hashOf(pair[0]), 0x9e3779b1) << (depth * RUN_BITS)) >>> (32 - RUN_BITS);
        if (waiting[run]!.push(pair) === BATCH_RECORDS) runs[run]!.add(waiting[run]!.splice(0));
      }
    }
    waiting.forEach((pairs, run) => runs![run]!.add(pairs));
  }
  for (const [input, adder] of inputs) {
    const filling = table.fill(input, adder, scope);
    while (!filling.next().done) if (depth < DEEPEST && table.isOver()) spill();
  }
  if (!runs) return yield* table.drain();
  spill();
  for (const run of runs)
    yield* combineWholly([[run.read(), { add: merge }]], merge, scope, depth + 1);
}
