import type { Column, Dictionary, TextColumn } from '../../columns/batch.ts';
import { dictionarySize } from '../../columns/dictionary.ts';
import { ScratchInts } from '../arrays.ts';
import { TextTable } from './text-table.ts';
import { decodeNulls, markNulls, type WordEncoder, type WordLane } from './words.ts';

const pendingScratch = new ScratchInts();

/** Text as its number in a table of distinct strings, looked up once per dictionary entry. */
export class TextWords implements WordEncoder {
  private readonly table = new TextTable();
  private readonly numberScratch = new ScratchInts();
  private dictionary: Dictionary | null = null;
  /** The number of each entry of `dictionary`, or 0 until a row has used it. */
  private numbers: Int32Array = new Int32Array(0);
  private unresolved = 0;

  get bytes(): number {
    return this.table.bytes;
  }

  encode(column: Column, lane: WordLane, add: boolean): void {
    const { codes, dictionary, nulls } = column as TextColumn;
    if (dictionary !== this.dictionary) {
      this.dictionary = dictionary;
      this.unresolved = dictionarySize(dictionary);
      this.numbers = this.numberScratch.take(this.unresolved).fill(0);
    }
    if (this.unresolved > 0) {
      const pending = newCodes(codes, this.numbers);
      this.table.resolve(dictionary, pending, this.numbers, add);
      this.unresolved -= pending.length;
    }
    writeNumbers(codes, this.numbers, lane);
    markNulls(nulls, lane);
  }

  decode(lane: WordLane, rows: number): TextColumn {
    const { words, offset, width } = lane;
    const codes = new Int32Array(rows);
    for (let row = 0; row < rows; row++) codes[row] = Math.max(words[offset + row * width]!, 1) - 1;
    const dictionary = this.table.dictionary();
    return { kind: 'text', codes, dictionary, nulls: decodeNulls(lane, rows) };
  }
}

/** Each code whose number is 0, once. Leaves those numbers at 1. */
function newCodes(codes: Int32Array, numbers: Int32Array): Int32Array {
  const pending = pendingScratch.take(codes.length);
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    // Branch-free for: if (numbers[code] === 0) { pending[count++] = code; numbers[code] = 1 }
    const code = codes[row]!;
    const number = numbers[code]!;
    const isNew = +(number === 0);
    pending[count] = code;
    numbers[code] = number | isNew;
    count += isNew;
  }
  return pending.subarray(0, count);
}

function writeNumbers(codes: Int32Array, numbers: Int32Array, lane: WordLane): void {
  const { words, offset, width } = lane;
  for (let row = 0, at = offset; row < codes.length; row++, at += width) {
    words[at] = numbers[codes[row]!]!;
  }
}
