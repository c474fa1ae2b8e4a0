import type { Column } from '../../../columns/batch.ts';
import type { ScalarType } from '../../../model/data-type.ts';
import { copyBytes } from '../../../columns/bytes.ts';
import { decodeText } from '../code-pages.ts';
import type { Kernel } from '../kernel/kernel.ts';
import { Result } from '../kernel/shared.as.ts';
import { givenType, missingRule } from '../options.ts';
import type { ColumnReport, Reading, Source } from '../reading.ts';
import { noEvidence } from '../values/evidence.ts';
import { DictionaryBuilder } from './dictionary-builder.ts';
import { ValueDecoder } from './value-decoder.ts';

/** Gives bytes for a chunk's values, which start on a multiple of 8 and need not be cleared. */
export type Allocate = (bytes: number) => Uint8Array;

export interface ColumnContext {
  kernel: Kernel;
  reading: Reading;
  source: Source;
  lineAt: (address: number) => number;
  allocate: Allocate;
}

/** Turns one column's spans into chunks, or only into evidence if the column is not `wanted`. */
export class ColumnReader {
  readonly field: number;
  readonly wanted: boolean;
  readonly report: ColumnReport;

  private readonly kernel: Kernel;
  private readonly type: ScalarType;
  private readonly decoding: string;
  private readonly isSummed: boolean;
  private readonly missingWords: string[];
  private readonly allocate: Allocate;
  private readonly dictionary?: DictionaryBuilder;
  private readonly decoder?: ValueDecoder;

  /** The chunk so far: doubles, 64-bit integers or codes. */
  private values: Buffer = Buffer.alloc(0);
  private nulls: Uint8Array | null = null;
  private capacity = 0;
  private length = 0;

  constructor(context: ColumnContext, column: number, wanted: boolean) {
    const { kernel, reading, source, lineAt, allocate } = context;
    const { name, type } = reading.fields[column]!;
    const missing = missingRule(reading.options, name);
    const isGiven = givenType(reading.options, name) !== undefined;
    const isText = type === 'text';
    this.kernel = kernel;
    this.type = type as ScalarType;
    this.decoding = source.decoding;
    this.wanted = wanted;
    this.allocate = allocate;
    this.missingWords = missing.words;
    this.field = source.fieldOf[column]!;
    this.isSummed = !!source.totals && (type === 'integer' || type === 'number');
    this.report = { ...noEvidence(), column, traits: source.traits[column]!, sum: 0 };

    if (isText && wanted) {
      this.dictionary = new DictionaryBuilder(kernel, reading.options.format === 'lines');
    }
    if (!isText || !reading.columns[column]!.confirmed) {
      const settings = {
        type: isText ? undefined : this.type,
        isGiven,
        spelling: source.spellings[column]!,
        decoding: source.decoding,
        anyStrayIsMissing: missing.anyStray,
        lineAt,
      };
      this.decoder = new ValueDecoder(kernel, settings, this.report);
    }
  }

  /** How many different texts the chunk has so far. */
  get distinct(): number {
    return this.dictionary?.distinct ?? 0;
  }

  /** Makes room for a chunk of so many rows, with those that it has. */
  reserve(capacity: number): void {
    if (capacity === this.capacity) return;
    const size = this.dictionary ? 4 : 8;
    const { values, nulls } = this;
    const { buffer, byteOffset, length } = this.allocate(capacity * size);
    this.values = Buffer.from(buffer, byteOffset, length);
    copyBytes(values.subarray(0, this.length * size), this.values, 0);
    this.nulls = nulls && new Uint8Array(capacity);
    this.nulls?.set(nulls!);
    this.capacity = capacity;
  }

  read(spans: number, rows: number): void {
    const { kernel, decoder, dictionary } = this;
    if (this.missingWords.length > 0) this.blankMissingWords(spans, rows);
    const wasLong = decoder?.isLong;
    decoder?.decode(spans, rows);
    if (this.report.misfit) return;
    if (this.isSummed) this.addToSum(rows);
    if (!this.wanted) return;
    if (decoder?.isLong && !wasLong) this.widenChunk();
    if (dictionary) {
      kernel.clearOutputs(rows);
      dictionary.encode(spans, rows);
      this.report.traits |= kernel.result(Result.Traits);
    }
    const size = dictionary ? 4 : 8;
    copyBytes(
      new Uint8Array(kernel.bytes.buffer, kernel.values, rows * size),
      this.values,
      this.length * size,
    );
    if (kernel.result(Result.Missing) > 0) {
      this.nulls ??= new Uint8Array(this.capacity);
      kernel.bytes.copy(this.nulls, this.length, kernel.nulls, kernel.nulls + rows);
    }
    this.length += rows;
  }

  takeChunk(): Column {
    const { length } = this;
    const { buffer, byteOffset } = this.values;
    const nulls = this.nulls?.subarray(0, length) ?? null;
    this.nulls = null;
    this.length = this.capacity = 0;
    if (this.dictionary) {
      const dictionary = this.dictionary.take(this.decoding);
      return { kind: 'text', codes: new Int32Array(buffer, byteOffset, length), dictionary, nulls };
    }
    if (this.decoder?.isLong) {
      return { kind: 'long', values: new BigInt64Array(buffer, byteOffset, length), nulls };
    }
    const values = new Float64Array(buffer, byteOffset, length);
    if (this.type === 'boolean') return { kind: 'boolean', values: new Uint8Array(values), nulls };
    return { kind: 'double', values, nulls };
  }

  private widenChunk(): void {
    const { buffer, byteOffset } = this.values;
    const doubles = new Float64Array(buffer, byteOffset, this.length);
    new BigInt64Array(buffer, byteOffset, this.length).set(BigInt64Array.from(doubles, BigInt));
  }

  private addToSum(rows: number): void {
    if (this.decoder?.isLong) return;
    const { doubles, values } = this.kernel;
    for (let row = 0; row < rows; row++) this.report.sum += doubles[values / 8 + row]!;
  }

  private blankMissingWords(spans: number, rows: number): void {
    const { bytes, words } = this.kernel;
    const firstBytes = new Set(this.missingWords.map((word) => word.charCodeAt(0)));
    for (let slot = spans / 4; slot < spans / 4 + rows * 2; slot += 2) {
      const start = words[slot]!;
      const first = bytes[start]!;
      if (first > 32 && first < 128 && !firstBytes.has(first)) continue;
      const text = decodeText(bytes.subarray(start, words[slot + 1]), this.decoding);
      if (this.missingWords.includes(text.trim())) words[slot + 1] = start;
    }
  }
}
