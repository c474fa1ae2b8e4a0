// A stable sort of pairs by key. What does not fit goes to disk in sorted runs, which are merged.
import { orderOf, sortByKeys, type Order } from './keys.ts';
import {
  batched,
  pairOf,
  sizeOf,
  unbatched,
  type Batch,
  type Batches,
  type Pair,
} from './records.ts';
import type { Scope } from './scope.ts';

function* merged(runs: Batches[], order: Order): Generator<unknown> {
  if (runs.length === 1) return yield* unbatched(runs[0]!);
  const half = runs.length >> 1;
  const earlier = merged(runs.slice(0, half), order);
  let next = earlier.next();
  for (const pair of merged(runs.slice(half), order)) {
    for (
      ;
      !next.done && order((next.value as Pair)[0], (pair as Pair)[0]) <= 0;
      next = earlier.next()
    )
      yield next.value;
    yield pair;
  }
  for (; !next.done; next = earlier.next()) yield next.value;
}

export function* sortPairs(input: Batches, ascending: boolean, scope: Scope): Generator<Batch> {
  const runs: Batches[] = [];
  let held: Pair[] = [];
  let bytes = 0;
  const sorted = () => batched(sortByKeys(held, ascending));
  for (const batch of input) {
    for (const record of batch) held.push(pairOf(record));
    if ((bytes += batch.length * sizeOf(batch[0])) <= scope.memoryBytes) continue;
    const run = scope.newRun();
    for (const pairs of sorted()) run.add(pairs);
    runs.push(run.read());
    [held, bytes] = [[], 0];
  }
  yield* runs.length === 0 ? sorted() : batched(merged([...runs, sorted()], orderOf(ascending)));
}
