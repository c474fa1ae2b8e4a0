import type { Column } from '../../columns/batch.ts';
import { copyOf } from '../../columns/bytes.ts';
import { isScalar, type DataType } from '../../model/data-type.ts';
import { sequence } from '../arrays.ts';
import { doubleColumn } from '../batches.ts';
import { withScratch } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';
import { withSkipped, type Accumulator } from './accumulator.ts';
import { BestRow } from './best-row.ts';
import { Cells, type Records } from './cells.ts';

/**
 * min or max. NaN is the greatest number, and -0.0 comes out as 0.0. Doubles have a kernel; every
 * other kind of column goes to `BestRow`.
 */
export class Extreme implements Accumulator {
  private readonly doubles: Cells | null;
  private others: BestRow | null = null;
  private count = 0;

  constructor(
    private readonly type: DataType,
    private readonly end: 'min' | 'max',
    records?: Records,
  ) {
    const mayBeDoubles = isScalar(type) && type !== 'text' && type !== 'boolean';
    this.doubles = mayBeDoubles ? new Cells(1, records) : null;
  }

  get bytes(): number {
    return (this.doubles?.bytes ?? 0) + (this.others?.bytes ?? 0);
  }

  reserve(count: number): void {
    this.count = count;
    this.doubles?.reserve(count);
  }

  add(groups: Int32Array, columns: readonly Column[]): void {
    const column = columns[0]!;
    if (column.kind !== 'double') return this.bestRow().add(groups, columns);
    const { values: cells, stride } = this.doubles!;
    const [isLeast, rows] = [this.end === 'min', groups.length];
    withScratch((scratch) =>
      kernel().keepExtremes(
        cells,
        stride,
        groups,
        column.values,
        isLeast,
        rows,
        scratch.longs(rows),
      ),
    );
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
    return withScratch((scratch) => {
      const [values, nulls] = [scratch.doubles(count), scratch.octets(count)];
      const isLeast = this.end === 'min';
      const hasNulls = kernel().readExtremes(
        cells.values,
        cells.stride,
        isLeast,
        count,
        values,
        nulls,
      );
      cells.free();
      return doubleColumn(copyOf(values), hasNulls ? copyOf(nulls) : null);
    });
  }

  private bestRow(): BestRow {
    const key = { column: 0, descending: this.end === 'max', nullsFirst: false };
    this.others ??= new BestRow([this.type], [key]);
    this.others.reserve(this.count);
    return this.others;
  }
}
