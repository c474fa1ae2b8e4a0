import { BATCH_ROWS, type Batch } from '../../columns/batch.ts';
import { splitBatch } from '../../columns/select.ts';
import { Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { pickColumns } from '../batches.ts';
import type { PairFilter } from './condition.ts';
import type { JoinOutput } from './join-output.ts';
import type { JoinTable } from './join-table.ts';

function flag(flags: Uint8Array, rows: Int32Array): void {
  for (let i = 0; i < rows.length; i++) flags[rows[i]!] = 1;
}

/** Finds the pairs of probe rows and one table's rows. */
export class Prober {
  private readonly arena = new Arena();
  /** The pairs found and not yet passed on. */
  private readonly probeRows = this.arena.ints(BATCH_ROWS);
  private readonly buildRows = this.arena.ints(BATCH_ROWS);
  private readonly buildMatched: Uint8Array | null;

  constructor(
    private readonly table: JoinTable,
    private readonly keys: readonly number[],
    private readonly filter: PairFilter | null,
    private readonly output: JoinOutput,
  ) {
    this.buildMatched = output.needsMatches('build') ? new Uint8Array(table.length) : null;
  }

  /** Pushes the batch's pairs, and sets `matched` for its rows that are in one. */
  probe(batch: Batch, matched: Uint8Array | null): void {
    let start = 0;
    for (const piece of splitBatch(batch, BATCH_ROWS)) {
      const flags = matched?.subarray(start, start + piece.length) ?? null;
      start += piece.length;
      const ids = this.table.find(pickColumns(piece, this.keys));
      if (!this.table.repeated) this.pairUnique(piece, ids, flags);
      else if (this.filter || this.output.givesPairs) this.pairRepeated(piece, ids, flags);
      else this.flagRepeated(ids, flags);
    }
  }

  /** Pushes the table's rows that come out without a partner. */
  finish(): void {
    if (this.buildMatched) this.output.pushSingles('build', this.table.rows, this.buildMatched);
    this.arena.free();
  }

  private pairUnique(batch: Batch, ids: Int32Array, matched: Uint8Array | null): void {
    const count = vectorKernels().listGrouped(ids, ids.length, this.probeRows);
    vectorKernels().gatherInts(ids, this.probeRows, count, this.buildRows);
    this.passOn(batch, count, matched);
  }

  private pairRepeated(batch: Batch, ids: Int32Array, matched: Uint8Array | null): void {
    const { probeRows, buildRows } = this;
    const { starts, rows } = this.table.repeated!;
    let count = 0;
    for (let row = 0; row < ids.length; row++) {
      const id = ids[row]!;
      if (id < 0) continue;
      for (let at = starts[id]!; at < starts[id + 1]!; at++) {
        probeRows[count] = row;
        buildRows[count] = rows[at]!;
        if (++count < BATCH_ROWS) continue;
        this.passOn(batch, count, matched);
        count = 0;
      }
    }
    this.passOn(batch, count, matched);
  }

  /** Where only matching counts, there is no need to go through every pair. */
  private flagRepeated(ids: Int32Array, matched: Uint8Array | null): void {
    const { buildMatched } = this;
    const { starts, rows } = this.table.repeated!;
    for (let row = 0; row < ids.length; row++) {
      const id = ids[row]!;
      if (id < 0) continue;
      if (matched) matched[row] = 1;
      if (buildMatched?.[rows[starts[id]!]!] !== 0) continue;
      flag(buildMatched, rows.subarray(starts[id], starts[id + 1]));
    }
  }

  private passOn(batch: Batch, found: number, matched: Uint8Array | null): void {
    if (found === 0) return;
    const { table, filter, output } = this;
    let probeRows = this.probeRows.subarray(0, found);
    let buildRows = this.buildRows.subarray(0, found);
    if (filter) {
      const count = filter(batch, probeRows, table.rows, buildRows);
      [probeRows, buildRows] = [probeRows.subarray(0, count), buildRows.subarray(0, count)];
    }
    if (matched) flag(matched, probeRows);
    if (this.buildMatched) flag(this.buildMatched, buildRows);
    if (!output.givesPairs || probeRows.length === 0) return;
    const isWhole = !table.repeated && probeRows.length === batch.length;
    output.pushPairs(batch, isWhole ? null : probeRows, table.rows, buildRows);
  }
}
