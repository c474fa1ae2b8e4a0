import type { Batch, Column, Dictionary, TextColumn } from '../../columns/batch.ts';
import { dictionarySize } from '../../columns/dictionary.ts';
import { halvesOf, ScratchInts } from '../arrays.ts';
import { finishHash, hashBytes, mixWord, viewOf } from '../keys/hash.ts';
import { listBytes } from '../keys/list-bytes.ts';

const NULL_HASH = 0x5bd1e995;
const NAN_HASH = 0x7ff80000;
const TWO_32 = 2 ** 32;

const valueScratch = new ScratchInts();

/** An integer hashes by its two's-complement halves, whichever way it is stored. */
function hashInteger(low: number, high: number): number {
  return high === low >> 31 ? low : mixWord(mixWord(0, high), low);
}

function hashDoubles(values: Float64Array, hashes: Int32Array): void {
  const bits = halvesOf(values);
  for (let row = 0; row < values.length; row++) {
    const value = values[row]!;
    const low = value | 0;
    if (low === value) hashes[row] = low;
    else if (Number.isInteger(value) && Math.abs(value) < 2 ** 63) {
      hashes[row] = hashInteger(low, Math.floor(value / TWO_32) | 0);
    } else if (Number.isNaN(value)) hashes[row] = NAN_HASH;
    else hashes[row] = hashInteger(bits[row * 2]!, bits[row * 2 + 1]!);
  }
}

function hashLongs(values: BigInt64Array, hashes: Int32Array): void {
  const halves = halvesOf(values);
  for (let row = 0; row < values.length; row++) {
    hashes[row] = hashInteger(halves[row * 2]!, halves[row * 2 + 1]!);
  }
}

/** Hashes one column's values. Text is hashed once per dictionary entry. */
class ValueHasher {
  private readonly entryScratch = new ScratchInts();
  private dictionary: Dictionary | null = null;
  /** The hash of each entry of `dictionary`, or 0 until a row has used it. */
  private entryHashes: Int32Array = new Int32Array(0);

  hash(column: Column, hashes: Int32Array): void {
    if (column.kind === 'double') hashDoubles(column.values, hashes);
    else if (column.kind === 'long') hashLongs(column.values, hashes);
    else if (column.kind === 'boolean') hashes.set(column.values);
    else this.hashText(column.kind === 'list' ? listBytes(column) : column, hashes);
    const { nulls } = column;
    if (!nulls) return;
    for (let row = 0; row < nulls.length; row++) if (nulls[row] !== 0) hashes[row] = NULL_HASH;
  }

  private hashText({ codes, dictionary }: TextColumn, hashes: Int32Array): void {
    if (dictionary !== this.dictionary) {
      this.dictionary = dictionary;
      this.entryHashes = this.entryScratch.take(dictionarySize(dictionary)).fill(0);
    }
    const { entryHashes } = this;
    const { offsets } = dictionary;
    const view = viewOf(dictionary);
    for (let row = 0; row < codes.length; row++) {
      const code = codes[row]!;
      let hash = entryHashes[code]!;
      if (hash === 0)
        hash = entryHashes[code] = hashBytes(view, offsets[code]!, offsets[code + 1]!);
      hashes[row] = hash;
    }
  }
}

/**
 * Hashes rows by the values of their keys alone, so every task agrees on where a key goes.
 * Rows that one `seed` put together are spread apart by another.
 */
export class RowHasher {
  private readonly hashers: ValueHasher[];

  constructor(
    private readonly keys: readonly number[],
    private readonly seed: number,
  ) {
    this.hashers = keys.map(() => new ValueHasher());
  }

  hash(batch: Batch, hashes: Int32Array): void {
    const values = valueScratch.take(batch.length);
    hashes.fill(mixWord(NULL_HASH, this.seed));
    this.hashers.forEach((hasher, i) => {
      hasher.hash(batch.columns[this.keys[i]!]!, values);
      mixAll(hashes, values);
    });
  }
}

function mixAll(hashes: Int32Array, values: Int32Array): void {
  for (let row = 0; row < hashes.length; row++) {
    hashes[row] = mixWord(finishHash(mixWord(hashes[row]!, values[row]!)), 0);
  }
}
