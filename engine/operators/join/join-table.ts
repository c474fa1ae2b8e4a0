import { batchOf } from '../../columns/values.ts';
import { Arena, withScratch } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { pickColumns } from '../batches.ts';
import { orderByGroup, type GroupOrder } from '../group-order.ts';
import type { StoredBatch } from '../operator.ts';
import { StagedRows } from '../staged-rows.ts';
import { numberKeys, type JoinKeys } from './join-keys.ts';

/** A join's build side, by key. */
export class JoinTable {
  readonly rows: StagedRows;
  readonly length: number;
  readonly keys: JoinKeys;
  /** The rows by key number. If keys are unique there are no `starts`, and key `k` has row `rows[k]`. */
  readonly order: Pick<GroupOrder, 'rows'> & Partial<GroupOrder>;
  private readonly arena = new Arena();

  constructor(
    stored: readonly StoredBatch[],
    types: SqlType[],
    keys: readonly number[],
    memoryBytes: number,
    matchesNull: readonly boolean[] = [],
  ) {
    const { arena } = this;
    const batches = stored.length > 0 ? stored.map((batch) => batch.load()) : [batchOf(types, [])];
    this.rows = new StagedRows(batches, arena);
    const length = (this.length = this.rows.batch.length);
    const keyTypes = keys.map((key) => types[key]!);
    const { ids, size } = (this.keys = numberKeys(
      pickColumns(this.rows.batch, keys),
      keyTypes,
      matchesNull,
      memoryBytes,
      arena,
    ));
    this.order =
      size < length ? orderByGroup(ids, size + 1, arena) : { rows: placesOf(ids, arena) };
  }

  free(): void {
    this.keys.free();
    this.arena.free();
  }
}

/** Where each number stands among `ids`, which has each once. */
function placesOf(ids: Int32Array, arena: Arena): Int32Array {
  const places = arena.ints(ids.length);
  withScratch((scratch) => {
    const counting = scratch.ints(ids.length);
    vectorKernels().fillSequence(counting, 0, ids.length);
    vectorKernels().scatterValues(counting, 4, ids, ids.length, places);
  });
  return places;
}
