import { BATCH_ROWS, type Batch, type Column } from '../../columns/batch.ts';
import { splitBatch } from '../../columns/select.ts';
import { isScalar, type DataType } from '../../model/data-type.ts';
import { Arena, withScratch } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';
import { BOOLEAN_WORDS } from './boolean-words.ts';
import { DirectTuples } from './direct-tuples.ts';
import { HashedTuples } from './hashed-tuples.ts';
import { ListWords } from './list-words.ts';
import { NumberWords } from './number-words.ts';
import { TextWords } from './text-words.ts';
import type { WordEncoder } from './words.ts';

/** Past this many cells, an array indexed by key misses the cache more than a hash table does. */
const DIRECT_CELLS = 1 << 20;
/** Such an array may be nearly empty, so it gets only an eighth of the memory budget. */
const BUDGET_BYTES_PER_CELL = 32;

/**
 * Numbers distinct keys from 0, in the order they first come. Each column of a key becomes one
 * word; the words index an array while their ranges are small, and a hash table after that.
 * NULL equals NULL, NaN equals NaN and -0.0 equals 0.0. A key of no columns is always number 0.
 */
export class KeyTable {
  private readonly arena = new Arena();
  /** What follows from the size of a batch, and not from the number of keys. */
  private readonly inputs = new Arena();
  private readonly encoders: WordEncoder[];
  private index: DirectTuples | HashedTuples;
  private ids: Int32Array = new Int32Array(0);

  /** `expectedKeys` saves growing the table step by step. */
  constructor(
    types: readonly DataType[],
    memoryBytes: number,
    private readonly expectedKeys = 0,
  ) {
    const cells = Math.min(DIRECT_CELLS, memoryBytes / BUDGET_BYTES_PER_CELL);
    this.encoders = types.map((type) => this.encoderFor(type));
    this.index = new DirectTuples(this.arena, types.length, Math.max(cells, expectedKeys * 8));
  }

  get size(): number {
    return this.encoders.length === 0 ? 1 : this.index.size;
  }

  get bytes(): number {
    return this.encoders.reduce((sum, { bytes = 0 }) => sum + bytes, this.arena.bytes);
  }

  /** Each row's key number, after adding the keys that are new. Valid until the next call. */
  add(keys: Batch): Int32Array {
    return this.lookUp(keys, true);
  }

  /** As `add`, but a new key gets -1. No key may be added afterwards. */
  find(keys: Batch): Int32Array {
    return this.lookUp(keys, false);
  }

  /** The keys by their numbers. There must be at least one. Ends the table. */
  takeKeys(): Column[] {
    const { tuples, size: rows } = this.index;
    const width = this.encoders.length;
    const columns = this.encoders.map((encoder, i) =>
      withScratch((scratch) => {
        const words = tuples.subarray(i);
        const flags = scratch.octets(rows);
        const nulls = kernel().decodeNulls(words, width, rows, flags) ? flags.slice() : null;
        return { ...encoder.decode({ words, width, rows }, scratch), nulls };
      }),
    );
    this.free();
    return columns;
  }

  free(): void {
    this.arena.free();
    this.inputs.free();
  }

  private encoderFor(type: DataType): WordEncoder {
    if (!isScalar(type)) return new ListWords(new TextWords(this.arena, this.inputs));
    if (type === 'text') return new TextWords(this.arena, this.inputs);
    return type === 'boolean' ? BOOLEAN_WORDS : new NumberWords(this.arena, type !== 'number');
  }

  private lookUp(keys: Batch, add: boolean): Int32Array {
    const ids = (this.ids = this.inputs.grown(this.ids, keys.length));
    let start = 0;
    for (const piece of this.encoders.length > 0 ? splitBatch(keys, BATCH_ROWS) : []) {
      const pieceIds = ids.subarray(start, (start += piece.length));
      withScratch((scratch) => this.lookUpWords(this.wordsOf(piece, add, scratch), pieceIds, add));
    }
    return ids.subarray(0, keys.length);
  }

  private wordsOf({ length: rows, columns }: Batch, add: boolean, scratch: Arena): Int32Array {
    const width = columns.length;
    const tuples = scratch.ints(rows * width);
    columns.forEach((column, i) => {
      const words = tuples.subarray(i);
      withScratch((own) => this.encoders[i]!.encode(column, { words, width, rows }, add, own));
      if (column.nulls) kernel().markNulls(column.nulls, rows, words, width);
    });
    return tuples;
  }

  private lookUpWords(words: Int32Array, ids: Int32Array, add: boolean): void {
    if (this.index instanceof DirectTuples) {
      if (!add) return this.index.find(words, ids);
      if (this.index.add(words, ids)) return;
      this.index = this.hashed(this.index);
    }
    this.index.lookUp(words, ids, add);
  }

  private hashed(direct: DirectTuples): HashedTuples {
    const hashed = new HashedTuples(this.arena, this.encoders.length);
    hashed.reserve(this.expectedKeys);
    withScratch((scratch) => hashed.lookUp(direct.tuples, scratch.ints(direct.size), true));
    direct.free();
    return hashed;
  }
}
