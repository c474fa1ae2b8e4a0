import type { Column } from '../../columns/batch.ts';
import { doubleColumn } from '../../columns/numbers.ts';
import { Arena, withScratch } from '../../kernels/arena.ts';
import { copyOf } from '../../kernels/bytes.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { numbersOf } from './accumulator.ts';

const DOUBLE_BYTES = 8;
/** A shared record that fits in a line of the cache is padded so that it never lies in two. */
const LINE_DOUBLES = 8;
const CACHED_BYTES = 1 << 19;

/**
 * A record of doubles for each group, all zero at first, in the kernels' memory. The aggregates of
 * one table share it, so that a row costs one cache miss however many they are. One more record lies
 * before the first, for the rows that are skipped.
 */
export class Records {
  /** Doubles from one record to the next. */
  width = 0;
  /** How many of them are in use. */
  fields = 0;
  all: Float64Array = new Float64Array(0);
  private readonly arena = new Arena();
  private users = 0;

  /** Widens the records, none of which may be in use yet. Gives the place of the first new field. */
  addFields(count: number): number {
    this.users++;
    this.fields += count;
    const isPadded = this.users > 1 && this.fields < LINE_DOUBLES;
    this.width = isPadded ? 2 ** Math.ceil(Math.log2(this.fields)) : this.fields;
    return this.fields - count;
  }

  reserve(count: number): void {
    this.all = this.arena.grown(this.all, (count + 1) * this.width);
  }

  /** Whether the first aggregate to take some rows has to fetch their records for the others. */
  get outgrowsCache(): boolean {
    return this.users > 1 && this.all.byteLength > CACHED_BYTES;
  }

  /** The memory goes when this has been called once for each `addFields`. */
  release(): void {
    if (--this.users === 0) this.arena.free();
  }
}

/** One aggregate's `width` fields of each group's record. */
export class Cells {
  /** From the cell of group 0 on, once there has been a `reserve`. */
  values: Float64Array = new Float64Array(0);
  private readonly offset: number;
  private viewed: Float64Array | undefined;

  constructor(
    private readonly width: number,
    private readonly records = new Records(),
  ) {
    this.offset = records.addFields(width);
  }

  get bytes(): number {
    return (this.records.all.byteLength * this.width) / this.records.fields;
  }

  /** Bytes from one group's cell to the next. */
  get stride(): number {
    return this.records.width * DOUBLE_BYTES;
  }

  /** Where a group's cell starts in `values`. */
  at(group: number): number {
    return group * this.records.width;
  }

  /** Also needed before using `values` after a sharer of the records has made room. */
  reserve(count: number): void {
    const { records } = this;
    records.reserve(count);
    if (this.viewed === records.all) return;
    this.viewed = records.all;
    this.values = records.all.subarray(records.width + this.offset);
  }

  /** Adds each row's value to the first field of its group's cell. */
  addToCounts(groups: Int32Array, column: Column): void {
    operatorKernels().addToCounts(
      this.values,
      this.stride,
      groups,
      numbersOf(column),
      groups.length,
    );
  }

  /** Each field of the first `count` cells as an array, in `arena` if there is one. Ends the cells. */
  takeFields(count: number, arena?: Arena): Float64Array[] {
    if (!arena) return withScratch((scratch) => this.takeFields(count, scratch).map(copyOf));
    const fields: Float64Array[] = [];
    for (let field = 0; field < this.width; field++) {
      const picked = arena.doubles(count);
      vectorKernels().gatherStrided(this.values.subarray(field), this.records.width, count, picked);
      fields.push(picked);
    }
    this.free();
    return fields;
  }

  /** To be called once. */
  free(): void {
    this.records.release();
  }
}

/** A field that a kernel keeps as 64-bit integers. */
export const asLongs = ({ buffer, byteOffset, length }: Float64Array) =>
  new BigInt64Array(buffer, byteOffset, length);

/** An accumulator whose states are the fields of its cells. */
export abstract class CellAccumulator {
  protected readonly cells: Cells;

  constructor(width: number, records?: Records) {
    this.cells = new Cells(width, records);
  }

  get bytes(): number {
    return this.cells.bytes;
  }

  reserve(count: number): void {
    this.cells.reserve(count);
  }

  states(count: number, arena?: Arena): Column[] {
    return this.cells.takeFields(count, arena).map((field) => doubleColumn(field));
  }
}
