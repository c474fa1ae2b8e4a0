import { BATCH_ROWS, type Batch, type Column } from '../../columns/batch.ts';
import { splitBatch } from '../../columns/select.ts';
import { isScalar, type DataType } from '../../model/data-type.ts';
import { ScratchInts } from '../arrays.ts';
import { BooleanWords } from './boolean-words.ts';
import { DirectTuples } from './direct-tuples.ts';
import { HashedTuples } from './hashed-tuples.ts';
import { ListWords } from './list-words.ts';
import { IntegerWords, NumberWords } from './number-words.ts';
import { TextWords } from './text-words.ts';
import type { WordEncoder } from './words.ts';

/** Past this many cells, an array indexed by key misses the cache more than a hash table does. */
const DIRECT_CELLS = 1 << 20;
/** Such an array may be nearly empty, so it gets only an eighth of the memory budget. */
const BUDGET_BYTES_PER_CELL = 32;

const wordScratch = new ScratchInts();

function encoderFor(type: DataType): WordEncoder {
  if (!isScalar(type)) return new ListWords();
  if (type === 'text') return new TextWords();
  if (type === 'boolean') return new BooleanWords();
  return type === 'number' ? new NumberWords() : new IntegerWords();
}

/**
 * Numbers distinct keys from 0, in the order they first come. Each column of a key becomes one
 * word; the words index an array while their ranges are small, and a hash table after that.
 * NULL equals NULL, NaN equals NaN and -0.0 equals 0.0. A key of no columns is always number 0.
 */
export class KeyTable {
  private readonly encoders: WordEncoder[];
  private index: DirectTuples | HashedTuples;

  /** `expectedKeys` saves growing the table step by step. */
  constructor(
    types: readonly DataType[],
    memoryBytes: number,
    private readonly expectedKeys = 0,
  ) {
    const cells = Math.min(DIRECT_CELLS, memoryBytes / BUDGET_BYTES_PER_CELL);
    this.encoders = types.map(encoderFor);
    this.index = new DirectTuples(types.length, Math.max(cells, expectedKeys * 8));
  }

  get size(): number {
    return this.encoders.length === 0 ? 1 : this.index.size;
  }

  get bytes(): number {
    return this.encoders.reduce((sum, encoder) => sum + encoder.bytes, this.index.bytes);
  }

  /** Fills `ids` with each row's key number, adding the keys that are new. */
  add(keys: Batch, ids: Int32Array): void {
    this.lookUp(keys, ids, true);
  }

  /** As `add`, but a new key gets -1. No key may be added afterwards. */
  find(keys: Batch, ids: Int32Array): void {
    this.lookUp(keys, ids, false);
  }

  /** The keys by their numbers. There must be at least one. */
  keys(): Column[] {
    const { tuples, size } = this.index;
    const width = this.encoders.length;
    return this.encoders.map((encoder, offset) =>
      encoder.decode({ words: tuples, offset, width }, size),
    );
  }

  private lookUp(keys: Batch, ids: Int32Array, add: boolean): void {
    const width = this.encoders.length;
    if (width === 0) return void ids.fill(0);
    let start = 0;
    for (const { length, columns } of splitBatch(keys, BATCH_ROWS)) {
      const words = wordScratch.take(length * width);
      this.encoders.forEach((encoder, offset) =>
        encoder.encode(columns[offset]!, { words, offset, width }, add),
      );
      this.lookUpWords(words, ids.subarray(start, (start += length)), add);
    }
  }

  private lookUpWords(words: Int32Array, ids: Int32Array, add: boolean): void {
    if (this.index instanceof DirectTuples) {
      if (!add) return this.index.find(words, ids);
      if (this.index.add(words, ids)) return;
      const { tuples, size } = this.index;
      this.index = new HashedTuples(this.encoders.length);
      this.index.reserve(this.expectedKeys);
      this.index.lookUp(tuples, new Int32Array(size), true);
    }
    this.index.lookUp(words, ids, add);
  }
}
