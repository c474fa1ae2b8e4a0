import { heap } from '../../kernels/heap.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { SLICE_ROWS } from '../../columns/batch.ts';
import { gatherArray } from '../../columns/lending.ts';
import type { Rows } from '../../columns/rows.ts';
import { operatorKernels, PairCursor } from '../kernel/generated/operator.ts';
import type { PairFilter } from './condition.ts';
import type { Matches } from './join-keys.ts';
import type { JoinOutput } from './join-output.ts';
import type { JoinTable } from './join-table.ts';

function flag(flags: Uint8Array, rows: Int32Array): void {
  if (heap().holds(flags)) return vectorKernels().flagRows(rows, rows.length, flags);
  for (let i = 0; i < rows.length; i++) flags[rows[i]!] = 1;
}

/** Finds the pairs of probe rows and one table's rows. */
export class Prober {
  private readonly buildMatched: Uint8Array | null;

  constructor(
    private readonly table: JoinTable,
    private readonly keys: readonly number[],
    private readonly filter: PairFilter | null,
    private readonly output: JoinOutput,
  ) {
    this.buildMatched = output.needsMatches('build') ? new Uint8Array(table.length) : null;
  }

  /** Pushes the rows' pairs, and sets `matched` for the rows that are in one. */
  probe(rows: Rows, matched: Uint8Array | null): void {
    const { keys, order } = this.table;
    const matches = keys.match(rows, this.keys);
    if (matches.found.length === 0) return;
    if (!this.filter && !this.output.givesPairs) this.flagOnly(matches, matched);
    else if (order.starts) this.pairRepeated(rows, matches, order.starts, matched);
    else
      this.passOn(rows, matches.found, gatherArray(order.rows, matches.ids, rows.scratch), matched);
  }

  /** Pushes the table's rows that come out without a partner. */
  finish(): void {
    if (this.buildMatched) this.output.pushBuildSingles(this.table.rows, this.buildMatched);
  }

  private pairRepeated(
    rows: Rows,
    { found, ids }: Matches,
    starts: Int32Array,
    matched: Uint8Array | null,
  ): void {
    const { scratch } = rows;
    const [probeRows, buildRows] = [scratch.ints(SLICE_ROWS), scratch.ints(SLICE_ROWS)];
    const cursor = new PairCursor(scratch.octets(PairCursor.BYTES));
    while (cursor.place < found.length) {
      const count = operatorKernels().listPairs(
        found,
        ids,
        found.length,
        starts,
        this.table.order.rows,
        cursor,
        SLICE_ROWS,
        probeRows,
        buildRows,
      );
      this.passOn(rows, probeRows.subarray(0, count), buildRows.subarray(0, count), matched);
    }
  }

  /** Where only matching counts, there is no need to go through every pair. */
  private flagOnly({ found, ids }: Matches, matched: Uint8Array | null): void {
    const { buildMatched } = this;
    const { starts, rows } = this.table.order;
    if (matched) flag(matched, found);
    if (!buildMatched) return;
    for (const id of ids) {
      const [start, end] = starts ? [starts[id]!, starts[id + 1]!] : [id, id + 1];
      if (!buildMatched[rows[start]!]) flag(buildMatched, rows.subarray(start, end));
    }
  }

  private passOn(
    rows: Rows,
    allProbed: Int32Array,
    allBuilt: Int32Array,
    matched: Uint8Array | null,
  ): void {
    const { table, filter, output } = this;
    const count = filter ? filter(rows, allProbed, table.rows, allBuilt) : allBuilt.length;
    const [probeRows, buildRows] = [allProbed.subarray(0, count), allBuilt.subarray(0, count)];
    if (matched) flag(matched, probeRows);
    if (this.buildMatched) flag(this.buildMatched, buildRows);
    if (!output.givesPairs || count === 0) return;
    const isWhole = !table.order.starts && count === rows.length;
    output.pushPairs(rows, isWhole ? null : probeRows, table.rows, buildRows);
  }
}
