import type { Batch, Column, IntColumn } from '../../columns/batch.ts';
import { itemsOf } from '../../columns/select.ts';
import { withScratch } from '../../kernels/arena.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { lend, sinkOf } from '../batches.ts';
import type { Sink } from '../operator.ts';
import { GROUP_TYPE, groupColumn, type Accumulator } from './accumulator.ts';
import { Collect, itemGroups } from './collect.ts';

/** Makes a sink that passes on rows of the given types without their repeats. */
export type Deduplicate = (types: SqlType[], next: Sink) => Sink & { readonly bytes: number };

/**
 * An aggregate over each group's distinct arguments. Rows of a group's number and the arguments go
 * through an aggregation of their own, which can spill. The states are lists of the arguments.
 */
export class Distinct implements Accumulator {
  private readonly rows: ReturnType<Deduplicate>;
  private readonly lists: Collect;

  /** Without `inner`, only `states` may be asked for; with it, only `results`. */
  constructor(
    types: readonly SqlType[],
    private readonly inner: Accumulator | null,
    deduplicate: Deduplicate,
  ) {
    this.lists = new Collect(types);
    const next = sinkOf((batch) => this.takeDistinct(batch));
    this.rows = deduplicate([GROUP_TYPE, ...types], next);
  }

  get bytes(): number {
    return this.rows.bytes + (this.inner ?? this.lists).bytes;
  }

  reserve(count: number): void {
    this.inner?.reserve(count);
  }

  add(groups: Int32Array, args: readonly Column[]): void {
    lend({ length: groups.length, columns: [groupColumn(groups), ...args] }, this.rows);
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    withScratch((scratch) =>
      this.add(itemGroups(groups, states[0]!, scratch), states.map(itemsOf)),
    );
  }

  states(count: number): Column[] {
    this.rows.finish();
    return this.lists.states(count);
  }

  results(count: number): Column {
    this.rows.finish();
    return this.inner!.results(count);
  }

  private takeDistinct({ columns: [first, ...args] }: Batch): void {
    (this.inner ?? this.lists).add((first as IntColumn).values, args);
  }
}
