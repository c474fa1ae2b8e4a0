import { SELECTION_ROWS, type NumberColumn, type SelectedBatch } from '../../columns/batch.ts';
import type { DeferredColumn } from '../../columns/deferred.ts';
import { Rows } from '../../columns/rows.ts';
import { withScratch } from '../../kernels/arena.ts';
import type { Bound, Memory, Sink } from '../operator.ts';
import { selectedPusher } from '../pieces.ts';
import type { OnSkip } from './layout.ts';
import { openPacked } from './packed-column.ts';

const FIRST_ROWS = 4096;
const GLANCE_ROWS = 64;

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

function withinBound(all: Rows, { column, range, test, wantsMissing }: Bound): Rows | undefined {
  if (wantsMissing && all.mayMiss(column)) return undefined;
  if (range) return all.within(column, range);
  return (
    test && all.narrowedBy(column, (values, rows, scratch) => values.meeting?.(test, rows, scratch))
  );
}

/** False if a glance at both ends shows that some of the first rows are as good as some of the last. */
function mayBeReversed(blocks: readonly PackedBlock[], descending: boolean): boolean {
  return withScratch((scratch) => {
    const endsOf = ({ rows, load }: PackedBlock, isLast: boolean) => {
      const start = isLast ? Math.max(0, rows - GLANCE_ROWS) : 0;
      const some = openPacked(load(), () => {}).slice(start, Math.min(start + GLANCE_ROWS, rows));
      return (some.summary?.(null, scratch)?.ends as NumberColumn | undefined)?.values;
    };
    const [first, last] = [endsOf(blocks[0]!, false), endsOf(blocks.at(-1)!, true)];
    if (!first || !last) return true;
    return descending ? last[0]! > first[1]! : last[1]! < first[0]!;
  });
}

/** Where a table is in the reverse of a top-N's order, every row would beat those before it. Its last rows prevent that. */
function previewLastRows(
  columns: readonly (readonly PackedBlock[])[],
  next: Sink,
  push: (batch: SelectedBatch) => void,
): void {
  const last = columns.flatMap((blocks) => blocks.slice(-1));
  const bound = last.length > 0 ? next.bound?.() : undefined;
  if (bound && !mayBeReversed(columns[bound.column]!, bound.descending)) return;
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
        const wanted = withinBound(all, bound) ?? all;
        if (wanted.length > 0) push(wanted.selected());
      });
  }
}
