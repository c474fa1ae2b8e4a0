import { SLICE_ROWS, type Batch, type SelectedBatch } from '../../columns/batch.ts';
import type { Rows } from '../../columns/rows.ts';
import { batchOf } from '../../columns/values.ts';
import { cleared, withScratch } from '../../kernels/arena.ts';
import { givesPairs } from '../../plan/logical/nodes.ts';
import type { StepOf } from '../../plan/physical/steps.ts';
import { positionsOf } from '../arrays.ts';
import type { Memory, Sink } from '../operator.ts';
import { selectedPusher } from '../pieces.ts';
import type { StagedRows } from '../staged-rows.ts';

export type Side = 'probe' | 'build';

/** Rows of the two sides beside each other: the left columns, then the right. Each has a selection for every column. */
export function pairsOf(
  step: StepOf<'join'>,
  probe: SelectedBatch,
  build: SelectedBatch,
): SelectedBatch {
  const [left, right] = step.build === 'left' ? [build, probe] : [probe, build];
  return {
    length: left.length,
    columns: [...left.columns, ...right.columns],
    selections: [...left.selections, ...right.selections],
  };
}

/** What each type of join gives for pairs of rows, and for rows with and without a match. Nothing is gathered here. */
export class JoinOutput {
  /** False for semi, anti and mark joins, which give left rows alone. */
  readonly givesPairs: boolean;
  private readonly push: (batch: SelectedBatch) => void;
  private readonly nullRows: Record<Side, Batch>;

  constructor(
    private readonly step: StepOf<'join'>,
    next: Sink,
    memory: Memory,
  ) {
    this.push = selectedPusher(next, memory);
    this.givesPairs = givesPairs(step.type);
    this.nullRows = { probe: batchOf(step.input, [[]]), build: batchOf(step.buildInput, [[]]) };
  }

  /** Whether a side has rows that come out without a partner, so that its matches must be flagged. */
  needsMatches(side: Side): boolean {
    const { type, build } = this.step;
    const isLeft = (side === 'build') === (build === 'left');
    return type === 'full' || (isLeft ? type === 'left' || !this.givesPairs : type === 'right');
  }

  /** `probeRows` is null if they are all of its rows, in order. */
  pushPairs(
    probe: Rows,
    probeRows: Int32Array | null,
    build: StagedRows,
    buildRows: Int32Array,
  ): void {
    withScratch((scratch) =>
      this.push(
        pairsOf(
          this.step,
          probeRows ? probe.at(probeRows, scratch) : probe.selected(),
          build.deferred(buildRows),
        ),
      ),
    );
  }

  /** Pushes the rows that come out without a partner, once all of their matches are known. */
  pushProbeSingles(rows: Rows, matched: Uint8Array): void {
    const marks = { kind: 'boolean', values: matched, nulls: null } as const;
    // A mark join's left side is always the one that probes.
    if (this.step.type === 'mark') this.push(rows.with(marks).selected());
    else this.pushSingles('probe', rows.only(rows.where(marks, this.wantedFlag)).selected());
  }

  pushBuildSingles(build: StagedRows, matched: Uint8Array): void {
    const rows = positionsOf(matched, this.wantedFlag);
    for (let start = 0; start < rows.length; start += SLICE_ROWS)
      this.pushSingles('build', build.deferred(rows.subarray(start, start + SLICE_ROWS)));
  }

  private get wantedFlag(): 0 | 1 {
    return this.step.type === 'semi' ? 1 : 0;
  }

  private pushSingles(side: Side, singles: SelectedBatch): void {
    const { length } = singles;
    if (length === 0) return;
    if (!this.givesPairs) return this.push(singles);
    withScratch((scratch) => {
      const { columns } = this.nullRows[side === 'probe' ? 'build' : 'probe'];
      const first = cleared(scratch.ints(length));
      const padding = { length, columns, selections: columns.map(() => first) };
      this.push(
        side === 'probe'
          ? pairsOf(this.step, singles, padding)
          : pairsOf(this.step, padding, singles),
      );
    });
  }
}
