import type { Column, ListColumn } from '../../columns/batch.ts';
import { kept } from '../../columns/lending.ts';
import { itemsOf } from '../../columns/select.ts';
import { batchOf } from '../../columns/values.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import { rowNumbers, withCapacity } from '../arrays.ts';
import { HeldBatches } from '../batches.ts';
import { orderByGroup } from '../group-order.ts';
import { requireRoom, type Memory } from '../operator.ts';
import { Ordering } from '../sort/ordering.ts';
import { refineByKeys } from '../sort/sort-rows.ts';
import { StagedRows } from '../staged-rows.ts';
import type { Accumulator } from './accumulator.ts';

const LEAST_BYTES = 48 << 20;
const UNBOUNDED = { memoryBytes: Infinity };

/** The group of each of `itemsOf(lists)`, given the group of each list. */
export function itemGroups(groups: Int32Array, lists: Column, scratch: Arena): Int32Array {
  const { offsets } = lists as ListColumn;
  const repeated = scratch.ints(offsets[groups.length]! - offsets[0]!);
  vectorKernels().repeatGroups(groups, offsets, groups.length, repeated);
  return repeated;
}

/** So many rows may gather beyond twice what a limit keeps, before the rest are dropped. */
const SPARE_ROWS = 16_384;

/**
 * Each group's rows, as a list for each column; the first is the result. They are in the order of
 * `keys`, and then in the order they came. With a `limit`, only so many of the first are kept.
 */
export class Collect implements Accumulator {
  private readonly values = new HeldBatches();
  private groups = new Int32Array(0);
  private count = 0;
  private keptRows = 0;

  constructor(
    private readonly types: readonly SqlType[],
    private readonly keys: readonly SortKey[] = [],
    private readonly memory: Pick<Memory, 'memoryBytes'> = UNBOUNDED,
    private readonly limit = Infinity,
  ) {}

  get bytes(): number {
    return this.values.bytes + this.groups.byteLength;
  }

  reserve(count: number): void {
    this.count = count;
  }

  add(groups: Int32Array, columns: readonly Column[]): void {
    this.groups = withCapacity(this.groups, this.values.rows + groups.length);
    this.groups.set(groups, this.values.rows);
    this.values.add(kept({ length: groups.length, columns }));
    if (this.limit < Infinity && this.values.rows > this.keptRows * 2 + SPARE_ROWS) this.prune();
    requireRoom(
      this.bytes,
      this.memory,
      LEAST_BYTES,
      'collect_list, collect_set or listagg, whose values cannot spill,',
    );
  }

  merge(groups: Int32Array, lists: readonly Column[]): void {
    withScratch((scratch) => this.add(itemGroups(groups, lists[0]!, scratch), lists.map(itemsOf)));
  }

  states(count: number): ListColumn[] {
    const groups = this.groups.subarray(0, this.values.rows);
    const pieces = this.values.release();
    if (pieces.length === 0) pieces.push(batchOf(this.types, []));
    return withScratch((scratch) => {
      const values = new StagedRows(pieces, scratch);
      const order = orderByGroup(groups, count, scratch);
      const sorted =
        this.keys.length === 0
          ? order.rows
          : refineByKeys(new Ordering(order, scratch), values.batch, this.keys).rows();
      const offsets = order.starts.slice();
      const rows = this.limit < Infinity ? keepFirst(this.limit, sorted, offsets) : sorted;
      return values
        .take(rows)
        .columns.map((items) => ({ kind: 'list', offsets, items, nulls: null }));
    });
  }

  results(count: number): ListColumn {
    return this.states(count)[0]!;
  }

  private prune(): void {
    const lists = this.states(this.count);
    this.keptRows = lists[0]!.offsets[this.count]!;
    this.merge(rowNumbers(this.count), lists);
  }
}

/** Cuts each group's rows down to the first `limit`. Both arrays are changed in place. */
function keepFirst(limit: number, rows: Int32Array, starts: Int32Array): Int32Array {
  let length = 0;
  for (let group = 0, start = 0; group < starts.length - 1; group++) {
    const end = starts[group + 1]!;
    const stop = Math.min(end, start + limit);
    while (start < stop) rows[length++] = rows[start++]!;
    starts[group + 1] = length;
    start = end;
  }
  return rows.subarray(0, length);
}
