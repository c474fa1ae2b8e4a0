// A column at rest in the cache. Reading it is bound by the speed of memory, so integers and codes
// take only the bytes that their range needs.
//
//   packed = 0, column  |  bytes per row, kind, least, has nulls, [nulls], distances, [dictionary]
import { isNumbers, SLICE_ROWS, type Column, type Dictionary } from '../columns/batch.ts';
import {
  BlockReader,
  columnPieces,
  dictionaryPieces,
  nullsPieces,
  type Piece,
} from '../columns/codec.ts';
import { dictionarySize } from '../columns/dictionary.ts';
import { doubleColumn, longColumn, longsOf } from '../columns/numbers.ts';
import { sliceColumn } from '../columns/select.ts';
import { withScratch, type Arena } from '../kernels/arena.ts';
import { copyTo } from '../kernels/bytes.ts';
import { vectorKernels } from '../kernels/vectors/generated/vector.ts';
import { lend } from './batches.ts';
import { operatorKernels } from './kernel/generated/operator.ts';
import type { Sink } from './operator.ts';

/** So many values show most columns of decimals for what they are, before any is copied. */
const GLANCE_ROWS = 16;

const KINDS = ['text', 'int', 'long', 'double'];

interface Distances {
  ints: Int32Array;
  least: bigint;
  greatest: number;
}

function integersOf(column: Column, scratch: Arena): BigInt64Array | null {
  if (!isNumbers(column)) return null;
  if (column.kind !== 'double') return scratch.staged(longsOf(column, scratch));
  if (!column.values.subarray(0, GLANCE_ROWS).every(Number.isInteger)) return null;
  const longs = scratch.longs(column.values.length);
  return operatorKernels().wholeDoubles(column.values, longs.length, longs) ? longs : null;
}

function distancesOf(column: Column, scratch: Arena): Distances | null {
  if (column.kind === 'text') {
    const greatest = dictionarySize(column.dictionary) - 1;
    return greatest < 2 ** 16 ? { ints: scratch.join([column.codes]), least: 0n, greatest } : null;
  }
  const values = integersOf(column, scratch);
  if (!values) return null;
  const bounds = scratch.longs(2);
  operatorKernels().boundKeys(values, values.length, bounds);
  const [least, greatest] = [bounds[0]!, Number(bounds[1]! - bounds[0]!)];
  if (greatest >= 2 ** 31) return null;
  const ints = scratch.ints(values.length);
  operatorKernels().toDistances(values, values.length, least, ints);
  return { ints, least, greatest };
}

/** Gives `store` the pieces of a block for a column of at least one row, which last only until it returns. */
export function packColumn<Result>(column: Column, store: (pieces: Piece[]) => Result): Result {
  return withScratch((scratch) => {
    const distances = distancesOf(column, scratch);
    if (!distances) return store([0, ...columnPieces(column)]);
    const { ints, least, greatest } = distances;
    const width = greatest < 2 ** 8 ? 1 : greatest < 2 ** 16 ? 2 : 4;
    if (width < 4) operatorKernels().narrowInts(ints, ints.length, width, ints);
    const bytes = new Uint8Array(ints.buffer, ints.byteOffset, ints.length * width);
    const text = column.kind === 'text' ? dictionaryPieces(column.dictionary) : [];
    return store([
      width,
      KINDS.indexOf(column.kind),
      BigInt64Array.of(least),
      ...nullsPieces(column),
      bytes,
      ...text,
    ]);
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
  const kind = KINDS[reader.number()];
  const least = reader.array<BigInt64Array>(BigInt64Array)[0]!;
  const allNulls = reader.nulls();
  const bytes = reader.array<Uint8Array>(Uint8Array);
  const dictionary: Dictionary | null = kind === 'text' ? reader.dictionary() : null;

  return (start, end, scratch) => {
    const rows = end - start;
    const nulls = allNulls?.subarray(start, end) ?? null;
    const packed = bytes.subarray(start * width, end * width);
    if (kind === 'long') {
      const values = scratch.longs(rows);
      operatorKernels().distancesToLongs(packed, rows, width, least, values);
      return longColumn(values, nulls);
    }
    const ints = scratch.ints(rows);
    if (width < 4) operatorKernels().widenInts(packed, rows, width, ints);
    else copyTo(packed, ints.buffer, ints.byteOffset);
    if (dictionary) return { kind: 'text', codes: ints, dictionary, nulls };
    if (kind === 'int') {
      vectorKernels().shiftInts(ints, rows, Number(least));
      return { kind, values: ints, nulls };
    }
    const values = scratch.doubles(rows);
    operatorKernels().distancesToDoubles(ints, rows, Number(least), values);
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
