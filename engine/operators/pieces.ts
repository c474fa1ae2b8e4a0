import { SLICE_ROWS, type SelectedBatch } from '../columns/batch.ts';
import { Rows, selectAll, sliceSelected } from '../columns/rows.ts';
import { ArenaFull, withScratch, type Arena } from '../kernels/arena.ts';
import { StagelightError } from '../model/errors.ts';
import { formatCount } from '../model/figures.ts';
import { lend } from './batches.ts';
import { outOfRoom, type Memory, type Sink } from './operator.ts';

/** What evaluating a piece of several rows may take. */
const PIECE_BYTES = 16 << 20;
/** One row may take an operator's whole budget, or this much, up to what 32-bit offsets reach. */
const ROW_BYTES = { least: 32 << 20, most: 2 ** 31 - 1 };

/**
 * Keeps batches bounded in bytes as well as in rows. What a row turns into is only known by making
 * it, so rows are taken in pieces, and a piece that outgrows its scratch is tried again as a smaller one.
 */
export class Pieces {
  private rows: number;
  private readonly rowBytes: number;

  constructor(
    { memoryBytes }: Pick<Memory, 'memoryBytes'>,
    private readonly mostRows = SLICE_ROWS,
  ) {
    this.rows = mostRows;
    this.rowBytes = Math.min(Math.max(memoryBytes, ROW_BYTES.least), ROW_BYTES.most);
  }

  /** `make` must have no effect but its result, which `use` gets while its scratch lasts. */
  forEach<Made>(
    length: number,
    make: (start: number, end: number, scratch: Arena) => Made,
    use: (made: Made, scratch: Arena) => void,
  ): void {
    for (let start = 0; start < length;) {
      const end = Math.min(start + this.rows, length);
      const rows = end - start;
      withScratch((scratch) => {
        scratch.limit = rows > 1 ? PIECE_BYTES : this.rowBytes;
        let made: Made;
        try {
          made = make(start, end, scratch);
        } catch (error) {
          if (!(error instanceof ArenaFull)) throw error;
          if (rows === 1)
            throw outOfRoom('One row, with the text and arrays made from it,', this.rowBytes);
          this.rows = rows >> 1;
          return;
        }
        if (rows === this.rows && scratch.bytes * 4 < PIECE_BYTES)
          this.rows = Math.min(rows * 2, this.mostRows);
        scratch.limit = Infinity;
        start = end;
        use(made, scratch);
      });
    }
  }
}

/** Of values made one by one from one batch, each counted as a string and in its column. Far more is a mistake, and would take hours. */
const MOST_MADE_BYTES = 2 ** 32;

/** A sink that evaluates something for its rows, a piece at a time. */
export function evaluating<Made>(
  memory: Pick<Memory, 'memoryBytes'>,
  make: (rows: Rows) => Made,
  use: (made: Made) => void,
  next: Sink,
  mostRows?: number,
): Sink & Required<Pick<Sink, 'pushSelected'>> {
  const pieces = new Pieces(memory, mostRows);
  function pushSelected(batch: SelectedBatch): void {
    let madeBytes = 0;
    pieces.forEach(
      batch.length,
      (start, end, scratch) => make(new Rows(sliceSelected(batch, start, end), scratch)),
      (made, scratch) => {
        if ((madeBytes += scratch.charged) > MOST_MADE_BYTES) throw tooMuchMade(batch.length);
        use(made);
      },
    );
  }
  return {
    borrows: 'dictionaries',
    push: (batch) => pushSelected(selectAll(batch)),
    pushSelected,
    finish: () => next.finish(),
  };
}

function tooMuchMade(rows: number): StagelightError {
  return new StagelightError(
    'limit-exceeded',
    `The text and arrays made from ${formatCount(rows)} rows pass the limit of 2 GB for one batch. ` +
      'Check the counts given to functions such as repeat and lpad.',
  );
}

/** Gives a function that passes selected rows to a sink, gathering them first if it cannot take them. */
export function selectedPusher(
  next: Sink,
  memory: Pick<Memory, 'memoryBytes'>,
): (batch: SelectedBatch) => void {
  if (next.pushSelected) return (batch) => next.pushSelected!(batch);
  const gather = (rows: Rows) => ({
    length: rows.length,
    columns: Array.from({ length: rows.width }, (_, i) => rows.column(i)),
  });
  const gathering = evaluating(memory, gather, (batch) => lend(batch, next), next);
  return (batch) => gathering.pushSelected(batch);
}
