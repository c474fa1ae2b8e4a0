import type { Batch, TextColumn } from '../../../columns/batch.ts';
import { takeInts } from '../../../columns/select.ts';
import { HeldBatches, pickColumns, sinkOf } from '../../../operators/batches.ts';
import { KeyTable } from '../../../operators/keys/key-table.ts';
import { operatorMemory, type TaskContext } from '../../../operators/operator.ts';
import { Sort, sortingBytes } from '../../../operators/sort/sort.ts';
import type { KeyRuns } from '../harness/protocol.ts';
import { backlog } from './backlog.ts';
import { runsOf, sortKeysOf } from './pair-text.ts';

const [KEY, VALUE, SORT_KEY] = [0, 1, 2];
const BY_SORT_KEY = [{ column: SORT_KEY, descending: false, nullsFirst: true }];

/** Keys are told apart for at most this much at a time, which keeps the kernels' memory modest. */
const MOST_HELD_BYTES = 64 * 2 ** 20;

/**
 * Brings shuffled pairs into the order of their keys, keeping each key's values in the order in
 * which they came. The distinct keys are found first, so the sort compares each of them once.
 */
export class SortedRuns {
  private readonly held = new HeldBatches();
  private readonly sorted: (() => Batch)[] = [];
  private readonly sort: Sort;
  private readonly mostHeldBytes: number;

  constructor(context: TaskContext) {
    const keep = backlog(context);
    const sink = sinkOf((batch) => this.sorted.push(keep(pickColumns(batch, [KEY, VALUE]))));
    this.sort = new Sort(BY_SORT_KEY, sink, operatorMemory(context));
    this.mostHeldBytes = Math.min(MOST_HELD_BYTES, context.memoryBytes / 4);
  }

  add(batch: Batch): void {
    this.held.add(batch);
    if (sortingBytes(this.held) > this.mostHeldBytes) this.sendToSort();
  }

  /** After the last `add`: the runs, a few at a time. */
  *read(): Generator<KeyRuns, undefined> {
    this.sendToSort();
    this.sort.finish();
    for (let load; (load = this.sorted.shift());) yield* runsOf(load());
  }

  private sendToSort(): void {
    if (this.held.rows === 0) return;
    const batches = this.held.release();
    const table = new KeyTable(['text'], this.mostHeldBytes);
    const numbers = batches.map((batch) => table.add(pickColumns(batch, [KEY])).slice());
    const keys = table.takeKeys()[0] as TextColumn;
    const sortKeys = sortKeysOf(keys.dictionary);
    batches.forEach(({ length, columns }, i) => {
      const key = { ...keys, codes: takeInts(keys.codes, numbers[i]!) };
      this.sort.push({ length, columns: [key, columns[VALUE]!, { ...key, dictionary: sortKeys }] });
    });
  }
}
