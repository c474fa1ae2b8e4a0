import { SELECTION_ROWS, type SelectedBatch } from '../../columns/batch.ts';
import type { DeferredColumn } from '../../columns/deferred.ts';
import { Rows } from '../../columns/rows.ts';
import { withScratch } from '../../kernels/arena.ts';
import type { Memory, Sink } from '../operator.ts';
import { selectedPusher } from '../pieces.ts';
import { openPacked, type OnSkip } from './packed-column.ts';

export interface PackedBlock {
  rows: number;
  load(): Uint8Array;
}

/** Reads one column's blocks in turn. */
class Cursor {
  private block = 0;
  private row = 0;
  private column: DeferredColumn | undefined;

  constructor(
    private readonly blocks: readonly PackedBlock[],
    private readonly onSkip: OnSkip,
  ) {}

  /** In the current block; 0 at the end. */
  get rowsLeft(): number {
    return (this.blocks[this.block]?.rows ?? 0) - this.row;
  }

  next(rows: number): DeferredColumn {
    this.column ??= openPacked(this.blocks[this.block]!.load(), this.onSkip);
    const column = this.column.slice(this.row, (this.row += rows));
    if (this.rowsLeft === 0) [this.block, this.row, this.column] = [this.block + 1, 0, undefined];
    return column;
  }
}

/** Pushes the rows of one or more columns, whose blocks may end at different rows. None is empty. */
export function pushPacked(
  columns: readonly (readonly PackedBlock[])[],
  next: Sink,
  memory: Pick<Memory, 'memoryBytes'>,
  onSkip: OnSkip,
): void {
  const cursors = columns.map((blocks) => new Cursor(blocks, onSkip));
  const push = selectedPusher(next, memory);
  for (;;) {
    const length = Math.min(SELECTION_ROWS, ...cursors.map((cursor) => cursor.rowsLeft));
    if (length === 0) return;
    const batch: SelectedBatch = {
      length,
      columns: cursors.map((cursor) => cursor.next(length)),
      selections: [],
    };
    const bound = next.bound?.();
    if (!bound) push(batch);
    else
      withScratch((scratch) => {
        const all = new Rows(batch, scratch);
        const wanted =
          (bound.wantsMissing && all.mayMiss(bound.column)
            ? undefined
            : all.within(bound.column, bound.range)) ?? all;
        if (wanted.length > 0) push(wanted.selected());
      });
  }
}
