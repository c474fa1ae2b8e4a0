import type { Column, Value } from '../../columns/batch.ts';
import { storageOf, type StorageKind } from '../../columns/storage.ts';
import { columnOf } from '../../columns/values.ts';
import { copyBytes } from '../../kernels/bytes.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { Result } from '../csv/kernel/shared.as.ts';
import type { CsvWorkspace } from '../csv/kernel/workspace.ts';
import type { ChunkColumn } from '../csv/scan/chunk-writer.ts';
import type { Allocate } from '../csv/scan/column-reader.ts';
import { DictionaryBuilder } from '../csv/scan/dictionary-builder.ts';

const VALUE_BYTES: Partial<Record<StorageKind, number>> = {
  boolean: 1,
  int: 4,
  text: 4,
  long: 8,
  double: 8,
};

/** One column of a chunk, which takes each block's values from the workspace. */
export class ColumnChunks implements ChunkColumn {
  private readonly kind: StorageKind;
  private readonly size: number;
  private readonly dictionary?: DictionaryBuilder;
  private bytes: Buffer = Buffer.alloc(0);
  private nulls: Uint8Array | null = null;
  /** In place of `bytes`, for a type that does not fit in eight. */
  private values: Value[] = [];
  private capacity = 0;
  private length = 0;

  constructor(
    private readonly kernel: CsvWorkspace,
    private readonly type: SqlType,
    private readonly allocate: Allocate,
  ) {
    this.kind = storageOf(type);
    this.size = this.kind === 'text' && type !== 'text' ? 0 : (VALUE_BYTES[this.kind] ?? 0);
    if (type === 'text') this.dictionary = new DictionaryBuilder(kernel, false);
  }

  /** Whether its values go through the workspace. */
  get isFlat(): boolean {
    return this.size > 0;
  }

  get distinct(): number {
    return this.dictionary?.distinct ?? 0;
  }

  reserve(capacity: number): void {
    if (capacity === this.capacity || !this.isFlat) return;
    const { bytes, nulls } = this;
    const { buffer, byteOffset, length } = this.allocate(capacity * this.size);
    this.bytes = Buffer.from(buffer, byteOffset, length);
    copyBytes(bytes.subarray(0, this.length * this.size), this.bytes, 0);
    this.nulls = nulls && new Uint8Array(capacity);
    this.nulls?.set(nulls!);
    this.capacity = capacity;
  }

  addValue(value: Value): void {
    this.values.push(value);
  }

  /** Text is taken from the spans, and all else from the decoders, which give eight bytes a row. */
  addBlock(rows: number): void {
    const { kernel, kind, size, dictionary } = this;
    const { values } = kernel;
    if (dictionary) kernel.clearOutputs(rows);
    const missing = dictionary?.encode(kernel.spans, rows, values) ?? kernel.result(Result.Missing);
    const { buffer } = kernel.bytes;
    const longs = new BigInt64Array(buffer, values, rows);
    if (kind === 'int')
      vectorKernels().longsToInts(longs, rows, new Int32Array(buffer, values, rows));
    if (kind === 'boolean')
      vectorKernels().longsToBytes(longs, rows, new Uint8Array(buffer, values, rows));
    copyBytes(new Uint8Array(buffer, values, rows * size), this.bytes, this.length * size);
    if (missing > 0) {
      this.nulls ??= new Uint8Array(this.capacity);
      this.nulls.set(new Uint8Array(buffer, kernel.nulls, rows), this.length);
    }
    this.length += rows;
  }

  takeChunk(): Column {
    if (!this.isFlat) return columnOf(this.type, this.values.splice(0));
    const { length, kind } = this;
    const { buffer, byteOffset } = this.bytes;
    const nulls = this.nulls?.subarray(0, length) ?? null;
    this.nulls = null;
    this.length = this.capacity = 0;
    if (this.dictionary) {
      const codes = new Int32Array(buffer, byteOffset, length);
      return { kind: 'text', codes, dictionary: this.dictionary.take('utf-8'), nulls };
    }
    if (kind === 'long')
      return { kind, values: new BigInt64Array(buffer, byteOffset, length), nulls };
    if (kind === 'int') return { kind, values: new Int32Array(buffer, byteOffset, length), nulls };
    if (kind === 'double')
      return { kind, values: new Float64Array(buffer, byteOffset, length), nulls };
    return { kind: 'boolean', values: new Uint8Array(buffer, byteOffset, length), nulls };
  }
}
