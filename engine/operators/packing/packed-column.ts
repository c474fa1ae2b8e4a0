import type { Column, Dictionary, Integer } from '../../columns/batch.ts';
import { BlockReader } from '../../columns/codec.ts';
import {
  isAbove,
  isBelow,
  type DeferredColumn,
  type KeyBits,
  type Passing,
  type Range,
  type Summary,
  type ValueTest,
} from '../../columns/deferred.ts';
import { ENTRIES_PER_ROW } from '../../columns/dictionary.ts';
import { gatherArray, gatherNulls } from '../../columns/lending.ts';
import { doubleColumn, longColumn } from '../../columns/numbers.ts';
import { entriesAsRows, sequence } from '../../expressions/kernels/column-parts.ts';
import { cleared, withScratch, type Arena } from '../../kernels/arena.ts';
import { copyOf } from '../../kernels/bytes.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { NO_ROWS, PACKED_KINDS, type OnSkip, type Scale } from './layout.ts';
import { PlainColumn } from './plain-column.ts';
import { rangesOfZones, rowsIn, type RowRange, type Zones } from './zones.ts';

type Distances = Uint8Array | Uint16Array | Int32Array;

/** Some rows, as kernels take them. */
type Packed = [distances: Distances, width: number, rows: number, nulls: Uint8Array | null];

