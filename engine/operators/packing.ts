// A column at rest in the cache. Reading it is bound by the speed of memory, so integers and codes
// take only the bytes that their range needs.
//
//   packed = 0, column  |  bytes per row, least, has nulls, [nulls], distances, is text, [dictionary]
import { SLICE_ROWS, type Column, type Dictionary } from '../columns/batch.ts';
import { copyTo } from '../columns/bytes.ts';
import {
  BlockReader,
  columnPieces,
  dictionaryPieces,
  nullsPieces,
  type Piece,
} from '../columns/codec.ts';
import { dictionarySize } from '../columns/dictionary.ts';
import { sliceColumn } from '../columns/select.ts';
import { doubleColumn } from './batches.ts';
import { withScratch, type Arena } from './kernel/arena.ts';
import { kernel } from './kernel/kernel.ts';
import { lend } from './lending.ts';
import type { Sink } from './operator.ts';

/** So many values show most columns of decimals for what they are, before any is copied. */
const GLANCE_ROWS = 16;

interface Distances {
  ints: Int32Array;
  least: number;
  greatest: number;
}

function distancesOf(column: Column, scratch: Arena): Distances | null {
  if (column.kind === 'text') {
    const greatest = dictionarySize(column.dictionary) - 1;
    return greatest < 2 ** 16 ? { ints: scratch.join([column.codes]), least: 0, greatest } : null;
  }
  if (column.kind !== 'double') return null;
  if (!column.values.subarray(0, GLANCE_ROWS).every(Number.isInteger)) return null;
  const [values, bounds] = [scratch.staged(column.values), scratch.doubles(2)];
  if (!kernel().boundIntegers(values, values.length, bounds)) return null;
  const [least, greatest] = [bounds[0]!, bounds[1]! - bounds[0]!];
  if (greatest >= 2 ** 31) return null;
  const ints = scratch.ints(values.length);
  kernel().toDistances(values, values.length, least, ints);
  return { ints, least, greatest };
}

/** Gives `store` the pieces of a block for a column of at least one row, which last only until it returns. */
export function packColumn<Result>(column: Column, store: (pieces: Piece[]) => Result): Result {
  return withScratch((scratch) => {
    const distances = distancesOf(column, scratch);
    if (!distances) return store([0, ...columnPieces(column)]);
    const { ints, least, greatest } = distances;
    const width = greatest < 2 ** 8 ? 1 : greatest < 2 ** 16 ? 2 : 4;
    if (width < 4) kernel().narrowInts(ints, ints.length, width, ints);
    const bytes = new Uint8Array(ints.buffer, ints.byteOffset, ints.length * width);
    const text = column.kind === 'text' ? [1, ...dictionaryPieces(column.dictionary)] : [0];
    return store([width, least, ...nullsPieces(column), bytes, ...text]);
  });
}

/** Gives the rows from `start` up to `end`, lent for as long as `scratch` lasts. */
type Unpack = (start: number, end: number, scratch: Arena) => Column;

function openPacked(block: Uint8Array): Unpack {
  const reader = new BlockReader(block);
  const width = reader.number();
  if (width === 0) {
    const column = reader.column();
    return (start, end) => sliceColumn(column, start, end);
  }
  const least = reader.number();
  const allNulls = reader.nulls();
  const bytes = reader.array<Uint8Array>(Uint8Array);
  const dictionary: Dictionary | null = reader.number() ? reader.dictionary() : null;

  return (start, end, scratch) => {
    const rows = end - start;
    const nulls = allNulls?.subarray(start, end) ?? null;
    const packed = bytes.subarray(start * width, end * width);
    const ints = scratch.ints(rows);
    if (width < 4) kernel().widenInts(packed, rows, width, ints);
    else copyTo(packed, ints.buffer, ints.byteOffset);
    if (dictionary) return { kind: 'text', codes: ints, dictionary, nulls };
    const values = scratch.doubles(rows);
    kernel().fromDistances(ints, rows, least, values);
    scratch.release(ints);
    return doubleColumn(values, nulls);
  };
}

export interface PackedBlock {
  rows: number;
  load(): Uint8Array;
}

/** Reads one column's blocks in turn. */
class Cursor {
  private block = 0;
  private row = 0;
  private unpack: Unpack | undefined;

  constructor(private readonly blocks: readonly PackedBlock[]) {}

  /** In the current block; 0 at the end. */
  get rowsLeft(): number {
    return (this.blocks[this.block]?.rows ?? 0) - this.row;
  }

  read(rows: number, scratch: Arena): Column {
    this.unpack ??= openPacked(this.blocks[this.block]!.load());
    const column = this.unpack(this.row, (this.row += rows), scratch);
    if (this.rowsLeft === 0) [this.block, this.row, this.unpack] = [this.block + 1, 0, undefined];
    return column;
  }
}

/** Pushes the rows of one or more columns, whose blocks may end at different rows. None is empty. */
export function pushPacked(columns: readonly (readonly PackedBlock[])[], next: Sink): void {
  const cursors = columns.map((blocks) => new Cursor(blocks));
  for (;;) {
    const length = Math.min(SLICE_ROWS, ...cursors.map((cursor) => cursor.rowsLeft));
    if (length === 0) return;
    withScratch((scratch) =>
      lend({ length, columns: cursors.map((cursor) => cursor.read(length, scratch)) }, next),
    );
  }
}
