import type { Batch, DoubleColumn } from '../../columns/batch.ts';
import { Arena } from '../../kernels/arena.ts';
import { copyTo } from '../../kernels/bytes.ts';
import { pointsKernels } from './generated/points.ts';

/** A chunk stays in the processor's cache from one loop to the next. */
const CHUNK_VALUES = 2 ** 13;
const LEAST_CHUNK_ROWS = 64;
/** Past each column: room for the kernel to overrun, which also spreads columns over the cache. */
const PADDING_VALUES = 8;

/** Lays out one task's points for the kernels, a chunk at a time. */
export class PointChunks {
  readonly arena = new Arena();
  readonly mostRows: number;
  readonly features: Float64Array[];
  /** The first arguments of a kernel that reads all features. */
  readonly layout: readonly [columns: Float64Array, stride: number, features: number];

  constructor(features: number) {
    this.mostRows = Math.max(LEAST_CHUNK_ROWS, 8 * Math.floor(CHUNK_VALUES / features / 8));
    const pitch = this.mostRows + PADDING_VALUES;
    const all = this.arena.doubles(features * pitch);
    this.features = Array.from({ length: features }, (_, i) =>
      all.subarray(i * pitch, (i + 1) * pitch),
    );
    this.layout = [all, pitch * all.BYTES_PER_ELEMENT, features];
  }

  /** Calls `visit` while each chunk is laid out, with its missing values as NaN. */
  forEach(batch: Batch, visit: (start: number, rows: number) => void): void {
    for (let start = 0; start < batch.length; start += this.mostRows) {
      const end = Math.min(start + this.mostRows, batch.length);
      // The plan casts every feature to a number.
      this.features.forEach((feature, i) => {
        const { values, nulls } = batch.columns[i] as DoubleColumn;
        copyTo(values.subarray(start, end), feature.buffer, feature.byteOffset);
        if (nulls) pointsKernels().markMissing(feature, nulls.subarray(start, end), end - start);
      });
      visit(start, end - start);
    }
  }
}
