import type { Column } from '../../columns/batch.ts';
import type { DataType } from '../../model/data-type.ts';
import { sequence } from '../arrays.ts';
import { doubleColumn } from '../batches.ts';
import { withScratch } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';
import { withSkipped, type Accumulator } from './accumulator.ts';
import { BestRow } from './best-row.ts';
import { Cells } from './cells.ts';

/**
 * min or max. NaN is the greatest number, and -0.0 comes out as 0.0. Doubles have a kernel; every
 * other kind of column goes to `BestRow`.
 */
export class Extreme implements Accumulator {
  private doubles: Cells | null = null;
  private others: BestRow | null = null;
  private count = 0;

  constructor(
    private readonly type: DataType,
    private readonly end: 'min' | 'max',
  ) {}

  get bytes(): number {
    return (this.doubles?.bytes ?? 0) + (this.others?.bytes ?? 0);
  }

  reserve(count: number): void {
    this.count = count;
  }

  add(groups: Int32Array, columns: readonly Column[]): void {
    const column = columns[0]!;
    if (column.kind !== 'double') return this.bestRow().add(groups, columns);
    const cells = (this.doubles ??= new Cells(1));
    cells.reserve(this.count);
    kernel().keepExtremes(cells.values, groups, column.values, this.end === 'min', groups.length);
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    withScratch((scratch) => this.add(withSkipped(groups, states[0]!.nulls, 1, scratch), states));
  }

  states(count: number): Column[] {
    return [this.results(count)];
  }

  results(count: number): Column {
    const doubles = this.doubles && this.takeDoubles(this.doubles, count);
    if (doubles && !this.others) return doubles;
    const best = this.bestRow();
    if (doubles) best.add(sequence(count), [doubles]);
    return best.results(count);
  }

  private takeDoubles(cells: Cells, count: number): Column {
    cells.reserve(count);
    return withScratch((scratch) => {
      const nulls = scratch.octets(count);
      const hasNulls = kernel().readExtremes(cells.values, this.end === 'min', count, nulls);
      return doubleColumn(cells.takeFields(count)[0]!, hasNulls ? nulls.slice() : null);
    });
  }

  private bestRow(): BestRow {
    const key = { column: 0, descending: this.end === 'max', nullsFirst: false };
    this.others ??= new BestRow([this.type], [key]);
    this.others.reserve(this.count);
    return this.others;
  }
}
