// A collection over a frame can be as large as the square of its partition. So a call's column is
// not always made at once: it may be a function that makes some of its rows.
import type { Batch, Column } from '../../columns/batch.ts';
import { gatherColumn } from '../../columns/lending.ts';
import { sliceColumn, takeColumn } from '../../columns/select.ts';
import type { Arena } from '../../kernels/arena.ts';
import { StagelightError } from '../../model/errors.ts';
import { formatSize } from '../../model/size.ts';
import { lend } from '../batches.ts';
import type { Memory, Sink } from '../operator.ts';
import { Pieces } from '../pieces.ts';

export interface LaterColumn {
  /** About what all of its rows would take. */
  bytes: number;
  make(start: number, end: number, scratch: Arena): Column;
}

export type WindowColumn = Column | LaterColumn;

/** `takeColumn`, put off if it repeats lists. */
export function takenLater(column: Column, rows: Int32Array): WindowColumn {
  if (column.kind !== 'list') return takeColumn(column, rows);
  const { offsets } = column;
  const items = rows.reduce((sum, row) => sum + offsets[row + 1]! - offsets[row]!, 0);
  return {
    bytes: items * LEAST_ITEM_BYTES,
    make: (start, end, scratch) => gatherColumn(column, rows.subarray(start, end), scratch),
  };
}

export const LEAST_ITEM_BYTES = 4;
/** Whatever the result's limit, since a later step may reduce the collections to something small. */
const ALWAYS_ALLOWED_BYTES = 2 ** 31;

/** Passes on rows with their calls' columns, in batches of bounded size. */
export class WindowOutput {
  private readonly pieces: Pieces;
  private laterBytes = 0;

  constructor(
    private readonly next: Sink,
    memory: Memory,
    private readonly resultBytes: number,
  ) {
    this.pieces = new Pieces(memory);
  }

  push({ length, columns: given }: Batch, results: readonly WindowColumn[]): void {
    const columns = [...given, ...results];
    for (const column of results) if ('make' in column) this.laterBytes += column.bytes;
    if (this.laterBytes > Math.max(this.resultBytes, ALWAYS_ALLOWED_BYTES)) {
      throw new StagelightError(
        'limit-exceeded',
        `A window's collections would take ${formatSize(this.laterBytes)} or more, past the result's limit of ` +
          `${formatSize(this.resultBytes)}. Give the window a PARTITION BY, or a frame of fewer rows.`,
      );
    }
    this.pieces.forEach(
      length,
      (start, end, scratch) => ({
        length: end - start,
        columns: columns.map((column) =>
          'make' in column ? column.make(start, end, scratch) : sliceColumn(column, start, end),
        ),
      }),
      (batch) => lend(batch, this.next),
    );
  }
}
