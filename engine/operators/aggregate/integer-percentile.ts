import type { Column } from '../../columns/batch.ts';
import { asLongs } from '../../columns/concat.ts';
import { takeColumn, takeInts } from '../../columns/select.ts';
import { sequence } from '../arrays.ts';
import type { Accumulator } from './accumulator.ts';
import { Collect } from './collect.ts';
import type { Percentile } from './percentile.ts';

/**
 * A percentile that is one of its integers. Selection goes by doubles, so the integers that doubles
 * round are also kept as they are. Those lie at the two ends of the order.
 */
export class IntegerPercentile implements Accumulator {
  private readonly wide = new Collect('integer', 'ascending');

  constructor(private readonly rounded: Percentile) {}

  get bytes(): number {
    return this.rounded.bytes + this.wide.bytes;
  }

  reserve(count: number): void {
    this.rounded.reserve(count);
  }

  add(groups: Int32Array, args: readonly Column[]): void {
    this.rounded.add(groups, args);
    const column = args[0]!;
    if (column.kind !== 'long') return;
    const isWide = (row: number) => !Number.isSafeInteger(Number(column.values[row]));
    const rows = sequence(groups.length).filter(isWide);
    this.wide.add(takeInts(groups, rows), [takeColumn(column, rows)]);
  }

  merge(groups: Int32Array, [rounded, wide]: readonly Column[]): void {
    this.rounded.merge(groups, [rounded!]);
    this.wide.merge(groups, [wide!]);
  }

  states(count: number): Column[] {
    return [...this.rounded.states(count), ...this.wide.states(count)];
  }

  results(count: number): Column {
    const rounded = this.rounded.results(count);
    const { offsets, items } = this.wide.results(count);
    if (items.kind !== 'long') return rounded;
    const values = asLongs(rounded);
    rounded.values.forEach((value, group) => {
      if (Number.isSafeInteger(value)) return;
      const size = this.rounded.sizes[group]!;
      const rank = this.rounded.position(size);
      const at = value < 0 ? offsets[group]! + rank : offsets[group + 1]! - (size - rank);
      values[group] = items.values[at]!;
    });
    return { kind: 'long', values, nulls: rounded.nulls };
  }
}
