import type { Batch } from '../../columns/batch.ts';
import { withCapacity } from '../arrays.ts';
import { chunksOf, doubleColumn, loadJoined, spillSink } from '../batches.ts';
import type { StoredBatch, Memory } from '../operator.ts';
import { scatter } from '../shuffle/scatter.ts';
import { numbersOf } from './accumulator.ts';

/** A value, its group, and its copy once values are ordered by group. */
const BYTES_PER_VALUE = 20;

interface Piece {
  groups: Int32Array;
  values: Float64Array;
}

/** The values of the groups from `first` on: group `first + i` starts at `starts[i]`. */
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
  const columns = [doubleColumn(new Float64Array(groups)), doubleColumn(values)];
  return { length: groups.length, columns };
}

function* loadPieces(stored: readonly StoredBatch[]): Generator<Piece> {
  for (const batch of stored) {
    const [groups, values] = batch.load().columns.map(numbersOf);
    yield { groups: new Int32Array(groups!), values: values! };
  }
}

function place({ groups, values }: Piece, first: number, next: Int32Array, to: Float64Array) {
  for (let row = 0; row < groups.length; row++) to[next[groups[row]! - first]!++] = values[row]!;
}

/** Every value of every group. Past the memory budget they wait on disk. */
export class GroupedNumbers {
  /** How many values each group has. */
  sizes = new Float64Array(0);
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

  reserve(count: number): void {
    this.sizes = withCapacity(this.sizes, count);
  }

  /** Keeps both arrays. */
  add(groups: Int32Array, values: Float64Array): void {
    const { sizes } = this;
    for (let row = 0; row < groups.length; row++) sizes[groups[row]!]!++;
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
    const values = new Float64Array(starts[end - first]!);
    const next = starts.slice();
    for (const piece of pieces) place(piece, first, next, values);
    return { first, starts, values };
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
      const buckets = new Int32Array(numbersOf(batch.columns[0]!)).map((group) => rangeOf[group]!);
      scatter([batch], buckets, sinks);
    }
    return ranges;
  }
}
