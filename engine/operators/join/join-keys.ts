// The two ways that a join numbers its build side's keys, and finds those numbers for probing rows.
import type { Batch, Column } from '../../columns/batch.ts';
import { gatherArray } from '../../columns/lending.ts';
import { longsOf } from '../../columns/numbers.ts';
import type { Rows } from '../../columns/rows.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { KeySet, presentKeys } from '../keys/key-set.ts';
import { KeyTable } from '../keys/key-table.ts';

/** A screen that passes most rows of a batch rests for the next few. */
const RESTING_BATCHES = 7;

/** The positions of the rows that have a key of the table, and the number of each one's. */
export interface Matches {
  found: Int32Array;
  ids: Int32Array;
}

export interface JoinKeys {
  readonly size: number;
  /** Each build row's key number; `size` for one that matches nothing. */
  readonly ids: Int32Array;
  /** What it gives is lent from the rows' scratch. */
  match(rows: Rows, columns: readonly number[]): Matches;
  free(): void;
}

/** One integer column, numbered by rank in an exact bitmap. */
class RankedKeys implements JoinKeys {
  readonly size: number;
  readonly ids: Int32Array;
  private readonly ranks: Int32Array;

  constructor(
    private readonly set: KeySet,
    column: Column,
    length: number,
    arena: Arena,
  ) {
    const count = Number(set.bits.span >> 5n) + 1;
    this.ranks = arena.ints(count);
    this.size = operatorKernels().rankWords(set.bits.words, count, this.ranks);
    const ids = (this.ids = arena.ints(length));
    withScratch((scratch) => {
      const { keys, rows } = presentKeys(column, scratch);
      if (!rows) return this.number(keys, ids);
      vectorKernels().scatterValues(
        this.number(keys, scratch.ints(keys.length)),
        4,
        rows,
        rows.length,
        ids.fill(this.size),
      );
    });
  }

  match(rows: Rows, [column]: readonly number[]): Matches {
    const { scratch } = rows;
    const found = this.set.find(rows, column!);
    if (found.length === 0) return { found, ids: found };
    return {
      found,
      ids: this.number(
        longsOf(rows.only(found).column(column!), scratch),
        scratch.ints(found.length),
      ),
    };
  }

  free(): void {
    this.set.free();
  }

  private number(keys: BigInt64Array, ids: Int32Array): Int32Array {
    const { least, words } = this.set.bits;
    operatorKernels().rankKeys(keys, keys.length, least, words, this.ranks, ids);
    return ids;
  }
}

/** Any columns, through a table of keys. A NULL matches nothing, unless it `matchesNull`. */
class TabledKeys implements JoinKeys {
  readonly size: number;
  readonly ids: Int32Array;
  private readonly table: KeyTable;

  constructor(
    keys: Batch,
    types: SqlType[],
    private readonly matchesNull: readonly boolean[],
    memoryBytes: number,
  ) {
    this.table = new KeyTable(types, memoryBytes, keys.length);
    this.ids = this.table.add(keys);
    this.size = keys.length > 0 ? this.table.size : 0;
  }

  match(rows: Rows, indexes: readonly number[]): Matches {
    const { length, scratch } = rows;
    const columns = indexes.map((index) => rows.column(index));
    const ids = this.table.find({ length, columns });
    columns.forEach(({ nulls }, i) => {
      if (nulls && !this.matchesNull[i]) operatorKernels().skipRows(ids, nulls, 1, length, ids);
    });
    const listed = scratch.ints(length);
    const found = listed.subarray(
      0,
      this.size > 0 ? vectorKernels().listGrouped(ids, length, listed) : 0,
    );
    return { found, ids: gatherArray(ids, found, scratch) };
  }

  free(): void {
    this.table.free();
  }
}

/** One integer column that ranges too widely for an exact bitmap. A folded one turns most other keys away first. */
class ScreenedKeys extends TabledKeys {
  private resting = 0;

  constructor(
    private readonly screen: KeySet,
    ...table: ConstructorParameters<typeof TabledKeys>
  ) {
    super(...table);
  }

  override match(rows: Rows, columns: readonly number[]): Matches {
    if (this.resting-- > 0) return super.match(rows, columns);
    const passed = this.screen.find(rows, columns[0]!);
    if (passed.length * 2 > rows.length) this.resting = RESTING_BATCHES;
    if (passed.length === 0) return { found: passed, ids: passed };
    const { found, ids } = super.match(rows.only(passed), columns);
    return { found: gatherArray(passed, found, rows.scratch), ids };
  }

  override free(): void {
    super.free();
    this.screen.free();
  }
}

/** `ids` lasts until the first `match`. */
export function numberKeys(
  keys: Batch,
  types: SqlType[],
  matchesNull: readonly boolean[],
  memoryBytes: number,
  arena: Arena,
): JoinKeys {
  const [first, ...others] = keys.columns;
  if (others.length === 0 && !matchesNull[0] && (first?.kind === 'long' || first?.kind === 'int')) {
    const set = new KeySet(() => [first], memoryBytes);
    if (set.isExact) return new RankedKeys(set, first, keys.length, arena);
    return new ScreenedKeys(set, keys, types, matchesNull, memoryBytes);
  }
  return new TabledKeys(keys, types, matchesNull, memoryBytes);
}
