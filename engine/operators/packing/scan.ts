import { SELECTION_ROWS, type SelectedBatch } from '../../columns/batch.ts';
import type { DeferredColumn } from '../../columns/deferred.ts';
import { Rows } from '../../columns/rows.ts';
import { withScratch } from '../../kernels/arena.ts';
import type { Memory, Sink } from '../operator.ts';
import { selectedPusher } from '../pieces.ts';
import type { OnSkip } from './layout.ts';
import { openPacked } from './packed-column.ts';

const FIRST_ROWS = 4096;

export interface PackedBlock {
  rows: number;
  load: () => Uint8Array;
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

/** Where a table is in the reverse of a top-N's order, every row would beat those before it. Its last rows prevent that. */
function previewLastRows(
  columns: readonly (readonly PackedBlock[])[],
  next: Sink,
  push: (batch: SelectedBatch) => void,
): void {
  const last = columns.flatMap((blocks) => blocks.slice(-1));
  const pushLast = (length: number) => {
    const tail = ({ rows, load }: PackedBlock) =>
      openPacked(load(), () => {}).slice(rows - length, rows);
    push({ length, columns: last.map(tail), selections: [] });
  };
  const most = last.length > 0 ? Math.min(...last.map(({ rows }) => rows)) / 2 : 0;
  for (let length = FIRST_ROWS; length <= most; length *= 8)
    if (next.preview?.(() => pushLast(length)) ?? true) return;
}

/**
 * Pushes the rows of one or more columns, whose blocks may end at different rows. None is empty.
 * Where `next` has a limit the batches start small, since it may soon stop, or have a bound.
 */
export function pushPacked(
  columns: readonly (readonly PackedBlock[])[],
  next: Sink,
  memory: Pick<Memory, 'memoryBytes'>,
  onSkip: OnSkip,
  hasLimit = false,
): void {
  const cursors = columns.map((blocks) => new Cursor(blocks, onSkip));
  const push = selectedPusher(next, memory);
  if (hasLimit) previewLastRows(columns, next, push);
  for (let most = hasLimit ? FIRST_ROWS : Infinity; ; most *= 8) {
    const length = Math.min(most, SELECTION_ROWS, ...cursors.map((cursor) => cursor.rowsLeft));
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
