import type { Column } from '../../../columns/batch.ts';
import { doubleColumn, doublesOf, longColumn } from '../../../columns/numbers.ts';
import { storageOf, type StorageKind } from '../../../columns/storage.ts';
import { withScratch } from '../../../kernels/arena.ts';
import { copyBytes, copyTo } from '../../../kernels/bytes.ts';
import { heap } from '../../../kernels/heap.ts';
import { vectorKernels } from '../../../kernels/vectors/generated/vector.ts';
import type { ScalarType } from '../../../model/data-type.ts';
import { decodeText } from '../code-pages.ts';
import { Result, Trait } from '../kernel/shared.as.ts';
import type { CsvWorkspace } from '../kernel/workspace.ts';
import { givenType, missingRule } from '../options.ts';
import type { ColumnReport, Reading, Source } from '../reading.ts';
import { noEvidence } from '../values/evidence.ts';
import { DictionaryBuilder } from './dictionary-builder.ts';
import { ValueDecoder } from './value-decoder.ts';

/** Gives bytes for a chunk's values, which start on a multiple of 8 and need not be cleared. */
export type Allocate = (bytes: number) => Uint8Array;

export interface ColumnContext {
  kernel: CsvWorkspace;
  reading: Reading;
  source: Source;
  lineAt: (address: number) => number;
  allocate: Allocate;
  lendsText?: boolean;
}

const VALUE_BYTES: Partial<Record<StorageKind, number>> = {
  boolean: 1,
  int: 4,
  text: 4,
  long: 8,
  double: 8,
};

/** Turns one column's spans into chunks, or only into evidence if the column is not `wanted`. */
export class ColumnReader {
  readonly field: number;
  readonly wanted: boolean;
  readonly report: ColumnReport;

  private readonly kernel: CsvWorkspace;
  private readonly type: ScalarType;
  private readonly storage: StorageKind;
  private readonly decoding: string;
  private readonly isSummed: boolean;
  private readonly missingWords: string[];
  private readonly allocate: Allocate;
  private readonly lendsText?: boolean;
  private readonly dictionary?: DictionaryBuilder;
  private readonly decoder?: ValueDecoder;

  /** The chunk so far: its values or codes. */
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
    this.type = type;
    this.storage = storageOf(type);
    this.decoding = source.decoding;
    this.wanted = wanted;
    this.allocate = allocate;
    this.lendsText = context.lendsText;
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

  spareHashing(): void {
    this.dictionary?.hashOnlyFew();
  }

  /** Makes room for a chunk of so many rows, with those that it has. */
  reserve(capacity: number): void {
    if (capacity === this.capacity) return;
    const size = VALUE_BYTES[this.storage]!;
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

    const size = VALUE_BYTES[this.storage]!;
    // What needs no narrowing goes straight into a chunk that lies in the heap.
    const isDirect = this.wanted && (size === 8 || !!dictionary) && heap().holds(this.values);
    const place = isDirect ? this.values.byteOffset + this.length * size : kernel.values;
    if (decoder && isDirect && !dictionary) kernel.writingAt(place, () => this.decode(spans, rows));
    else if (decoder) this.decode(spans, rows);
    if (this.report.misfit || !this.wanted) return;
    this.narrowOutputs(rows);
    let missing = kernel.result(Result.Missing);
    if (dictionary) {
      kernel.clearOutputs(rows);
      missing = dictionary.encode(spans, rows, place);
      if (dictionary.hasPadding) this.report.traits |= Trait.Padded;
    }
    if (!isDirect)
      copyBytes(
        new Uint8Array(kernel.bytes.buffer, place, rows * size),
        this.values,
        this.length * size,
      );
    if (missing > 0) {
      this.nulls ??= new Uint8Array(this.capacity);
      copyTo(
        kernel.bytes.subarray(kernel.nulls, kernel.nulls + rows),
        this.nulls.buffer,
        this.length,
      );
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
      const dictionary = this.dictionary.take(this.decoding, this.lendsText);
      return { kind: 'text', codes: new Int32Array(buffer, byteOffset, length), dictionary, nulls };
    }
    switch (this.storage) {
      case 'long':
        return longColumn(new BigInt64Array(buffer, byteOffset, length), nulls);
      case 'int':
        return { kind: 'int', values: new Int32Array(buffer, byteOffset, length), nulls };
      case 'boolean':
        return { kind: 'boolean', values: new Uint8Array(buffer, byteOffset, length), nulls };
      default:
        return doubleColumn(new Float64Array(buffer, byteOffset, length), nulls);
    }
  }

  private decode(spans: number, rows: number): void {
    this.decoder!.decode(spans, rows);
    if (this.isSummed && !this.report.misfit) this.addToSum(rows);
  }

  private outputLongs(rows: number): BigInt64Array {
    return new BigInt64Array(this.kernel.bytes.buffer, this.kernel.values, rows);
  }

  /** Decoders give eight bytes a row, whatever the storage. */
  private narrowOutputs(rows: number): void {
    const {
      bytes: { buffer },
      values,
    } = this.kernel;
    if (this.storage === 'int')
      vectorKernels().longsToInts(
        this.outputLongs(rows),
        rows,
        new Int32Array(buffer, values, rows),
      );
    if (this.storage === 'boolean')
      vectorKernels().longsToBytes(
        this.outputLongs(rows),
        rows,
        new Uint8Array(buffer, values, rows),
      );
  }

  private addToSum(rows: number): void {
    const { doubles, values } = this.kernel;
    withScratch((scratch) => {
      const numbers =
        this.storage === 'long'
          ? doublesOf(longColumn(this.outputLongs(rows)), scratch)
          : doubles.subarray(values / 8, values / 8 + rows);
      for (let row = 0; row < rows; row++) this.report.sum += numbers[row]!;
    });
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
