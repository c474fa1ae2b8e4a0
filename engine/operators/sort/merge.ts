// Rows of all runs have one order: by key, then by run, then by place in the run. The last rows of
// the blocks, taken in that order, are the cuts: between two of them lies about a block of rows.
// A merge moves from cut to cut, and radix-sorts the rows between, which beats a heap of runs.
import type { Batch, Column } from '../../columns/batch.ts';
import { concatBatches } from '../../columns/concat.ts';
import { sliceBatch } from '../../columns/select.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import { pushSplit } from '../batches.ts';
import type { Sink, StoredBatch } from '../operator.ts';
import { compareRows } from './compare.ts';
import type { SortedRun } from './runs.ts';
import { pushSorted, sortRows } from './sort-rows.ts';

/** How much is merged at a time, unless there are so many runs that each would give few rows. */
const STEP_BYTES = 4 << 20;
const RUNS_PER_STEP_BLOCK = 8;

/** The last row of a block. `keys` has its values, at the key columns' own positions. */
interface Cut {
  run: number;
  bytes: number;
  keys: readonly Column[];
  row: number;
}

function cutsOf(runs: readonly SortedRun[], keys: readonly SortKey[]): Cut[] {
  const indexes = runs.flatMap((run) => run.index.map((stored) => stored.load()));
  if (indexes.length === 0) return [];
  const index = concatBatches(indexes);
  const columns: Column[] = [];
  keys.forEach((key, i) => (columns[key.column] = index.columns[i]!));
  const blocks = runs.flatMap(({ blocks }, run) => blocks.map(({ bytes }) => ({ run, bytes })));
  const order = sortRows({ length: index.length, columns }, keys);
  return Array.from(order, (row) => ({ ...blocks[row]!, keys: columns, row }));
}

/** Reads one run from cut to cut. */
class RunCursor {
  /** How many of the run's blocks end at or before the latest cut. */
  blocksPassed = 0;
  private block = 0;
  private row = 0;
  private loaded: Batch | null = null;

  constructor(
    private readonly run: number,
    private readonly blocks: readonly StoredBatch[],
    private readonly keys: readonly SortKey[],
  ) {}

  skipTo(cut: Cut): void {
    this.block = this.blocksPassed;
    this.row = this.rowsUpTo(cut);
  }

  readTo(cut: Cut): Batch[] {
    const pieces: Batch[] = [];
    for (; this.block < this.blocksPassed; this.block++) {
      pieces.push(sliceBatch(this.load(), this.row, Infinity));
      this.loaded = null;
      this.row = 0;
    }
    const end = this.rowsUpTo(cut);
    if (end > this.row) pieces.push(sliceBatch(this.load(), this.row, end));
    this.row = end;
    return pieces;
  }

  private load(): Batch {
    return (this.loaded ??= this.blocks[this.block]!.load());
  }

  /** How many rows of the current block come before the cut. */
  private rowsUpTo(cut: Cut): number {
    if (cut.run === this.run || this.block === this.blocks.length) return 0;
    const { columns, length } = this.load();
    let low = this.row;
    let high = length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      const order = compareRows(this.keys, columns, middle, cut.keys, cut.row);
      if ((order || this.run - cut.run) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}

function pushMerged(piecesByRun: Batch[][], keys: readonly SortKey[], next: Sink): void {
  const pieces = piecesByRun.flat();
  if (piecesByRun.filter((ofRun) => ofRun.length > 0).length <= 1) {
    return pieces.forEach((piece) => pushSplit(next, piece));
  }
  pushSorted(pieces, keys, next);
}

/**
 * Streams the `range`th of `ranges` key ranges of all runs, merged, with ties in run order.
 * Every task derives the same cuts. Does not finish `next`.
 */
export function mergeRange(
  runs: SortedRun[],
  keys: SortKey[],
  range: number,
  ranges: number,
  next: Sink,
): void {
  const cuts = cutsOf(runs, keys);
  const first = Math.floor((cuts.length * range) / ranges);
  const end = Math.floor((cuts.length * (range + 1)) / ranges);
  if (first === end) return;
  const cursors = runs.map(({ blocks }, run) => new RunCursor(run, blocks, keys));
  for (const cut of cuts.slice(0, first)) cursors[cut.run]!.blocksPassed++;
  if (first > 0) for (const cursor of cursors) cursor.skipTo(cuts[first - 1]!);

  const leastBlocks = runs.length / RUNS_PER_STEP_BLOCK;
  for (let i = first, bytes = 0, blocks = 0; i < end; i++) {
    const cut = cuts[i]!;
    cursors[cut.run]!.blocksPassed++;
    bytes += cut.bytes;
    blocks++;
    if (i < end - 1 && (bytes < STEP_BYTES || blocks < leastBlocks)) continue;
    const pieces = cursors.map((cursor) => cursor.readTo(cut));
    pushMerged(pieces, keys, next);
    bytes = blocks = 0;
  }
}
