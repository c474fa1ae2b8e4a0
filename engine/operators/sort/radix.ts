import { ScratchInts } from '../arrays.ts';

const INSERTION_ROWS = 24;
const MOST_DIGIT_BITS = 11;

const wordScratch = new ScratchInts();
const rowScratch = new ScratchInts();
/** Bucket positions for each depth of the recursion. A digit has at least four bits. */
const positionsByDepth = Array.from({ length: 9 }, () => new Int32Array(1 << MOST_DIGIT_BITS));

function insertionSort(words: Int32Array, rows: Int32Array, start: number, end: number): void {
  for (let i = start + 1; i < end; i++) {
    const word = words[i]!;
    if (words[i - 1]! <= word) continue;
    const row = rows[i]!;
    let at = i;
    do {
      words[at] = words[at - 1]!;
      rows[at] = rows[at - 1]!;
    } while (--at > start && words[at - 1]! > word);
    words[at] = word;
    rows[at] = row;
  }
}

/** A stable sort of rows by signed 32-bit words, which move with them. Top digit first. */
export class RadixSorter {
  private readonly spareWords: Int32Array;
  private readonly spareRows: Int32Array;

  constructor(
    private readonly words: Int32Array,
    private readonly rows: Int32Array,
  ) {
    this.spareWords = wordScratch.take(rows.length);
    this.spareRows = rowScratch.take(rows.length);
  }

  sort(start: number, end: number, depth = 0): void {
    const { words, rows } = this;
    if (end - start <= INSERTION_ROWS) return insertionSort(words, rows, start, end);
    let least = words[start]!;
    let most = least;
    for (let i = start + 1; i < end; i++) {
      const word = words[i]!;
      if (word < least) least = word;
      if (word > most) most = word;
    }
    if (least === most) return;

    // The digit is the top of the bits that vary, with about as many buckets as rows.
    const digitBits = Math.min(MOST_DIGIT_BITS, 32 - Math.clz32(end - start));
    const shift = Math.max(0, 32 - Math.clz32(most - least) - digitBits);
    const bucketCount = ((most - least) >>> shift) + 1;
    const ends = positionsByDepth[depth]!;
    this.distribute(start, end, least, shift, ends, bucketCount);
    if (shift === 0) return;

    // Small buckets are left for one insertion sort over each stretch of them.
    let stretch = start;
    for (let bucket = 0, from = start; bucket < bucketCount; from = ends[bucket++]!) {
      if (ends[bucket]! - from <= INSERTION_ROWS) continue;
      insertionSort(words, rows, stretch, from);
      stretch = ends[bucket]!;
      this.sort(from, stretch, depth + 1);
    }
    insertionSort(words, rows, stretch, end);
  }

  /** Orders by one digit, and leaves each bucket's end in `positions`. */
  private distribute(
    start: number,
    end: number,
    least: number,
    shift: number,
    positions: Int32Array,
    bucketCount: number,
  ): void {
    const { words, rows, spareWords, spareRows } = this;
    for (let bucket = 0; bucket < bucketCount; bucket++) positions[bucket] = 0;
    for (let i = start; i < end; i++) {
      const word = (spareWords[i] = words[i]!);
      spareRows[i] = rows[i]!;
      positions[(word - least) >>> shift]!++;
    }
    for (let bucket = 0, at = start; bucket < bucketCount; bucket++) {
      const count = positions[bucket]!;
      positions[bucket] = at;
      at += count;
    }
    for (let i = start; i < end; i++) {
      const word = spareWords[i]!;
      const at = positions[(word - least) >>> shift]!++;
      words[at] = word;
      rows[at] = spareRows[i]!;
    }
  }
}
