import type { Batch } from '../../columns/batch.ts';
import { batchOf } from '../../columns/values.ts';
import type { DataType } from '../../model/data-type.ts';
import { loadJoined, pickColumns } from '../batches.ts';
import { orderByGroup, type GroupOrder } from '../group-order.ts';
import { withScratch } from '../kernel/arena.ts';
import { KeyTable } from '../keys/key-table.ts';
import type { StoredBatch } from '../operator.ts';

/** A join's build side, by key. */
export class JoinTable {
  readonly batch: Batch;
  /** The rows by key number. Null if keys are unique: then key `k` has row `k`. */
  readonly repeated: GroupOrder | null = null;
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
    const ids = this.keys.add(pickColumns(this.batch, keys));
    if (this.keys.size === length) return;
    this.repeated = withScratch((scratch) => {
      const { starts, rows } = orderByGroup(ids, this.keys.size, scratch);
      return { starts: starts.slice(), rows: rows.slice() };
    });
  }

  free(): void {
    this.keys.free();
  }

  /** Fills `ids` with each row's key number, or -1. A key with a NULL in it matches nothing. */
  find(keys: Batch, ids: Int32Array): void {
    if (this.batch.length === 0) return void ids.fill(-1);
    ids.set(this.keys.find(keys));
    for (const { nulls } of keys.columns) {
      if (nulls) for (let row = 0; row < ids.length; row++) ids[row]! |= -nulls[row]!;
    }
  }
}
