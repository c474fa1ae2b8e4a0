import type { Batch, Column, ListColumn } from '../../columns/batch.ts';
import { sliceColumn, takeColumn } from '../../columns/select.ts';
import { columnOf } from '../../columns/values.ts';
import type { DataType } from '../../model/data-type.ts';
import { groupStarts, rowsByGroup, withCapacity } from '../arrays.ts';
import { HeldBatches } from '../batches.ts';
import { Ordering } from '../sort/ordering.ts';
import { refineByKeys } from '../sort/sort-rows.ts';
import type { Accumulator } from './accumulator.ts';

const ASCENDING = [{ column: 0, descending: false, nullsFirst: true }];

/** The items of lists, with the group of each: the inverse of collecting them. */
export function listItems(groups: Int32Array, lists: Column): [Int32Array, Column] {
  const { offsets, items } = lists as ListColumn;
  const first = offsets[0]!;
  const itemGroups = new Int32Array(offsets[groups.length]! - first);
  for (let row = 0, item = 0; row < groups.length; row++) {
    const group = groups[row]!;
    for (const end = offsets[row + 1]! - first; item < end; item++) itemGroups[item] = group;
  }
  return [itemGroups, sliceColumn(items, first, first + itemGroups.length)];
}

/** Each group's values as a list: in the order they came, or ascending. */
export class Collect implements Accumulator {
  private readonly values = new HeldBatches();
  private groups = new Int32Array(0);

  constructor(
    private readonly type: DataType,
    private readonly order: 'arrival' | 'ascending',
  ) {}

  get bytes(): number {
    return this.values.bytes + this.groups.byteLength;
  }

  reserve(): void {}

  add(groups: Int32Array, columns: readonly Column[]): void {
    this.groups = withCapacity(this.groups, this.values.rows + groups.length);
    this.groups.set(groups, this.values.rows);
    this.values.add({ length: groups.length, columns });
  }

  merge(groups: Int32Array, [lists]: readonly Column[]): void {
    const [itemGroups, items] = listItems(groups, lists!);
    this.add(itemGroups, [items]);
  }

  states(count: number): Column[] {
    return [this.results(count)];
  }

  results(count: number): ListColumn {
    const groups = this.groups.subarray(0, this.values.rows);
    const values: Batch =
      groups.length > 0
        ? this.values.releaseJoined()
        : { length: 0, columns: [columnOf(this.type, [])] };
    const offsets = groupStarts(groups, count);
    const rows = rowsByGroup(groups, offsets);
    if (this.order === 'ascending') refineByKeys(new Ordering(rows, offsets), values, ASCENDING);
    return { kind: 'list', offsets, items: takeColumn(values.columns[0]!, rows), nulls: null };
  }
}
