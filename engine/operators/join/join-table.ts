import type { Batch } from '../../columns/batch.ts';
import { batchOf } from '../../columns/values.ts';
import type { DataType } from '../../model/data-type.ts';
import { groupStarts, rowsByGroup } from '../arrays.ts';
import { loadJoined, pickColumns } from '../batches.ts';
import { KeyTable } from '../keys/key-table.ts';
import type { StoredBatch } from '../operator.ts';

/** A join's build side, by key. */
export class JoinTable {
  readonly batch: Batch;
  /** Key `k` has `rows[starts[k]..starts[k + 1]]`. Null if keys are unique: key `k` has row `k`. */
  readonly repeated: { starts: Int32Array; rows: Int32Array } | null = null;
  private readonly keys: KeyTable;

  constructor(
    stored: readonly StoredBatch[],
    types: DataType[],
    keys: readonly number[],
    memoryBytes: number,
  ) {
    this.batch = stored.length > 0 ? loadJoined(stored) : batchOf(types, []);
    const { length } = this.batch;
    const keyTypes = keys.map((key) => types[key]!);
    this.keys = new KeyTable(keyTypes, memoryBytes, length);
    const ids = new Int32Array(length);
    this.keys.add(pickColumns(this.batch, keys), ids);
    if (this.keys.size === length) return;
    const starts = groupStarts(ids, this.keys.size);
    this.repeated = { starts, rows: rowsByGroup(ids, starts) };
  }

  /** Fills `ids` with each row's key number, or -1. A key with a NULL in it matches nothing. */
  find(keys: Batch, ids: Int32Array): void {
    if (this.batch.length === 0) return void ids.fill(-1);
    this.keys.find(keys, ids);
    for (const { nulls } of keys.columns) {
      if (nulls) for (let row = 0; row < ids.length; row++) ids[row]! |= -nulls[row]!;
    }
  }
}
