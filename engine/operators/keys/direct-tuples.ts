import { withCapacity } from '../arrays.ts';
import { NULL_WORD } from './words.ts';

/** The words that one position of a tuple may hold: `least` and the `span - 1` above it. */
interface Range {
  least: number;
  span: number;
}

/** Adds one word's share to each row's cell. False if some word lies outside the range. */
function addToCells(
  words: Int32Array,
  offset: number,
  width: number,
  { least, span }: Range,
  cells: Int32Array,
): boolean {
  const first = least | 0;
  const count = span | 0;
  let isInside = true;
  for (let row = 0, at = offset; row < cells.length; row++, at += width) {
    const word = words[at]!;
    const step = (word - first) | 0;
    const before = offset === 0 ? 0 : cells[row]!;
    // Each range has one more place, for NULL.
    if (step >= 0 && step < count) cells[row] = Math.imul(before, count + 1) + step;
    else if (word === NULL_WORD) cells[row] = Math.imul(before, count + 1) + count;
    else isInside = false;
  }
  return isInside;
}

/** The range, grown if need be to take in the words, with room to spare so that it seldom grows. */
function widen(range: Range, words: Int32Array, offset: number, width: number, rows: number) {
  let least = range.span > 0 ? range.least : Infinity;
  let most = range.span > 0 ? range.least + range.span - 1 : -Infinity;
  for (let row = 0; row < rows; row++) {
    const word = words[offset + row * width]!;
    if (word === NULL_WORD) continue;
    least = Math.min(least, word);
    most = Math.max(most, word);
  }
  if (least > most) return range;
  if (range.span > 0) {
    const spare = Math.floor((most - least) / 2);
    if (least < range.least) least = Math.max(least - spare, NULL_WORD + 1);
    if (most >= range.least + range.span) most = Math.min(most + spare, 0x7fffffff);
  }
  return { least, span: most - least + 1 };
}

/** As `HashedTuples`, for words of small ranges: every possible tuple has a cell of an array. */
export class DirectTuples {
  size = 0;
  tuples: Int32Array = new Int32Array(0);
  private ranges: Range[];
  /** Each cell's tuple number plus one. */
  private numbers = new Int32Array(1);

  constructor(
    private readonly width: number,
    private readonly mostCells: number,
  ) {
    this.ranges = Array.from({ length: width }, () => ({ least: 0, span: 0 }));
  }

  get bytes(): number {
    return this.tuples.byteLength + this.numbers.byteLength;
  }

  /** False, with nothing added, if the words range too widely. */
  add(words: Int32Array, ids: Int32Array): boolean {
    if (!this.locate(words, ids)) {
      if (!this.grow(words, ids.length)) return false;
      this.locate(words, ids);
    }
    const { numbers, width } = this;
    const most = Math.min(this.size + ids.length, numbers.length);
    const tuples = (this.tuples = withCapacity(this.tuples, most * width));
    let { size } = this;
    for (let row = 0; row < ids.length; row++) {
      const cell = ids[row]!;
      let number = numbers[cell]!;
      if (number === 0) {
        for (let i = 0; i < width; i++) tuples[size * width + i] = words[row * width + i]!;
        numbers[cell] = number = ++size;
      }
      ids[row] = number - 1;
    }
    this.size = size;
    return true;
  }

  find(words: Int32Array, ids: Int32Array): void {
    if (!this.locate(words, ids)) this.markOutside(words, ids);
    const { numbers } = this;
    for (let row = 0; row < ids.length; row++) {
      const cell = ids[row]!;
      ids[row] = cell < 0 ? -1 : numbers[cell]! - 1;
    }
  }

  /** Works out each tuple's cell. False if some tuple has none. */
  private locate(words: Int32Array, cells: Int32Array): boolean {
    const { ranges, width } = this;
    return ranges.map((range, i) => addToCells(words, i, width, range, cells)).every(Boolean);
  }

  private markOutside(words: Int32Array, cells: Int32Array): void {
    const { width } = this;
    this.ranges.forEach(({ least, span }, offset) => {
      for (let row = 0; row < cells.length; row++) {
        const word = words[offset + row * width]!;
        if ((word < least || word >= least + span) && word !== NULL_WORD) cells[row] = -1;
      }
    });
  }

  private grow(words: Int32Array, rows: number): boolean {
    const ranges = this.ranges.map((range, i) => widen(range, words, i, this.width, rows));
    const cellCount = ranges.reduce((product, { span }) => product * (span + 1), 1);
    if (cellCount > this.mostCells) return false;
    this.ranges = ranges;
    const numbers = (this.numbers = new Int32Array(cellCount));
    const cells = new Int32Array(this.size);
    this.locate(this.tuples, cells);
    for (let id = 0; id < cells.length; id++) numbers[cells[id]!] = id + 1;
    return true;
  }
}
