import { BATCH_ROWS, type Batch, type TextColumn } from '../../columns/batch.ts';
import { dictionaryOf } from '../../columns/dictionary.ts';
import { entriesAsRows } from '../../functions/kernels/column-parts.ts';
import { textsOf } from '../../functions/kernels/read-values.ts';
import type { Json, Run } from '../../script/harness/protocol.ts';
import { sortKey } from '../../script/harness/sort-key.ts';
import type { TaskContext } from '../operator.ts';
import { Sort } from '../sort/sort.ts';
import { backlog } from './backlog.ts';

// Little at a time: it must fit in a sandbox, which also measures progress by these reads.
const RUN_CHARACTERS = 2 ** 14;
const RUNS_PER_READ = 256;
const CHARACTERS_PER_READ = 2 ** 16;

/** Roughly what a string costs beside its characters, with its place among the others. */
const STRING_BYTES = 64;

const BY_SORT_KEY = [{ column: 2, descending: false, nullsFirst: true }];

/**
 * Brings shuffled pairs into the order of their keys, keeping each key's values in the order in
 * which they came. They are gathered by key first, so the sort has a row for each run of values.
 */
export class SortedRuns {
  /** Each key's latest values, as JSON with commas between. */
  private readonly open = new Map<string, string>();
  private openBytes = 0;
  private keys: string[] = [];
  private runs: string[] = [];
  private readonly sorted: (() => Batch)[] = [];
  private readonly sort: Sort;

  constructor(private readonly context: TaskContext) {
    const keep = backlog(context);
    const push = ({ length, columns }: Batch) =>
      this.sorted.push(keep({ length, columns: columns.slice(0, 2) }));
    this.sort = new Sort(BY_SORT_KEY, { push, finish() {} }, context);
  }

  add({ columns }: Batch): void {
    const [keys, values] = columns.map((column) => textsOf(column as TextColumn));
    for (let row = 0; row < keys!.length; row++) {
      const [key, value] = [keys![row]!, values![row]!];
      const earlier = this.open.get(key);
      const isFull = earlier !== undefined && earlier.length > RUN_CHARACTERS;
      if (isFull) this.close(key, earlier);
      this.open.set(key, earlier === undefined || isFull ? value : `${earlier},${value}`);
      this.openBytes += STRING_BYTES + key.length + value.length;
    }
    if (this.openBytes > this.context.memoryBytes / 4) this.closeAll();
  }

  /** After the last `add`: the runs, a few at a time. */
  *read(): Generator<Run[], undefined> {
    this.closeAll();
    this.sort.finish();
    for (let load; (load = this.sorted.shift());) {
      const [keys, values] = load().columns.map((column) => textsOf(column as TextColumn));
      for (let row = 0; row < keys!.length;) {
        const runs: Run[] = [];
        const end = Math.min(row + RUNS_PER_READ, keys!.length);
        for (
          let size = 0;
          row < end && size < CHARACTERS_PER_READ;
          size += values![row++]!.length
        ) {
          runs.push([keys![row]!, `[${values![row]}]`]);
        }
        yield runs;
      }
    }
  }

  private close(key: string, run: string): void {
    this.keys.push(key);
    if (this.runs.push(run) === BATCH_ROWS) this.sendToSort();
  }

  private closeAll(): void {
    this.open.forEach((run, key) => this.close(key, run));
    this.open.clear();
    this.openBytes = 0;
    if (this.keys.length > 0) this.sendToSort();
  }

  private sendToSort(): void {
    const { keys, runs } = this;
    const order = (JSON.parse(`[${keys.join()}]`) as Json[]).map(sortKey);
    const columns = [keys, runs, order].map((texts) => entriesAsRows(dictionaryOf(texts), null));
    [this.keys, this.runs] = [[], []];
    this.sort.push({ length: keys.length, columns });
  }
}
