import { cleared, withScratch, type Arena } from '../../kernels/arena.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { Lanes } from './words.ts';

/** Every word but that of NULL. */
const LEAST_WORD = -0x7fffffff;
const MOST_WORD = 0x7fffffff;

/** An array this full is no larger than a hash table, and keys that come in order stay in the cache. */
const CELLS_PER_TUPLE = 8;

/** The words that one position of a tuple may hold: NULL, `least` and the `span - 1` above it. */
interface Range {
  least: number;
  span: number;
}

/** The range, grown if need be to take in the words, with room to spare so that it seldom grows. */
function widen(range: Range, lane: Int32Array, scratch: Arena): Range {
  const last = range.least + range.span - 1;
  const bounds = scratch.ints(2);
  bounds.set(range.span > 0 ? [range.least, last] : [MOST_WORD, LEAST_WORD]);
  operatorKernels().boundWords(lane, lane.length, bounds);
  let [least, most] = [bounds[0]!, bounds[1]!];
  if (least > most) return range;
  if (range.span > 0) {
    const spare = Math.floor((most - least) / 2);
    if (least < range.least) least = Math.max(least - spare, LEAST_WORD);
    if (most > last) most = Math.min(most + spare, MOST_WORD);
  }
  return { least, span: most - least + 1 };
}

/** As `HashedTuples`, for words of small ranges: every possible tuple has a cell of an array. */
export class DirectTuples {
  size = 0;
  tuples: Int32Array;
  private ranges: Range[];
  /** Each cell's tuple number plus one. */
  private numbers: Int32Array;

  constructor(
    private readonly arena: Arena,
    private readonly width: number,
    private readonly mostCells: number,
  ) {
    this.ranges = Array.from({ length: width }, () => ({ least: 0, span: 0 }));
    this.tuples = arena.ints(0);
    this.numbers = cleared(arena.ints(1));
  }

  /** False, with nothing added, if the words range too widely. */
  add(lanes: Lanes, ids: Int32Array): boolean {
    if (!this.locate(lanes, ids)) {
      if (!this.grow(lanes)) return false;
      this.locate(lanes, ids);
    }
    const { numbers, size } = this;
    const { words, pitch, width, rows } = lanes;
    this.tuples = this.arena.grown(this.tuples, Math.min(size + rows, numbers.length) * width);
    this.size = operatorKernels().addCells(
      words,
      pitch,
      width,
      rows,
      numbers,
      this.tuples,
      size,
      ids,
    );
    return true;
  }

  find(lanes: Lanes, ids: Int32Array): void {
    this.locate(lanes, ids);
    operatorKernels().findCells(ids.length, this.numbers, ids);
  }

  free(): void {
    this.arena.release(this.numbers);
    this.arena.release(this.tuples);
  }

  /** Works out each tuple's cell. False if some tuple has none. */
  private locate(lanes: Lanes, cells: Int32Array): boolean {
    const isInside = this.ranges.map(({ least, span }, i) =>
      operatorKernels().addToCells(lanes.lane(i), lanes.rows, least, span, i === 0, cells),
    );
    return isInside.every(Boolean);
  }

  private grow(lanes: Lanes): boolean {
    const { arena, width, size } = this;
    return withScratch((scratch) => {
      const ranges = this.ranges.map((range, i) => widen(range, lanes.lane(i), scratch));
      const cellCount = ranges.reduce((product, { span }) => product * (span + 1), 1);
      if (cellCount > Math.max(this.mostCells, size * CELLS_PER_TUPLE)) return false;
      this.ranges = ranges;
      arena.release(this.numbers);
      this.numbers = cleared(arena.ints(cellCount));
      const cells = scratch.ints(size);
      this.locate(Lanes.of(this.tuples, width, size, scratch), cells);
      operatorKernels().numberCells(cells, size, this.numbers);
      return true;
    });
  }
}
