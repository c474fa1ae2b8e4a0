import type { Column, LongColumn } from '../../columns/batch.ts';
import { doubleColumn, doublesOf, longColumn } from '../../columns/numbers.ts';
import type { Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { orderKeysOf } from '../keys/order-keys.ts';

const GROUP_BYTES = 64;
/** Past the first the lanes leave the cache, and past the second a sum of doubles could round. */
const MOST = { groups: 512, rows: 2 ** 15 };
const LEAST_ROWS_PER_GROUP = 32;

/** One batch's totals for each of a few groups, which an accumulator then takes in place of the rows. See tally.as.ts. */
export class Tally {
  /** Every group once, to go with the totals. */
  readonly groups: Int32Array;
  private readonly lanes: Uint8Array;
  private readonly doubleSums = new Map<Float64Array, Column[] | undefined>();
  private readonly keys = new Map<Column, BigInt64Array>();
  private readonly keyBounds = new Map<Column, BigInt64Array>();
  private rowCounts: LongColumn | undefined;

  /** `owners` is each row's group, or null if all are of the only one. */
  constructor(
    readonly owners: Int32Array | null,
    private readonly rows: number,
    count: number,
    private readonly scratch: Arena,
  ) {
    this.lanes = scratch.octets((count + 1) * GROUP_BYTES);
    this.groups = scratch.ints(count);
    vectorKernels().fillSequence(this.groups, 0, count);
  }

  static pays(rows: number, groups: number): boolean {
    return (
      groups <= MOST.groups &&
      rows <= MOST.rows &&
      rows >= (groups + LEAST_ROWS_PER_GROUP) * LEAST_ROWS_PER_GROUP
    );
  }

  /** Whether every row is taken, and is of the only group. */
  get isOneGroup(): boolean {
    return this.owners === null;
  }

  get counts(): LongColumn {
    if (this.rowCounts) return this.rowCounts;
    const counts = this.scratch.longs(this.groups.length);
    if (!this.owners) counts[0] = BigInt(this.rows);
    else operatorKernels().tallyRows(this.owners, this.rows, this.lanes, counts.length, counts);
    return (this.rowCounts = longColumn(counts));
  }

  /** The same as doubles. */
  get sizes(): Column {
    return doubleColumn(doublesOf(this.counts, this.scratch));
  }

  /** `min` and `max` of one column share them. */
  orderKeys(column: Column): BigInt64Array {
    if (!this.keys.has(column)) this.keys.set(column, orderKeysOf(column, this.scratch));
    return this.keys.get(column)!;
  }

  /** The least and the greatest order key of all rows. */
  bounds(column: Column): BigInt64Array {
    if (!this.keyBounds.has(column)) {
      const [keys, bounds] = [this.orderKeys(column), this.scratch.longs(2)];
      operatorKernels().boundKeys(keys, keys.length, bounds);
      this.keyBounds.set(column, bounds);
    }
    return this.keyBounds.get(column)!;
  }

  /** Of the only group: its sum as 64 bits that wrap, and how often they have. */
  total(values: BigInt64Array): LongColumn[] {
    const total = this.scratch.longs(2);
    operatorKernels().totalLongs(values, this.rows, total);
    return [longColumn(total.subarray(0, 1)), longColumn(total.subarray(1))];
  }

  /** Not for `isOneGroup`. Undefined if the values are so large that a sum could wrap. */
  sumLongs(values: BigInt64Array): BigInt64Array | undefined {
    const { owners, rows, lanes, scratch, groups } = this;
    const [sums, counts] = [scratch.longs(groups.length), scratch.longs(groups.length)];
    const fits = operatorKernels().tallyLongs(
      owners!,
      values,
      rows,
      lanes,
      groups.length,
      sums,
      counts,
    );
    this.rowCounts ??= longColumn(counts);
    return fits ? sums : undefined;
  }

  /** Two columns that add up to the exact sums; undefined if the values range too widely for that. */
  sumDoubles(values: Float64Array): Column[] | undefined {
    if (!this.doubleSums.has(values)) {
      const { length } = this.groups;
      const [highs, lows] = [this.scratch.doubles(length), this.scratch.doubles(length)];
      const isExact = operatorKernels().tallyDoubles(
        this.owners,
        values,
        this.rows,
        this.lanes,
        length,
        highs,
        lows,
      );
      this.doubleSums.set(values, isExact ? [doubleColumn(highs), doubleColumn(lows)] : undefined);
    }
    return this.doubleSums.get(values);
  }
}
