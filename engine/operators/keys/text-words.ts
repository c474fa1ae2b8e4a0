import type { Column, Dictionary, TextColumn } from '../../columns/batch.ts';
import { dictionarySize } from '../../columns/dictionary.ts';
import { cleared, type Arena } from '../../kernels/arena.ts';
import { textTableKernels } from '../../kernels/text-table/generated/text-table.ts';
import { TextTable } from '../../kernels/text-table/text-table.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { NearDictionary } from '../near-dictionary.ts';
import type { NumberingEncoder } from './words.ts';

/** The dictionary that rows last came with. */
interface Source {
  original: Dictionary;
  /** Each entry's number in the table, or 0 until a row has used it. */
  numbers: Int32Array;
  /** How many entries have a number. */
  resolved: number;
  /** Those are the first ones, as in a dictionary that was built from these rows. */
  isInOrder: boolean;
  /** Each of them has its own code as its place in the table, as those of a task's first dictionary do. */
  isSame: boolean;
}

/** Text as its number in a table of distinct strings, looked up once per dictionary entry. */
export class TextWords implements NumberingEncoder {
  private readonly table: TextTable;
  private readonly near: NearDictionary;
  private source: Source | null = null;
  private isSized = false;

  /** `inputs` holds the copy of the current dictionary. */
  constructor(
    arena: Arena,
    private readonly inputs: Arena,
  ) {
    this.table = new TextTable(arena);
    this.near = new NearDictionary(inputs);
  }

  /** How many distinct strings there are. */
  get size(): number {
    return this.table.size;
  }

  reserve(size: number): void {
    this.table.reserve(size - this.size);
    this.isSized = size > 0;
  }

  encode(column: Column, lane: Int32Array, add: boolean, scratch: Arena): void {
    this.placesOf(column as TextColumn, 1, lane, add, scratch);
  }

  number(column: Column, ids: Int32Array, add: boolean, scratch: Arena): void {
    this.placesOf(column as TextColumn, 0, ids, add, scratch);
  }

  numbered(lane: Int32Array): void {
    vectorKernels().fillSequence(lane, 1, lane.length);
  }

  decode(lane: Int32Array, scratch: Arena): TextColumn {
    const codes = decodeCodes(lane, scratch);
    return {
      kind: 'text',
      codes,
      dictionary: this.table.takeEntries(scratch),
      nulls: null,
    };
  }

  /** Writes each row's place in the table, counted from `first`; -1 if it has none. */
  private placesOf(
    column: TextColumn,
    first: 0 | 1,
    places: Int32Array,
    add: boolean,
    scratch: Arena,
  ): void {
    const source = this.sourceOf(column.dictionary);
    const codes = scratch.staged(column.codes);
    if (source.resolved < source.numbers.length) {
      const unresolved = newCodes(source, codes, scratch);
      if (unresolved.length > 0) this.resolve(source, unresolved, add, scratch);
      source.resolved += unresolved.length;
    }
    if (source.isSame)
      return operatorKernels().distancesToInts(codes, 4, places.length, first, places);
    vectorKernels().gatherInts(source.numbers, codes, places.length, places);
    if (first === 0) operatorKernels().serialIds(places, places.length, places);
  }

  private resolve(source: Source, codes: Int32Array, add: boolean, scratch: Arena) {
    const { original, numbers } = source;
    const { dictionary, codes: entries } = this.near.of({ codes, dictionary: original }, scratch);
    const { bytes, offsets } = dictionary;
    const [spans, places] = [scratch.words(codes.length * 2), scratch.ints(codes.length)];
    textTableKernels().entrySpans(bytes, offsets, entries, codes.length, spans);
    if (add) {
      if (!this.isSized) this.table.reserve(codes.length);
      this.table.add(spans, places);
    } else this.table.find(spans, places);
    if (!operatorKernels().numberCodes(codes, places, codes.length, numbers)) source.isSame = false;
  }

  private sourceOf(original: Dictionary): Source {
    const { source, inputs } = this;
    if (source?.original === original) return source;
    if (source) inputs.release(source.numbers);
    const numbers = cleared(inputs.ints(dictionarySize(original)));
    return (this.source = { original, numbers, resolved: 0, isInOrder: true, isSame: true });
  }
}

/** The codes that no earlier row had, in the order they first come. */
function newCodes(source: Source, codes: Int32Array, scratch: Arena): Int32Array {
  const { resolved, numbers } = source;
  const listed = scratch.ints(codes.length);
  const used = source.isInOrder
    ? operatorKernels().countCodesInOrder(codes, codes.length, resolved)
    : -1;
  source.isInOrder = used >= 0;
  if (used < 0)
    return listed.subarray(0, operatorKernels().listNewCodes(codes, codes.length, numbers, listed));
  vectorKernels().fillSequence(listed, resolved, used - resolved);
  return listed.subarray(0, used - resolved);
}

/** Each word's place among the distinct strings. */
export function decodeCodes(lane: Int32Array, scratch: Arena): Int32Array {
  const codes = scratch.ints(lane.length);
  operatorKernels().decodeCodes(lane, lane.length, codes);
  return codes;
}