interface Packing extends Scale {
  kind: (typeof PACKED_KINDS)[number];
  dictionary: Dictionary | null;
  zones: Zones | null;
  onSkip: OnSkip;
  /** Slices of a block share it, so each test runs once. */
  outcomes: Map<ValueTest | Range, Outcome>;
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

/** A stretch this long is still in the cache when its kernel reads the copy. */
const STRETCH_BYTES = 1 << 19;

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
    /** Among the block's rows. */
    private readonly first = 0,
  ) {}

  slice(start: number, end: number): PackedColumn {
    return new PackedColumn(
      this.packing,
      this.distances.subarray(start, end),
      this.nulls?.subarray(start, end) ?? null,
      this.first + start,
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
    if (this.packing.dictionary) return undefined;
    const { low, end } = this.distancesOf(range);
    return this.between(low, end, rows, scratch);
  }

  mostWithin(range: Range): number | undefined {
    if (!this.packing.zones) return undefined;
    const { low, end } = this.distancesOf(range);
    return rowsIn(this.rangesBetween(low, end)!);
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
    return this.list(rows, undefined, scratch, (packed, listed) =>
      operatorKernels().listPackedKeys(...packed, 0, span + 1, 2 ** 31 - 1, words, listed),
    );
  }

  among({ least, span, mask, words }: KeyBits, rows: Int32Array | null, scratch: Arena) {
    const { packing } = this;
    if (packing.unit !== 1) return undefined;
    const shift = packing.least - least;
    const limit = span < mask ? Number(span) + 1 : 2 ** 32 - 1;
    if (shift > span || shift + BigInt(packing.span) < 0n) return this.skip(rows);
    const ranges =
      !rows && span < mask ? this.rangesWithKeys(shift, span, words, scratch) : undefined;
    const offset = Number(BigInt.asUintN(32, shift));
    return this.list(rows, ranges, scratch, (packed, listed) =>
      operatorKernels().listPackedKeys(...packed, offset, limit, mask, words, listed),
    );
  }

  summary(rows: Int32Array | null, scratch: Arena): Summary | undefined {
    const { packing } = this;
    if (packing.dictionary || this.nulls) return undefined;
    const [packed, width, count] = this.at(rows, scratch);
    const found = scratch.longs(3);
    operatorKernels().summarizeDistances(packed, width, count, found);
    const distances = Int32Array.of(Number(found[0]), Number(found[1]));
    const ends = new PackedColumn(packing, distances, null).read(null, scratch);
    if (packing.kind === 'double') return { ends };
    return { ends, total: packing.least * BigInt(count) + found[2]! * BigInt(packing.unit) };
  }

  private distancesOf(range: Range): Outcome {
    const { packing } = this;
    if (!packing.outcomes.has(range)) {
      const low = firstDistance(packing, (value) => !isBelow(value, range));
      packing.outcomes.set(range, {
        low,
        end: firstDistance(packing, (value) => isAbove(value, range)),
      });
    }
    return packing.outcomes.get(range)!;
  }

  private rangesBetween(low: number, end: number): RowRange[] | undefined {
    const { zones } = this.packing;
    if (!zones) return undefined;
    if (low >= end) return [];
    return rangesOfZones(
      this.extent,
      (zone) => zones[zone * 2]! < end && zones[zone * 2 + 1]! >= low,
    );
  }

  private rangesWithKeys(shift: bigint, span: bigint, words: Uint32Array, scratch: Arena) {
    const { zones } = this.packing;
    if (!zones) return undefined;
    const flags = scratch.octets(zones.length / 2);
    operatorKernels().flagZonesWithKeys(zones, flags.length, shift, span, words, flags);
    return flags.includes(0) ? rangesOfZones(this.extent, (zone) => flags[zone] === 1) : undefined;
  }

  private get extent(): RowRange {
    return [this.first, this.first + this.distances.length];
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
    const ranges = rows ? undefined : this.rangesBetween(low, end);
    return this.list(rows, ranges, scratch, (packed, listed) =>
      operatorKernels().listWithin(...packed, low, end - 1 - low, listed),
    );
  }

  /** Runs a kernel that lists rows and counts them: on some `rows`, on those in `ranges`, or on all. */
  private list(
    rows: Int32Array | null,
    ranges: RowRange[] | undefined,
    scratch: Arena,
    kernel: (packed: Packed, listed: Int32Array) => number,
  ): Int32Array {
    if (rows) {
      const listed = scratch.ints(rows.length);
      return listed.subarray(0, kernel(this.at(rows, scratch), listed));
    }
    const { length, BYTES_PER_ELEMENT: width } = this.distances;
    const listed = scratch.ints(ranges ? rowsIn(ranges) : length);
    this.packing.onSkip(length - listed.length);
    let count = 0;
    for (const [first, end] of ranges ?? [[0, length]]) {
      const step = Math.ceil((end - first) / Math.ceil(((end - first) * width) / STRETCH_BYTES));
      for (let start = first; start < end; start += step) {
        const rest = listed.subarray(count);
        const found = kernel(
          this.slice(start, Math.min(start + step, end)).at(null, scratch),
          rest,
        );
        if (start > 0) vectorKernels().shiftInts(rest, found, start);
        count += found;
      }
    }
    return listed.subarray(0, count);
  }

  private skip(rows: Int32Array | null): Int32Array {
    this.packing.onSkip((rows ?? this.distances).length);
    return NO_ROWS;
  }

  private at(rows: Int32Array | null, scratch: Arena): Packed {
    const packed = rows ? gatherArray(this.distances, rows, scratch) : this.distances;
    const nulls = rows ? gatherNulls(this.nulls, rows, scratch) : this.nulls;
    return [packed, packed.BYTES_PER_ELEMENT, packed.length, nulls];
  }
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
  const zones = dictionary ? null : reader.array<Int32Array>(Int32Array);
  return new PackedColumn(
    {
      kind,
      least,
      span,
      unit,
      dictionary,
      zones: zones?.length ? zones : null,
      onSkip,
      outcomes: new Map(),
    },
    distances,
    nulls,
  );
}

/** Of a block of text. */
export function packedDictionary(block: Uint8Array): Dictionary {
  return (openPacked(block, () => {}) as PackedColumn).packing.dictionary!;
}

/** How many of a block's rows could be in the range, if it is clustered. */
export function mostPackedWithin(block: Uint8Array, range: Range): number | undefined {
  return openPacked(block, () => {}).mostWithin?.(range);
}
