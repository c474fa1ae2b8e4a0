import type { Batch } from '../../columns/batch.ts';
import { takeInts } from '../../columns/select.ts';
import { chunksOf, doubleColumn, loadJoined, spillSink } from '../batches.ts';
import { Arena, withScratch } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';
import type { StoredBatch, Memory } from '../operator.ts';
import { scatter } from '../shuffle/scatter.ts';
import { StagedRows } from '../staged-rows.ts';
import { groupColumn, groupsIn, numbersOf } from './accumulator.ts';
import { Cells } from './cells.ts';

/** A value, its group, and its copy once values are ordered by group. */
const BYTES_PER_VALUE = 20;

interface Piece {
  groups: Int32Array;
  values: Float64Array;
}

/**
 * The values of the groups from `first` on: group `first + i` starts at `starts[i]`. They are in the
 * kernels' memory, until other groups are loaded.
 */
export interface LoadedGroups {
  first: number;
  starts: Int32Array;
  values: Float64Array;
}

/** A group with more values than memory holds. */
export interface OversizedGroup {
  group: number;
  read: () => Iterable<Float64Array>;
}

function toBatch({ groups, values }: Piece): Batch {
  const columns = [groupColumn(groups), doubleColumn(values)];
  return { length: groups.length, columns };
}

function* loadPieces(stored: readonly StoredBatch[]): Generator<Piece> {
  for (const batch of stored) {
    const [groups, values] = batch.load().columns;
    yield { groups: groupsIn(groups!), values: numbersOf(values!) };
  }
}

/** Every value of every group. Past the memory budget they wait on disk. */
export class GroupedNumbers {
  private readonly counts = new Cells(1);
  private readonly arena = new Arena();
  private pieces: Piece[] = [];
  private heldValues = 0;
  private readonly spilled: StoredBatch[] = [];
  private readonly mostValues: number;

  constructor(private readonly memory: Memory) {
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
    this.arena.free();
  }

  /** Keeps both arrays. */
  add(groups: Int32Array, values: Float64Array): void {
    kernel().countRows(this.sizes, groups, groups.length);
    this.pieces.push({ groups, values });
    this.heldValues += groups.length;
    if (this.heldValues > this.mostValues) this.spill();
  }

  /** All groups at once, whatever their size. */
  loadAll(count: number): LoadedGroups {
    return this.load(0, count, [...loadPieces(this.spilled), ...this.pieces]);
  }

  /** All groups, as many at a time as fit in memory. */
  *ranges(count: number): Generator<LoadedGroups | OversizedGroup> {
    if (this.spilled.length === 0) return yield this.loadAll(count);
    this.spill();
    const firsts = this.cutRanges(count);
    for (const [range, stored] of this.distribute(firsts).entries()) {
      const first = firsts[range]!;
      if (this.sizes[first]! <= this.mostValues) {
        yield this.load(first, firsts[range + 1]!, loadPieces(stored));
        continue;
      }
      const read = function* () {
        for (const batch of stored) yield numbersOf(batch.load().columns[1]!);
      };
      yield { group: first, read };
    }
  }

  private spill(): void {
    for (const piece of this.pieces) this.spilled.push(this.memory.spill(toBatch(piece)));
    this.pieces = [];
    this.heldValues = 0;
  }

  private load(first: number, end: number, pieces: Iterable<Piece>): LoadedGroups {
    const starts = new Int32Array(end - first + 1);
    for (let i = 0; i < end - first; i++) starts[i + 1] = starts[i]! + this.sizes[first + i]!;
    this.arena.free();
    const placed = this.arena.doubles(starts[end - first]!);
    const next = this.arena.join([starts]);
    for (const { groups, values } of pieces) {
      kernel().placeValues(groups, values, groups.length, first, next, placed);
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
      const batch = loadJoined(stored);
      const buckets = takeInts(rangeOf, groupsIn(batch.columns[0]!));
      withScratch((scratch) => scatter(new StagedRows([batch], scratch), buckets, sinks));
    }
    return ranges;
  }
}
