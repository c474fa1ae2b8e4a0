import { isNumbers, type Column, type NumberColumn } from '../../columns/batch.ts';
import { columnPieces, dictionaryPieces, nullsPieces, type Piece } from '../../columns/codec.ts';
import { dictionarySize } from '../../columns/dictionary.ts';
import { longsOf } from '../../columns/numbers.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';
import { PACKED_KINDS, type Scale } from './layout.ts';
import { zonesOf } from './zones.ts';

/** So many values show how many places most columns have, before all are tried. */
const GLANCE_ROWS = 64;
const DECIMAL_UNITS = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000];
const TIME_UNITS = [1_000_000, 1000];
const MOST_SPAN = 2 ** 31 - 1;

type Distances = Scale & { ints: Int32Array };

/** The values in the heap, where a missing row has another row's, so that it widens no range. */
function presentValues({ kind, values, nulls }: NumberColumn, scratch: Arena): BigInt64Array {
  const bits =
    kind === 'int'
      ? longsOf({ kind, values, nulls }, scratch)
      : new BigInt64Array(values.buffer, values.byteOffset, values.length);
  if (!nulls) return scratch.staged(bits);
  const filled = scratch.join([bits]);
  operatorKernels().fillMissing(
    filled,
    nulls,
    filled.length,
    filled[Math.max(nulls.indexOf(0), 0)]!,
  );
  return filled;
}

const asDoubles = ({ buffer, byteOffset, length }: BigInt64Array) =>
  new Float64Array(buffer, byteOffset, length);

function boundsOf(values: BigInt64Array, scratch: Arena): BigInt64Array {
  const bounds = scratch.longs(2);
  operatorKernels().boundKeys(values, values.length, bounds);
  return bounds;
}

function ofIntegers(
  values: BigInt64Array,
  bounds: BigInt64Array,
  scratch: Arena,
): Distances | undefined {
  const [least, range] = [bounds[0]!, Number(bounds[1]! - bounds[0]!)];
  const ints = scratch.ints(values.length);
  if (range <= MOST_SPAN) {
    operatorKernels().toDistances(values, values.length, least, ints);
    return { ints, least, span: range, unit: 1 };
  }
  const fits = (unit: number) =>
    range / unit <= MOST_SPAN &&
    operatorKernels().toSteps(values, values.length, least, unit, ints);
  const unit = TIME_UNITS.find(fits);
  return unit ? { ints, least, span: range / unit, unit } : undefined;
}

function ofDoubles(values: Float64Array, scratch: Arena): Distances | undefined {
  const digits = scratch.longs(values.length);
  const fits = (unit: number, rows: number) =>
    operatorKernels().decimalDigits(values, Math.min(rows, values.length), unit, digits);
  const unit = DECIMAL_UNITS.find((some) => fits(some, GLANCE_ROWS) && fits(some, Infinity));
  const distances = unit && ofIntegers(digits, boundsOf(digits, scratch), scratch);
  return distances && distances.unit === 1 ? { ...distances, unit } : undefined;
}

function packedPieces(
  column: Column,
  { ints, least, span, unit }: Distances,
  scratch: Arena,
): Piece[] {
  const width = span < 2 ** 8 ? 1 : span < 2 ** 16 ? 2 : 4;
  const rest =
    column.kind === 'text' ? dictionaryPieces(column.dictionary) : [zonesOf(ints, span, scratch)];
  if (width < 4) operatorKernels().narrowInts(ints, ints.length, width, ints);
  const bytes = new Uint8Array(ints.buffer, ints.byteOffset, ints.length * width);
  const kind = (PACKED_KINDS as readonly string[]).indexOf(column.kind);
  return [width, kind, BigInt64Array.of(least), span, unit, ...nullsPieces(column), bytes, ...rest];
}

function piecesOf(column: Column, scratch: Arena): Piece[] {
  const plain = (bounds?: ArrayBufferView) => [
    0,
    ...(bounds ? [1, bounds] : [0]),
    ...columnPieces(column),
  ];
  if (column.kind === 'text') {
    const span = dictionarySize(column.dictionary) - 1;
    return packedPieces(
      column,
      { ints: scratch.join([column.codes]), least: 0n, span, unit: 1 },
      scratch,
    );
  }
  if (!isNumbers(column)) return plain();
  const values = presentValues(column, scratch);
  if (column.kind === 'double') {
    const distances = ofDoubles(asDoubles(values), scratch);
    if (distances) return packedPieces(column, distances, scratch);
    const bounds = scratch.doubles(2);
    return plain(
      operatorKernels().boundDoubles(asDoubles(values), values.length, bounds) ? bounds : undefined,
    );
  }
  const bounds = boundsOf(values, scratch);
  const distances = ofIntegers(values, bounds, scratch);
  return distances ? packedPieces(column, distances, scratch) : plain(bounds);
}

/** Gives `store` the pieces of a block for a column of at least one row, which last only until it returns. */
export function packColumn<Result>(column: Column, store: (pieces: Piece[]) => Result): Result {
  return withScratch((scratch) => store(piecesOf(column, scratch)));
}
