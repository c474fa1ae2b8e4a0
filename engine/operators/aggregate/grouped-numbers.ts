import type { Batch, IntColumn, LongColumn } from '../../columns/batch.ts';
import { longColumn } from '../../columns/numbers.ts';
import { takeInts } from '../../columns/select.ts';
import { Arena, withScratch } from '../../kernels/arena.ts';
import { copyTo } from '../../kernels/bytes.ts';
import { chunksOf, spillSink } from '../batches.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import type { Memory, StoredBatch } from '../operator.ts';
import { scatter } from '../shuffle/scatter.ts';
import { groupColumn } from './accumulator.ts';
import { Cells } from './cells.ts';

/** A value, its group, and its copy once values are ordered by group. */
const BYTES_PER_VALUE = 20;

interface Piece {
  /** Null if every value is of group 0, which spares a global aggregate half of its memory. */
  groups: Int32Array | null;
  values: BigInt64Array;
}

/**
 * The values of the groups from `first` on: group `first + i` starts at `starts[i]`. They are in the
 * kernels' memory, until other groups are loaded.
 */
export interface LoadedGroups {
  first: number;
  starts: Int32Array;
  values: BigInt64Array;
}

/** A group with more values than memory holds. */
export interface OversizedGroup {
  group: number;
  read: () => Iterable<BigInt64Array>;
}

function toBatch({ groups, values }: Piece): Batch {
  const columns = [longColumn(values), ...(groups ? [groupColumn(groups)] : [])];
  return { length: values.length, columns };
}

function* loadPieces(stored: readonly StoredBatch[]): Generator<Piece> {
  for (const batch of stored) {
    const [values, groups] = batch.load().columns;
    yield {
      groups: groups ? (groups as IntColumn).values : null,
      values: (values as LongColumn).values,
    };
  }
}

/** The order key of every value of every group. Past the memory budget they wait on disk. */
export class GroupedNumbers {
  private readonly counts = new Cells(1);
  /** Holds the loaded groups. */
  private readonly arena = new Arena();
  private readonly pieceArena = new Arena();
  private pieces: Piece[] = [];
  private heldValues = 0;
  private readonly spilled: StoredBatch[] = [];
  private readonly mostValues: number;

  constructor(private readonly memory: Memory) {
    this.counts.reserve(0);
    this.mostValues = memory.memoryBytes / BYTES_PER_VALUE;
  }

  get bytes(): number {
    return this.heldValues * BYTES_PER_VALUE + this.sizes.byteLength;
  }

  /** How many values each group has. */
  get sizes(): Float64Array {
    return this.counts.values;
  }

  reserve(count: number): void {
    this.counts.reserve(count);
  }

  free(): void {
    this.counts.free();
    this.pieceArena.free();
    this.arena.free();
  }

  add(groups: Int32Array | null, values: BigInt64Array): void {
    const { pieceArena: arena } = this;
    if (groups) operatorKernels().countRows(this.sizes, this.counts.stride, groups, groups.length);
    else this.sizes[0]! += values.length;
    this.pieces.push({ groups: groups && arena.join([groups]), values: arena.join([values]) });
    this.heldValues += values.length;
    if (!this.memory.fits(this.heldValues * BYTES_PER_VALUE)) this.spill();
  }

  /** All groups at once, whatever their size. */
  loadAll(count: number): LoadedGroups {
    return this.load(0, count, [...loadPieces(this.spilled), ...this.pieces]);
  }

  /** All groups, as many at a time as fit in memory. */
  *ranges(count: number): Generator<LoadedGroups | OversizedGroup> {
    if (this.spilled.length === 0) {
      yield this.loadAll(count);
      return;
    }
    this.spill();
    const firsts = this.cutRanges(count);
    for (const [range, stored] of this.distribute(firsts).entries()) {
      const first = firsts[range]!;
      if (this.sizes[first]! <= this.mostValues) {
        yield this.load(first, firsts[range + 1]!, loadPieces(stored));
        continue;
      }
      const read = function* () {
        for (const batch of stored) yield (batch.load().columns[0] as LongColumn).values;
      };
      yield { group: first, read };
    }
  }

  private spill(): void {
    for (const piece of this.pieces) this.spilled.push(this.memory.spill(toBatch(piece)));
    this.pieces = [];
    this.pieceArena.free();
    this.heldValues = 0;
  }

  private load(first: number, end: number, pieces: Iterable<Piece>): LoadedGroups {
    const starts = new Int32Array(end - first + 1);
    for (let i = 0; i < end - first; i++) starts[i + 1] = starts[i]! + this.sizes[first + i]!;
    this.arena.free();
    const placed = this.arena.longs(starts[end - first]!);
    const next = this.arena.join([starts]);
    for (const { groups, values } of pieces) {
      if (groups) operatorKernels().placeValues(groups, values, groups.length, first, next, placed);
      else {
        copyTo(values, placed.buffer, placed.byteOffset + next[0]! * placed.BYTES_PER_ELEMENT);
        next[0]! += values.length;
      }
    }
    return { first, starts, values: placed };
  }

  /** The first group of each range, then `count`. An oversized group is a range of its own. */
  private cutRanges(count: number): number[] {
    const firsts: number[] = [];
    for (let group = 0, values = Infinity; group < count; group++) {
      values += this.sizes[group]!;
      if (values <= this.mostValues) continue;
      firsts.push(group);
      values = this.sizes[group]!;
    }
    return [...firsts, count];
  }

  /** Writes the spilled values again, range by range. */
  private distribute(firsts: readonly number[]): StoredBatch[][] {
    const ranges = firsts.slice(1).map((): StoredBatch[] => []);
    if (ranges.length === 1) return [this.spilled];
    const sinks = ranges.map((range) => spillSink(range, this.memory));
    const rangeOf = new Int32Array(firsts.at(-1)!);
    ranges.forEach((_, range) => rangeOf.fill(range, firsts[range], firsts[range + 1]));
    for (const stored of chunksOf(this.spilled, this.memory.memoryBytes / 4)) {
      const pieces = Array.from(loadPieces(stored), ({ groups, values }) => ({
        groups: groups ?? new Int32Array(values.length),
        values,
      }));
      withScratch((scratch) => {
        const batches = pieces.map((piece) => toBatch(piece));
        scatter(
          batches,
          scratch.join(pieces.map(({ groups }) => takeInts(rangeOf, groups))),
          sinks,
        );
      });
    }
    return ranges;
  }
}
