// Combines values by key, in a table. Before a shuffle a full table is simply passed on. After one it
// is dealt by hash into runs on disk, each of which is then combined by itself.
import { DEEPEST, HashRuns } from './hash-runs.ts';
import type { Batch, Batches } from './records.ts';
import type { Scope } from './scope.ts';
import { Table, type Adder, type Fold } from './table.ts';

/** May give a key more than once. */
export function* combinePartly(input: Batches, adder: Adder, scope: Scope): Generator<Batch> {
  const table = new Table(scope);
  const flush = () => (scope.countCombined(0, table.size), table.drain());
  for (const added of table.fill(input, adder)) {
    scope.countCombined(added, 0);
    if (table.isOver()) yield* flush();
  }
  yield* flush();
}

/** Leaves everything in the table, or else gives the runs that have it all. */
export function fillOrSpill(
  table: Table,
  inputs: [Batches, Adder][],
  scope: Scope,
  depth: number,
): HashRuns | undefined {
  let runs: HashRuns | undefined;
  for (const [input, adder] of inputs) {
    const filling = table.fill(input, adder);
    while (!filling.next().done)
      if (depth < DEEPEST && table.isOver())
        (runs ??= new HashRuns(scope, depth)).add(table.drain());
  }
  return runs?.add(table.drain());
}

/** Gives each key once. `merge` joins two of a key's combined values, the earlier first. */
export function* combineWholly(
  inputs: [Batches, Adder][],
  merge: Fold,
  scope: Scope,
  depth = 0,
): Generator<Batch, void> {
  const table = new Table(scope);
  const runs = fillOrSpill(table, inputs, scope, depth);
  if (!runs) return yield* table.drain();
  for (const run of runs.read())
    yield* combineWholly([[run, { add: merge }]], merge, scope, depth + 1);
}
