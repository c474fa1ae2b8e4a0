import { SLICE_ROWS, type Batch, type Column } from '../../columns/batch.ts';
import { keptColumn } from '../../columns/lending.ts';
import { markTrimmed, sliceBatch, splitBatch } from '../../columns/select.ts';
import { isStoredAsNumbers, storageOf } from '../../columns/storage.ts';
import { Arena, withScratch } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { BOOLEAN_WORDS } from './boolean-words.ts';
import { DirectTuples } from './direct-tuples.ts';
import { HalvesWords } from './halves-words.ts';
import { HashedTuples } from './hashed-tuples.ts';
import { NestedWords } from './nested-words.ts';
import { NumberWords } from './number-words.ts';
import { SerialTuples } from './serial-tuples.ts';
import { TextWords } from './text-words.ts';
import { Lanes, type WordEncoder } from './words.ts';

/** Past this many cells, an array indexed by key misses the cache more than a hash table does. */
const DIRECT_CELLS = 1 << 20;
/** Where the keys are known to be few, it has to stay in the cache. */
const CACHED_CELLS = 1 << 17;
/** Such an array may be nearly empty, so it gets only an eighth of the memory budget. */
const BUDGET_BYTES_PER_CELL = 32;

function placesOf(encoders: readonly WordEncoder[]): number[] {
  const places = [0];
  for (const { hasSecondWord } of encoders) places.push(places.at(-1)! + (hasSecondWord ? 2 : 1));
  return places;
}

/**
 * Numbers distinct keys from 0, in the order they first come. Each column of a key becomes one
 * word or two; the words index an array while their ranges are small, and a hash table after that.
 * NULL equals NULL, NaN equals NaN and -0.0 equals 0.0. A key of no columns is always number 0.
 */
export class KeyTable {
  private readonly arena = new Arena();
  /** What follows from the size of a batch, and not from the number of keys. */
  private readonly inputs = new Arena();
  private encoders: WordEncoder[];
  /** The place of each column's first word in a tuple, and then the tuple's width. */
  private places: number[];
  /** Whether each column has had missing values. */
  private readonly hadNulls: boolean[];
  private readonly mostCells: number;
  private index: SerialTuples | DirectTuples | HashedTuples;
  private ids: Int32Array = new Int32Array(0);

