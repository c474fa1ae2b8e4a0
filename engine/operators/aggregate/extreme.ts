import type { Column } from '../../columns/batch.ts';
import type { Summary } from '../../columns/deferred.ts';
import { isStoredAsNumbers, storageOf } from '../../columns/storage.ts';
import { withScratch } from '../../kernels/arena.ts';
import { copyOf } from '../../kernels/bytes.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { rowNumbers } from '../arrays.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { columnOfKeys, lentColumnOfKeys, orderKeysOf } from '../keys/order-keys.ts';
import { ONLY_GROUP_TWICE, withSkipped, type Accumulator } from './accumulator.ts';
import { BestRow } from './best-row.ts';
import { Cells, type Records } from './cells.ts';
import type { Tally } from './tally.ts';

const SETTLED_ROWS_PER_GROUP = 64;

/**
 * min or max. NaN is the greatest number, and -0.0 comes out as 0.0. Numbers have a kernel; every
 * other kind of column goes to `BestRow`.
 */
export class Extreme implements Accumulator {
  private readonly cells: Cells | null;
  private others: BestRow | null = null;
  private count = 0;
  private rows = 0;

  constructor(
    private readonly type: SqlType,
    private readonly end: 'min' | 'max',
    records?: Records,
  ) {
    this.cells = isStoredAsNumbers(type) ? new Cells(1, records) : null;
  }

  get bytes(): number {
    return (this.cells?.bytes ?? 0) + (this.others?.bytes ?? 0);
  }

  reserve(count: number): void {
    this.count = count;
    this.cells?.reserve(count);
  }

  add(groups: Int32Array, columns: readonly Column[]): void {
    const isKept =
      this.cells && withScratch((scratch) => this.keep(groups, orderKeysOf(columns[0]!, scratch)));
    if (!isKept) this.bestRow().add(groups, columns);
  }

  addTotals(tally: Tally, [column]: readonly Column[]): boolean {
    if (!this.cells) return false;
    if (tally.owners) return this.keep(tally.owners, tally.orderKeys(column!));
    withScratch((scratch) => {
      const best = scratch.longs(1).fill(tally.bounds(column!)[this.end === 'min' ? 0 : 1]!);
      this.add(tally.groups, [lentColumnOfKeys(storageOf(this.type), best)]);
    });
    return true;
  }

  addSummary(_: number, summarize: () => Summary | undefined): boolean {
    const summary = summarize();
    if (summary) this.add(ONLY_GROUP_TWICE, [summary.ends]);
    return summary !== undefined;
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    withScratch((scratch) => this.add(withSkipped(groups, states[0]!.nulls, 1, scratch), states));
  }

  states(count: number): Column[] {
    return [this.results(count)];
  }

  results(count: number): Column {
    const numbers = this.cells && this.takeNumbers(this.cells, count);
    if (numbers && !this.others) return numbers;
    const best = this.bestRow();
    if (numbers) best.add(rowNumbers(count), [numbers]);
    return best.results(count);
  }

  /** False if the rows have to go to `BestRow`. */
  private keep(groups: Int32Array, keys: BigInt64Array): boolean {
    const { values, stride } = this.cells!;
    const isSettled = (this.rows += groups.length) > this.count * SETTLED_ROWS_PER_GROUP;
    return !!operatorKernels().keepExtremes(
      values,
      stride,
      groups,
      keys,
      this.end === 'min',
      isSettled,
      groups.length,
    );
  }

  private takeNumbers(cells: Cells, count: number): Column {
    return withScratch((scratch) => {
      const [values, nulls] = [scratch.longs(count), scratch.octets(count)];
      const isLeast = this.end === 'min';
      const hasNulls = operatorKernels().readExtremes(
        cells.values,
        cells.stride,
        isLeast,
        count,
        values,
        nulls,
      );
      cells.free();
      return columnOfKeys(storageOf(this.type), values, hasNulls ? copyOf(nulls) : null);
    });
  }

  private bestRow(): BestRow {
    const key = { column: 0, descending: this.end === 'max', nullsFirst: false };
    this.others ??= new BestRow([this.type], [key]);
    this.others.reserve(this.count);
    return this.others;
  }
}
