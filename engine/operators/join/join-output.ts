import { BATCH_ROWS, type Batch, type Column, type SelectedBatch } from '../../columns/batch.ts';
import { sliceSelected } from '../../columns/rows.ts';
import { takeBatch } from '../../columns/select.ts';
import { batchOf } from '../../columns/values.ts';
import type { Arena } from '../../kernels/arena.ts';
import { givesPairs } from '../../plan/logical/nodes.ts';
import type { StepOf } from '../../plan/physical/steps.ts';
import { positionsOf } from '../arrays.ts';
import { lend, pushRows, sinkOf } from '../batches.ts';
import type { Memory, Sink } from '../operator.ts';
import { Pieces, selectedPusher } from '../pieces.ts';
import { StagedRows } from '../staged-rows.ts';

export type Side = 'probe' | 'build';

const FIRST_ROW = new Int32Array(BATCH_ROWS);

/** What each type of join gives for pairs of rows, and for rows with and without a match. */
export class JoinOutput {
  /** False for semi, anti and mark joins, which give left rows alone. */
  readonly givesPairs: boolean;
  private readonly push: (batch: SelectedBatch) => void;
  private readonly pieces: Pieces;
  private readonly nullRows: Record<Side, Batch>;

  constructor(
    private readonly step: StepOf<'join'>,
    private readonly next: Sink,
    memory: Memory,
  ) {
    this.push = selectedPusher(next, memory);
    this.pieces = new Pieces(memory);
    this.givesPairs = givesPairs(step.type);
    this.nullRows = { probe: batchOf(step.input, [[]]), build: batchOf(step.buildInput, [[]]) };
  }

  /** Whether `pushSingles` has anything to do for a side, so that its matches must be flagged. */
  needsMatches(side: Side): boolean {
    const { type, build } = this.step;
    const isLeft = (side === 'build') === (build === 'left');
    return type === 'full' || (isLeft ? type === 'left' || !this.givesPairs : type === 'right');
  }

  /** The left columns, then the right. */
  inOrder<Item>(probe: readonly Item[], build: readonly Item[]): Item[] {
    return this.step.build === 'left' ? [...build, ...probe] : [...probe, ...build];
  }

  /** The probe's rows go on as a selection vector, which is null if they are all of its rows in order. */
  pushPairs(
    probe: Batch,
    probeRows: Int32Array | null,
    build: StagedRows,
    buildRows: Int32Array,
  ): void {
    const probed = {
      length: buildRows.length,
      columns: probe.columns,
      selections: probe.columns.map(() => probeRows),
    };
    const pair = (start: number, end: number, scratch: Arena) => {
      const { length, columns, selections } = sliceSelected(probed, start, end);
      const built = build.gather(buildRows.subarray(start, end), scratch).columns;
      return {
        length,
        columns: this.inOrder(columns, built),
        selections: this.inOrder(
          selections,
          built.map(() => null),
        ),
      };
    };
    this.pieces.forEach(buildRows.length, pair, this.push);
  }

  private pushPadded(probe: Batch, build: Batch): void {
    const columns: Column[] = this.inOrder(probe.columns, build.columns);
    lend({ length: probe.length, columns }, this.next);
  }

  /** Pushes the rows that come out without a partner, once all of their matches are known. */
  pushSingles(side: Side, source: Batch | StagedRows, matched: Uint8Array): void {
    if (!this.needsMatches(side)) return;
    if (this.step.type === 'mark') {
      // Its left side is always the one that probes.
      const { length, columns } = source as Batch;
      const mark: Column = { kind: 'boolean', values: matched, nulls: null };
      return lend({ length, columns: [...columns, mark] }, this.next);
    }
    const rows = positionsOf(matched, this.step.type === 'semi' ? 1 : 0);
    const padded = sinkOf((singles) => {
      const other = this.nullRows[side === 'probe' ? 'build' : 'probe'];
      const nulls = takeBatch(other, FIRST_ROW.subarray(0, singles.length));
      if (side === 'probe') this.pushPadded(singles, nulls);
      else this.pushPadded(nulls, singles);
    });
    const sink = this.givesPairs ? padded : this.next;
    if (source instanceof StagedRows) source.pushRows(sink, rows);
    else pushRows(sink, source, rows);
  }
}