  /** `expectedKeys` saves growing the table step by step. */
  constructor(
    types: readonly SqlType[],
    memoryBytes: number,
    private readonly expectedKeys = 0,
  ) {
    const cells = Math.min(DIRECT_CELLS, memoryBytes / BUDGET_BYTES_PER_CELL);
    this.encoders = types.map((type) => this.encoderFor(type));
    this.places = placesOf(this.encoders);
    this.hadNulls = types.map(() => false);
    this.mostCells =
      expectedKeys > 0 ? Math.max(Math.min(cells, CACHED_CELLS), expectedKeys * 8) : cells;
    const [first] = this.encoders;
    this.index =
      types.length === 1 && first instanceof TextWords
        ? new SerialTuples(first)
        : new DirectTuples(this.arena, types.length, this.mostCells);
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

  /** The keys by their numbers, lent from `arena` if there is one. There must be at least one key. Ends the table. */
  takeKeys(arena?: Arena): Column[] {
    if (!arena)
      return withScratch((scratch) => this.takeKeys(scratch).map((key) => keptColumn(key)));
    const columns = this.encoders.map((encoder, i) =>
      withScratch((scratch) => {
        const lane = this.laneOf(this.places[i]!, scratch);
        const second = encoder.hasSecondWord ? this.laneOf(this.places[i]! + 1, scratch) : lane;
        const flags = this.hadNulls[i] ? arena.octets(lane.length) : null;
        const hasNulls = flags && operatorKernels().decodeNulls(lane, lane.length, flags);
        const column = { ...encoder.decode(lane, arena, second), nulls: hasNulls ? flags : null };
        return column.kind === 'text' ? markTrimmed(column) : column;
      }),
    );
    this.free();
    return columns;
  }

  free(): void {
    this.arena.free();
    this.inputs.free();
  }

  private encoderFor(type: SqlType): WordEncoder {
    const storage = storageOf(type);
    if (storage === 'boolean') return BOOLEAN_WORDS;
    if (isStoredAsNumbers(type)) return new NumberWords(this.arena, storage);
    const text = new TextWords(this.arena, this.inputs);
    return storage === 'text' ? text : new NestedWords(text);
  }

  private get width(): number {
    return this.places.at(-1)!;
  }

  /** One word of each key. */
  private laneOf(place: number, scratch: Arena): Int32Array {
    const { index } = this;
    if (index instanceof SerialTuples) return index.lanes(scratch).lane(0);
    const lane = scratch.ints(index.size);
    vectorKernels().gatherLane(index.tuples.subarray(place), this.width, index.size, lane);
    return lane;
  }

  private lookUp(keys: Batch, add: boolean): Int32Array {
    const ids = (this.ids = this.inputs.grown(this.ids, keys.length));
    if (add && this.size === 0 && keys.length > 0) this.chooseIndex(keys);
    if (add) this.noteNulls(keys);
    let start = 0;
    for (const piece of this.encoders.length > 0 ? splitBatch(keys, SLICE_ROWS) : []) {
      const pieceIds = ids.subarray(start, (start += piece.length));
      withScratch((scratch) => {
        if (this.index instanceof SerialTuples)
          this.index.lookUp(piece.columns[0]!, pieceIds, add, scratch);
        else this.lookUpWords(this.wordsOf(piece, add, scratch), pieceIds, add);
      });
    }
    return ids.subarray(0, keys.length);
  }

  /** Where the first keys have numbers that are not their own words, so will the rest. */
  private chooseIndex(keys: Batch): void {
    const { columns } = sliceBatch(keys, 0, SLICE_ROWS);
    this.encoders = this.encoders.map((encoder, i) => {
      const column = columns[i]!;
      if (!(encoder instanceof NumberWords)) return encoder;
      if (!withScratch((scratch) => encoder.prefersTable(column, scratch))) return encoder;
      if (columns.length > 1 || column.nulls) return new HalvesWords(encoder);
      this.index = new SerialTuples(encoder);
      return encoder;
    });
    this.places = placesOf(this.encoders);
    if (this.index instanceof SerialTuples) this.index.reserve(this.expectedKeys);
    if (this.width === columns.length) return;
    this.index = new HashedTuples(this.arena, this.width);
    this.index.reserve(this.expectedKeys);
  }

  private noteNulls({ columns }: Batch): void {
    columns.forEach(({ nulls }, i) => (this.hadNulls[i] ||= nulls !== null));
    const { index } = this;
    if (!(index instanceof SerialTuples && this.hadNulls[0])) return;
    this.index = new DirectTuples(this.arena, 1, this.mostCells);
    withScratch((scratch) =>
      this.lookUpWords(index.lanes(scratch), scratch.ints(index.size), true),
    );
  }

  private wordsOf({ length: rows, columns }: Batch, add: boolean, scratch: Arena): Lanes {
    const lanes = new Lanes(this.width, rows, scratch);
    columns.forEach((column, i) => {
      const [encoder, place] = [this.encoders[i]!, this.places[i]!];
      const lane = lanes.lane(place);
      const second = encoder.hasSecondWord ? lanes.lane(place + 1) : lane;
      withScratch((own) => encoder.encode(column, lane, add, own, second));
      if (column.nulls) operatorKernels().markNulls(column.nulls, rows, lane);
    });
    return lanes;
  }

  private lookUpWords(lanes: Lanes, ids: Int32Array, add: boolean): void {
    if (this.index instanceof DirectTuples) {
      if (!add) return this.index.find(lanes, ids);
      if (this.index.add(lanes, ids)) return;
      this.index = this.hashed(this.index);
    }
    (this.index as HashedTuples).lookUp(lanes, ids, add);
  }

  private hashed(direct: DirectTuples): HashedTuples {
    const { size, tuples } = direct;
    const { width } = this;
    const hashed = new HashedTuples(this.arena, width);
    hashed.reserve(this.expectedKeys);
    withScratch((scratch) =>
      hashed.lookUp(Lanes.of(tuples, width, size, scratch), scratch.ints(size), true),
    );
    direct.free();
    return hashed;
  }
}
