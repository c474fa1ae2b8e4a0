import {
  columnLength,
  isNumbers,
  withRowArray,
  type Column,
  type Dictionary,
  type Integer,
  type LongColumn,
} from '../../columns/batch.ts';
import { BlockReader } from '../../columns/codec.ts';
import {
  isAbove,
  isBelow,
  type DeferredColumn,
  type KeyBits,
  type Passing,
  type Range,
  type ValueTest,
} from '../../columns/deferred.ts';
import { ENTRIES_PER_ROW } from '../../columns/dictionary.ts';
import { gatherArray, gatherColumn, gatherNulls } from '../../columns/lending.ts';
import { doubleColumn, longColumn } from '../../columns/numbers.ts';
import { sliceColumn } from '../../columns/select.ts';
import { entriesAsRows, sequence } from '../../expressions/kernels/column-parts.ts';
import { cleared, withScratch, type Arena } from '../../kernels/arena.ts';
import { copyOf, copyTo } from '../../kernels/bytes.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { PACKED_KINDS, type Scale } from './layout.ts';

/** Told of rows that the zone map ruled out unread. */
export type OnSkip = (rows: number) => void;

type Distances = Uint8Array | Uint16Array | Int32Array;

interface Packing extends Scale {
  kind: (typeof PACKED_KINDS)[number];
  dictionary: Dictionary | null;
  onSkip: OnSkip;
  /** Slices of a block share it, so each test runs once. */
  outcomes: Map<ValueTest, Outcome>;
}

/** The distances that pass a test: those from `low` up to `end`, or only those of them that have a bit. */
interface Outcome {
  low: number;
  end: number;
  words?: Uint32Array;
}

/** A test is run on a column's whole range if that is no longer than this, and has so many rows for each value. */
const MOST_TESTED = 4096;
const ROWS_PER_TESTED = 8;

const NO_ROWS = new Int32Array(0);

