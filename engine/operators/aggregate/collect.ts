import type { Column, ListColumn } from '../../columns/batch.ts';
import { kept } from '../../columns/lending.ts';
import { itemsOf } from '../../columns/select.ts';
import { batchOf } from '../../columns/values.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { withCapacity } from '../arrays.ts';
import { HeldBatches } from '../batches.ts';
import { orderByGroup } from '../group-order.ts';
import { requireRoom, type Memory } from '../operator.ts';
import { Ordering } from '../sort/ordering.ts';
import { refineByKeys } from '../sort/sort-rows.ts';
import { StagedRows } from '../staged-rows.ts';
import type { Accumulator } from './accumulator.ts';

const LEAST_BYTES = 48 << 20;
const UNBOUNDED = { memoryBytes: Infinity };
const ASCENDING = [{ column: 0, descending: false, nullsFirst: true }];

/** The group of each of `itemsOf(lists)`, given the group of each list. */
export function itemGroups(groups: Int32Array, lists: Column, scratch: Arena): Int32Array {
  const { offsets } = lists as ListColumn;
  const repeated = scratch.ints(offsets[groups.length]! - offsets[0]!);
  vectorKernels().repeatGroups(groups, offsets, groups.length, repeated);
  return repeated;
}

/** Each group's values as a list: in the order they came, or ascending. */
export class Collect implements Accumulator {
  private readonly values = new HeldBatches();
  private groups = new Int32Array(0);

  constructor(
    private readonly type: SqlType,
    private readonly order: 'arrival' | 'ascending',
    private readonly memory: Pick<Memory, 'memoryBytes'> = UNBOUNDED,
  ) {}

  get bytes(): number {
    return this.values.bytes + this.groups.byteLength;
  }

  reserve(): void {}

  add(groups: Int32Array, columns: readonly Column[]): void {
    this.groups = withCapacity(this.groups, this.values.rows + groups.length);
    this.groups.set(groups, this.values.rows);
    this.values.add(kept({ length: groups.length, columns }));
    requireRoom(
      this.bytes,
      this.memory,
      LEAST_BYTES,
      'collect_list or collect_set, whose values cannot spill,',
    );
  }

  merge(groups: Int32Array, [lists]: readonly Column[]): void {
    withScratch((scratch) => this.add(itemGroups(groups, lists!, scratch), [itemsOf(lists!)]));
  }

  states(count: number): Column[] {
    return [this.results(count)];
  }

  results(count: number): ListColumn {
    const groups = this.groups.subarray(0, this.values.rows);
    const pieces = this.values.release();
    if (pieces.length === 0) pieces.push(batchOf([this.type], []));
    return withScratch((scratch) => {
      const values = new StagedRows(pieces, scratch);
      const order = orderByGroup(groups, count, scratch);
      const rows =
        this.order === 'arrival'
          ? order.rows
          : refineByKeys(new Ordering(order, scratch), values.batch, ASCENDING).rows();
      const items = values.take(rows).columns[0]!;
      return { kind: 'list', offsets: order.starts.slice(), items, nulls: null };
    });
  }
}
