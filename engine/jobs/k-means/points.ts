import type { Batch, DoubleColumn } from '../../columns/batch.ts';
import { copyBytes } from '../../columns/bytes.ts';
import { WasmKernel } from '../../wasm-kernel.ts';

type Exports = Record<
  'markMissing' | 'findNearest' | 'addToTotals' | 'spellClusters' | 'hashPoints',
  (...args: number[]) => number
>;

/** A chunk stays in the processor's cache from one loop to the next. */
const CHUNK_VALUES = 2 ** 13;
const LEAST_CHUNK_ROWS = 64;
/** Past each column: room for the kernel to overrun, which also spreads columns over the cache. */
const PADDING_BYTES = 64;

let instance: WasmKernel<Exports> | undefined;

/** Brings one task's points into the kernel, a chunk at a time. A thread has one at a time. */
export class PointChunks {
  readonly kernel = (instance ??= new WasmKernel('points'));
  readonly mostRows: number;
  /** The first arguments of a kernel that reads all features. */
  readonly layout: readonly [columns: number, stride: number, features: number];
  private readonly nulls: number;

  constructor(features: number) {
    this.kernel.clear();
    this.mostRows = Math.max(LEAST_CHUNK_ROWS, 8 * Math.floor(CHUNK_VALUES / features / 8));
    const stride = this.mostRows * 8 + PADDING_BYTES;
    this.layout = [this.kernel.allocate(features * stride), stride, features];
    this.nulls = this.kernel.allocate(this.mostRows);
  }

  addressOf(feature: number): number {
    return this.layout[0] + feature * this.layout[1];
  }

  /** The address of room for one more column of a chunk. */
  allocateColumn(): number {
    return this.kernel.allocate(this.layout[1]);
  }

  /** A view of the kernel's memory, which lasts until more is allocated. */
  doubles(address: number, count: number): Float64Array {
    return new Float64Array(this.kernel.bytes.buffer, address, count);
  }

  /** Calls `visit` while each chunk is in the kernel, with its missing values as NaN. */
  forEach(batch: Batch, visit: (start: number, rows: number) => void): void {
    const { kernel, mostRows } = this;
    for (let start = 0; start < batch.length; start += mostRows) {
      const end = Math.min(start + mostRows, batch.length);
      // The plan casts every feature to a number.
      (batch.columns as DoubleColumn[]).forEach(({ values, nulls }, feature) => {
        const bytes = new Uint8Array(
          values.buffer,
          values.byteOffset + start * 8,
          (end - start) * 8,
        );
        copyBytes(bytes, kernel.bytes, this.addressOf(feature));
        if (!nulls) return;
        copyBytes(nulls.subarray(start, end), kernel.bytes, this.nulls);
        kernel.run.markMissing(this.addressOf(feature), this.nulls, end - start);
      });
      visit(start, end - start);
    }
  }
}
