import { ScratchInts, withCapacity } from '../arrays.ts';
import { RadixSorter } from './radix.ts';

/** Sets `words[i]` to a word for row `rows[i]`, for each `i` from `start` up to `end`. */
export type WordSource = (rows: Int32Array, start: number, end: number, words: Int32Array) => void;

/** Stretches of two or more positions whose rows are equal so far. */
export class Ties {
  /** The start and end of each stretch. */
  bounds = new Int32Array(16);
  length = 0;

  add(start: number, end: number): void {
    if (end - start < 2) return;
    if (this.length === this.bounds.length)
      this.bounds = withCapacity(this.bounds, this.length + 2);
    this.bounds[this.length++] = start;
    this.bounds[this.length++] = end;
  }

  /** Moves the stretches whose first position passes `test` to `target`. */
  moveTo(target: Ties, test: (start: number) => boolean): void {
    const { bounds, length } = this;
    this.length = 0;
    for (let i = 0; i < length; i += 2) {
      (test(bounds[i]!) ? target : this).add(bounds[i]!, bounds[i + 1]!);
    }
  }
}

const wordScratch = new ScratchInts();

/**
 * Rows on their way to being sorted. Keys are taken one 32-bit word at a time, and each word is
 * only worked out for the rows that earlier words left tied.
 */
export class Ordering {
  ties = new Ties();

  /** `starts` divides the rows into stretches that are sorted apart; unstated, there is one. */
  constructor(
    readonly rows: Int32Array,
    starts: ArrayLike<number> = [0, rows.length],
  ) {
    for (let i = 1; i < starts.length; i++) this.ties.add(starts[i - 1]!, starts[i]!);
  }

  get isSettled(): boolean {
    return this.ties.length === 0;
  }

  /** Sorts each tie by one more word. */
  refine(source: WordSource): void {
    if (this.isSettled) return;
    const { rows } = this;
    const { bounds, length } = this.ties;
    const words = wordScratch.take(rows.length);
    const sorter = new RadixSorter(words, rows);
    this.ties = new Ties();
    for (let i = 0; i < length; i += 2) source(rows, bounds[i]!, bounds[i + 1]!, words);
    for (let i = 0; i < length; i += 2) {
      sorter.sort(bounds[i]!, bounds[i + 1]!);
      findTies(words, bounds[i]!, bounds[i + 1]!, this.ties);
    }
  }

  /** 1 at each position whose row ties with the one before it. */
  repeats(): Uint8Array {
    const flags = new Uint8Array(this.rows.length);
    const { bounds, length } = this.ties;
    for (let i = 0; i < length; i += 2) {
      for (let at = bounds[i]! + 1; at < bounds[i + 1]!; at++) flags[at] = 1;
    }
    return flags;
  }
}

function findTies(words: Int32Array, start: number, end: number, ties: Ties): void {
  let from = start;
  for (let i = start + 1; i < end; i++) {
    if (words[i] === words[i - 1]) continue;
    if (i - from > 1) ties.add(from, i);
    from = i;
  }
  ties.add(from, end);
}
