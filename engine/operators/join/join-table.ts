import type { Batch } from '../../columns/batch.ts';
import { batchOf } from '../../columns/values.ts';
import { Arena } from '../../kernels/arena.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { pickColumns } from '../batches.ts';
import { orderByGroup, type GroupOrder } from '../group-order.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { KeyTable } from '../keys/key-table.ts';
import type { StoredBatch } from '../operator.ts';
import { StagedRows } from '../staged-rows.ts';

/** A join's build side, by key. */
export class JoinTable {
  readonly rows: StagedRows;
  readonly length: number;
  /** The rows by key number. Null if keys are unique: then key `k` has row `k`. */
  readonly repeated: GroupOrder | null;
  private readonly keys: KeyTable;
  private readonly arena = new Arena();

  constructor(
    stored: readonly StoredBatch[],
    types: SqlType[],
    keys: readonly number[],
    memoryBytes: number,
    private readonly matchesNull: readonly boolean[] = [],
  ) {
    const batches = stored.length > 0 ? stored.map((batch) => batch.load()) : [batchOf(types, [])];
    this.rows = new StagedRows(batches, this.arena);
    this.length = this.rows.batch.length;
    const keyTypes = keys.map((key) => types[key]!);
    this.keys = new KeyTable(keyTypes, memoryBytes, this.length);
    const ids = this.keys.add(pickColumns(this.rows.batch, keys));
    const isUnique = this.keys.size === this.length;
    this.repeated = isUnique ? null : orderByGroup(ids, this.keys.size, this.arena);
  }

  /** Each row's key number, or -1, until the next call. A NULL matches nothing, unless it `matchesNull`. */
  find(keys: Batch): Int32Array {
    const ids = this.keys.find(keys);
    if (this.length === 0) return ids.fill(-1);
    keys.columns.forEach(({ nulls }, i) => {
      if (nulls && !this.matchesNull[i]) operatorKernels().skipRows(ids, nulls, 1, ids.length, ids);
    });
    return ids;
  }

  free(): void {
    this.keys.free();
    this.arena.free();
  }
}
