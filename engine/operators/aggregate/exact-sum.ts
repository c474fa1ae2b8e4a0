import type { Column } from '../../columns/batch.ts';
import { withScratch } from '../kernel/arena.ts';
import type { Kernel } from '../kernel/exports.ts';
import { nullsWhere, numbersOf } from './accumulator.ts';
import { Carries } from './carries.ts';
import { CellAccumulator, type Records } from './cells.ts';

/**
 * What sums of numbers and of integers share. A cell is a count, then one or more terms. The sum is
 * exactly the terms plus a carry, so it does not depend on the order of the rows or on how they
 * were divided.
 */
export abstract class ExactSum extends CellAccumulator {
  protected readonly carries = new Carries();

  constructor(
    terms: number,
    private readonly sumRows: Kernel['sumNumbers'],
    records?: Records,
  ) {
    super(1 + terms, records);
  }

  override get bytes(): number {
    return super.bytes + this.carries.bytes;
  }

  add(groups: Int32Array, [column]: readonly Column[]): void {
    this.addValues(groups, column!, 1);
  }

  merge(groups: Int32Array, [counts, ...rest]: readonly Column[]): void {
    this.cells.addToCounts(groups, counts!);
    this.carries.merge(groups, rest.pop()!);
    for (const terms of rest) this.addValues(groups, terms, 0);
  }

  override states(count: number): Column[] {
    return [...super.states(count), this.carries.state(count)];
  }

  /** Adds a value that the kernel could not. */
  protected abstract addWithCarry(group: number, value: number): void;

  /** Counts each row `weight` times. Both arrays are in the kernels' memory. */
  protected addStaged(groups: Int32Array, values: Float64Array, weight: number): void {
    const { cells } = this;
    for (let row = 0; row < groups.length; row++) {
      row = this.sumRows(cells.values, cells.stride, groups, values, weight, row, groups.length);
      if (row < groups.length) this.addWithCarry(groups[row]!, values[row]!);
    }
  }

  private addValues(groups: Int32Array, column: Column, weight: number): void {
    withScratch((scratch) =>
      this.addStaged(scratch.staged(groups), scratch.staged(numbersOf(column)), weight),
    );
  }
}

/** Flags the groups that have no values. */
export function nullsOfEmpty(counts: Float64Array): Uint8Array | null {
  return counts.includes(0) ? nullsWhere(counts.length, (group) => counts[group] === 0) : null;
}

/** Turns sums into means, in place. */
export function divideByCounts(sums: Float64Array, counts: Float64Array): void {
  for (let group = 0; group < sums.length; group++) sums[group]! /= counts[group]!;
}