/** The least distance, or the one past the span, for which a test that then stays true is true. */
function firstDistance(
  { kind, least, span, unit }: Packing,
  test: (value: Integer) => boolean,
): number {
  const valueAt = (distance: number) =>
    kind === 'double' ? (Number(least) + distance) / unit : least + BigInt(distance) * BigInt(unit);
  if (test(valueAt(0))) return 0;
  if (!test(valueAt(span))) return span + 1;
  let [low, high] = [1, span];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (test(valueAt(middle))) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Its rows are tested as they are packed, and only those that are read are widened. */
class PackedColumn implements DeferredColumn {
  readonly kind = 'deferred';

  constructor(
    readonly packing: Packing,
    private readonly distances: Distances,
    readonly nulls: Uint8Array | null,
  ) {}

  slice(start: number, end: number): PackedColumn {
    return new PackedColumn(
      this.packing,
      this.distances.subarray(start, end),
      this.nulls?.subarray(start, end) ?? null,
    );
  }

  read(rows: Int32Array | null, scratch: Arena): Column {
    const { kind, least, unit, dictionary } = this.packing;
    const [packed, width, count, nulls] = this.at(rows, scratch);
    if (kind === 'long') {
      const values = scratch.longs(count);
      operatorKernels().distancesToLongs(packed, width, count, least, unit, values);
      return longColumn(values, nulls);
    }
    if (kind === 'double') {
      const values = scratch.doubles(count);
      operatorKernels().distancesToDoubles(packed, width, count, Number(least), unit, values);
      return doubleColumn(values, nulls);
    }
    const values = scratch.ints(count);
    operatorKernels().distancesToInts(packed, width, count, Number(least), values);
    return dictionary
      ? { kind: 'text', codes: values, dictionary, nulls }
      : { kind: 'int', values, nulls };
  }

  within(range: Range, rows: Int32Array | null, scratch: Arena) {
    const { packing } = this;
    if (packing.dictionary) return undefined;
    const low = firstDistance(packing, (value) => !isBelow(value, range));
    const end = firstDistance(packing, (value) => isAbove(value, range));
    return this.between(low, end, rows, scratch);
  }

  meeting(test: ValueTest, rows: Int32Array | null, scratch: Arena) {
    const { outcomes, span, dictionary } = this.packing;
    const count = (rows ?? this.distances).length;
    if (!outcomes.has(test)) {
      const pays = dictionary
        ? span < count * ENTRIES_PER_ROW
        : span < Math.min(MOST_TESTED, count / ROWS_PER_TESTED);
      if (!pays) return undefined;
      outcomes.set(
        test,
        withScratch((own) => this.outcomeOf(test, own)),
      );
    }
    const { low, end, words } = outcomes.get(test)!;
    if (!words) return this.between(low, end, rows, scratch);
    return this.listBits(0, span + 1, 2 ** 31 - 1, words, rows, scratch);
  }

  among({ least, span, mask, words }: KeyBits, rows: Int32Array | null, scratch: Arena) {
    const { packing } = this;
    if (packing.unit !== 1) return undefined;
    const shift = packing.least - least;
    const limit = span < mask ? Number(span) + 1 : 2 ** 32 - 1;
    if (shift > span || shift + BigInt(packing.span) < 0n) return this.skip(rows);
    return this.listBits(Number(BigInt.asUintN(32, shift)), limit, mask, words, rows, scratch);
  }

  private outcomeOf(test: ValueTest, scratch: Arena): Outcome {
    const { dictionary, span } = this.packing;
    const size = span + 1;
    const all = dictionary
      ? entriesAsRows(dictionary, null)
      : new PackedColumn(this.packing, sequence(size), null).read(null, scratch);
    const { values, nulls } = test(all, scratch);
    const listed = scratch.ints(size);
    const count = vectorKernels().listFlagged(values, 1, nulls, size, listed);
    const [low, end] = count > 0 ? [listed[0]!, listed[count - 1]! + 1] : [0, 0];
    if (end - low === count) return { low, end };
    const words = cleared(scratch.words((size >> 5) + 1));
    vectorKernels().flagsToBits(values, nulls, size, words);
    return { low, end, words: copyOf(words) };
  }

  /** The rows whose distance is from `low` up to `end`. */
  private between(low: number, end: number, rows: Int32Array | null, scratch: Arena): Passing {
    if (low >= end) return this.skip(rows);
    if (low === 0 && end > this.packing.span && !this.nulls) return 'all';
    const [packed, width, count, nulls] = this.at(rows, scratch);
    const listed = scratch.ints(count);
    return listed.subarray(
      0,
      operatorKernels().listWithin(packed, width, count, nulls, low, end - 1 - low, listed),
    );
  }

  private listBits(
    shift: number,
    limit: number,
    mask: number,
    words: Uint32Array,
    rows: Int32Array | null,
    scratch: Arena,
  ): Passing {
    const [packed, width, count, nulls] = this.at(rows, scratch);
    const listed = scratch.ints(count);
    return listed.subarray(
      0,
      operatorKernels().listPackedKeys(
        packed,
        width,
        count,
        nulls,
        shift,
        limit,
        mask,
        words,
        listed,
      ),
    );
  }

  private skip(rows: Int32Array | null): Int32Array {
    this.packing.onSkip((rows ?? this.distances).length);
    return NO_ROWS;
  }

  private at(rows: Int32Array | null, scratch: Arena) {
    const packed = rows ? gatherArray(this.distances, rows, scratch) : this.distances;
    const nulls = rows ? gatherNulls(this.nulls, rows, scratch) : this.nulls;
    return [packed, packed.BYTES_PER_ELEMENT, packed.length, nulls] as const;
  }
}

/** A column that could not be packed, with its least and greatest value if those are known. */
class PlainColumn implements DeferredColumn {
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

export function openPacked(block: Uint8Array, onSkip: OnSkip): DeferredColumn {
  const reader = new BlockReader(block);
  const width = reader.number();
  if (width === 0) {
    const bits = reader.number() ? reader.array<BigInt64Array>(BigInt64Array) : null;
    const column = reader.column();
    const bounds =
      bits && column.kind === 'double' ? new Float64Array(bits.buffer, bits.byteOffset, 2) : bits;
    return new PlainColumn(column, bounds, onSkip);
  }
  const kind = PACKED_KINDS[reader.number()]!;
  const least = reader.array<BigInt64Array>(BigInt64Array)[0]!;
  const [span, unit, nulls] = [reader.number(), reader.number(), reader.nulls()];
  const distances = reader.array<Distances>(
    width === 1 ? Uint8Array : width === 2 ? Uint16Array : Int32Array,
  );
  const dictionary = kind === 'text' ? reader.dictionary() : null;
  return new PackedColumn(
    { kind, least, span, unit, dictionary, onSkip, outcomes: new Map() },
    distances,
    nulls,
  );
}

/** Of a block of text. */
export function packedDictionary(block: Uint8Array): Dictionary {
  return (openPacked(block, () => {}) as PackedColumn).packing.dictionary!;
}
