import type { Column } from '../../columns/batch.ts';
import { doubleColumn } from '../batches.ts';
import { Arena, withScratch } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';
import { numbersOf } from './accumulator.ts';

/**
 * A record of `width` doubles for each group, all zero at first, in the kernels' memory. One more
 * lies before them, for the rows that are skipped.
 */
export class Cells {
  /** From the record of group 0 on. */
  values: Float64Array = new Float64Array(0);
  private all: Float64Array = new Float64Array(0);

  private readonly arena = new Arena();

  constructor(private readonly width: number) {
    this.reserve(0);
  }

  get bytes(): number {
    return this.arena.bytes;
  }

  reserve(count: number): void {
    if ((count + 1) * this.width <= this.all.length) return;
    this.all = this.arena.grown(this.all, (count + 1) * this.width);
    this.values = this.all.subarray(this.width);
  }

  /** Adds each row's value to one field of its group's record. */
  addToField(field: number, groups: Int32Array, column: Column): void {
    const fields = this.values.subarray(field);
    kernel().addToField(fields, this.width, groups, numbersOf(column), groups.length);
  }

  /** Each field of the first `count` records as an array. Ends the cells. */
  takeFields(count: number): Float64Array[] {
    const fields = withScratch((scratch) => {
      const picked = scratch.doubles(count);
      return Array.from({ length: this.width }, (_, field) => {
        kernel().gatherStrided(this.values.subarray(field), this.width, count, picked);
        return picked.slice();
      });
    });
    this.free();
    return fields;
  }

  free(): void {
    this.arena.free();
  }
}

/** An accumulator whose states are the fields of its cells. */
export abstract class CellAccumulator {
  protected readonly cells: Cells;

  constructor(width: number) {
    this.cells = new Cells(width);
  }

  get bytes(): number {
    return this.cells.bytes;
  }

  reserve(count: number): void {
    this.cells.reserve(count);
  }

  states(count: number): Column[] {
    return this.cells.takeFields(count).map((field) => doubleColumn(field));
  }
}
