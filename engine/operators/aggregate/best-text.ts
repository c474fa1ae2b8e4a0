import type { Column, TextColumn } from '../../columns/batch.ts';
import { copyDictionary } from '../../columns/dictionary.ts';
import { markTrimmed } from '../../columns/select.ts';
import { Arena, withScratch } from '../../kernels/arena.ts';
import { copyOf } from '../../kernels/bytes.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { rowNumbers } from '../arrays.ts';
import { BestTexts, operatorKernels } from '../kernel/generated/operator.ts';
import { NearDictionary } from '../near-dictionary.ts';
import { outOfRoom } from '../operator.ts';
import { withSkipped, type Accumulator } from './accumulator.ts';
import { Extreme } from './extreme.ts';

const FIRST_BYTES = 1024;
/** Every group has its own copy of a text. One that is longer goes to `Extreme`, whose groups share it. */
const LONGEST_COPIED = 512;
const MOST_BYTES = 2 ** 31 - 1;

/** min or max of text. See best-text.as.ts. */
export class BestText implements Accumulator {
  private readonly arena = new Arena();
  /** What follows from a batch, and not from the number of groups. */
  private readonly inputs = new Arena();
  private readonly near = new NearDictionary(this.inputs);
  private readonly table = new BestTexts(this.arena.octets(BestTexts.BYTES));
  private bests: Int32Array = new Int32Array(0);
  private texts = this.arena.octets(FIRST_BYTES);
  private long: Extreme | undefined;
  private count = 0;

  constructor(private readonly end: 'min' | 'max') {
    this.table.bytes = this.texts.byteOffset;
    this.table.capacity = FIRST_BYTES;
  }

  get bytes(): number {
    return this.arena.bytes + (this.long?.bytes ?? 0);
  }

  reserve(count: number): void {
    this.count = count;
    this.long?.reserve(count);
    this.bests = this.arena.grown(this.bests, count * 2);
    this.table.bests = this.bests.byteOffset;
  }

  add(given: Int32Array, [column]: readonly Column[]): void {
    withScratch((scratch) => {
      const { codes, dictionary } = this.near.of(column as TextColumn, scratch);
      const { bytes, offsets } = dictionary;
      const groups = withSkipped(given, column!.nulls, 1, scratch);
      const sign = this.end === 'min' ? 1 : -1;
      const keep = (start: number) =>
        operatorKernels().keepBestTexts(
          this.table,
          sign,
          LONGEST_COPIED,
          groups,
          codes,
          bytes,
          offsets,
          start,
          groups.length,
        );
      for (let row = keep(0); row < groups.length; row = keep(row)) {
        const length = offsets[codes[row]! + 1]! - offsets[codes[row]!]!;
        if (length > LONGEST_COPIED) return this.addLong(groups, column!);
        this.makeRoom(length);
      }
    });
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    this.add(groups, states);
  }

  states(count: number): Column[] {
    return [this.results(count)];
  }

  results(count: number): Column {
    const column = withScratch((scratch): TextColumn => {
      const { offsets, nulls } = this.pack(count, this.table.used, scratch);
      const dictionary = copyDictionary({
        bytes: this.texts.subarray(0, this.table.used),
        offsets,
      });
      const hasNulls = vectorKernels().hasFlag(nulls, count);
      return {
        kind: 'text',
        codes: rowNumbers(count),
        dictionary,
        nulls: hasNulls ? copyOf(nulls) : null,
      };
    });
    this.arena.free();
    this.inputs.free();
    if (!this.long) return markTrimmed(column);
    this.long.merge(rowNumbers(count), [column]);
    return this.long.results(count);
  }

  /** Some of the rows may have been taken already, which changes no extreme. */
  private addLong(groups: Int32Array, column: Column): void {
    this.long ??= new Extreme('text', this.end);
    this.long.reserve(this.count);
    this.long.add(groups, [column]);
  }

  /** Drops the texts that were beaten, and leaves so much room that the next time is far off. */
  private makeRoom(length: number): void {
    const { table, count } = this;
    withScratch((scratch) => this.pack(count, table.used, scratch));
    if (table.used + length > MOST_BYTES) throw outOfRoom(`The ${this.end} of text`, MOST_BYTES);
    table.capacity = Math.min((table.used + length) * 4 + count * 8 + FIRST_BYTES, MOST_BYTES);
    this.texts = this.arena.lengthened(this.texts, table.used, table.capacity);
    table.bytes = this.texts.byteOffset;
  }

  private pack(count: number, bytes: number, scratch: Arena) {
    const [old, offsets, nulls] = [this.texts, scratch.ints(count + 1), scratch.octets(count)];
    this.texts = this.arena.octets(bytes);
    operatorKernels().packBestTexts(this.table, count, this.texts, offsets, nulls);
    this.arena.release(old);
    return { offsets, nulls };
  }
}
