import {
  columnLength,
  isNumbers,
  withRowArray,
  type Column,
  type LongColumn,
} from '../../columns/batch.ts';
import {
  isAbove,
  isBelow,
  type DeferredColumn,
  type Passing,
  type Range,
} from '../../columns/deferred.ts';
import { gatherColumn } from '../../columns/lending.ts';
import { sliceColumn } from '../../columns/select.ts';
import type { Arena } from '../../kernels/arena.ts';
import { copyTo } from '../../kernels/bytes.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { NO_ROWS, type OnSkip } from './layout.ts';

/** A column that could not be packed, with its least and greatest value if those are known. */
export class PlainColumn implements DeferredColumn {
  readonly kind = 'deferred';

  constructor(
    private readonly column: Column,
    private readonly bounds: BigInt64Array | Float64Array | null,
    private readonly onSkip: OnSkip,
  ) {}

  get nulls(): Uint8Array | null {
    return this.column.nulls;
  }

  slice(start: number, end: number): PlainColumn {
    return new PlainColumn(sliceColumn(this.column, start, end), this.bounds, this.onSkip);
  }

  read(rows: Int32Array | null, scratch: Arena): Column {
    const { column } = this;
    if (rows) return gatherColumn(column, rows, scratch);
    // Otherwise every kernel that reads it would be given a copy.
    return isNumbers(column)
      ? withRowArray(column, scratch.staged(column.values), column.nulls)
      : column;
  }

  within(range: Range, rows: Int32Array | null, scratch: Arena): Passing {
    const [least, most] = this.bounds ?? [];
    if (least === undefined || most === undefined) return undefined;
    const { column } = this;
    if (isAbove(least, range) || isBelow(most, range)) {
      this.onSkip(rows?.length ?? columnLength(column));
      return NO_ROWS;
    }
    if (!isBelow(least, range) && !isAbove(most, range) && !column.nulls) return 'all';
    if (column.kind !== 'long' || rows) return undefined;
    const { low, high } = range;
    return longsWithin(
      column,
      low && isBelow(least, range) ? BigInt(low.value) + BigInt(low.isOpen) : BigInt(least),
      high && isAbove(most, range) ? BigInt(high.value) - BigInt(high.isOpen) : BigInt(most),
      scratch,
    );
  }
}

/** So many longs are still in the first cache when their kernel reads them. */
const STRETCH_ROWS = 4096;

function longsWithin(column: LongColumn, low: bigint, high: bigint, scratch: Arena): Int32Array {
  if (low > high) return NO_ROWS;
  const { values } = column;
  const nulls = column.nulls && scratch.staged(column.nulls);
  const [stretch, listed] = [scratch.longs(STRETCH_ROWS), scratch.ints(values.length)];
  const span = BigInt.asIntN(64, high - low);
  let count = 0;
  for (let first = 0; first < values.length; first += STRETCH_ROWS) {
    const end = Math.min(first + STRETCH_ROWS, values.length);
    copyTo(values.subarray(first, end), stretch.buffer, stretch.byteOffset);
    count = operatorKernels().listLongsWithin(stretch, first, end, nulls, low, span, listed, count);
  }
  return listed.subarray(0, count);
}
