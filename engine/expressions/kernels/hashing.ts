// `hash` and `xxhash64`. Each folds a row's scalars into its hash one at a time, as pieces of bytes,
// and what is missing leaves the hash as it is.
import type { Column, Value } from '../../columns/batch.ts';
import { longColumn, longsOf } from '../../columns/numbers.ts';
import { compactText } from '../../columns/select.ts';
import type { Arena } from '../../kernels/arena.ts';
import { isScalar, isStruct, itemType, type SqlType } from '../../model/sql-type.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import { hashedBytes, hashedWidth, SPARK_SEED } from '../java/hash-code.ts';
import { murmurBytes } from '../java/murmur.ts';
import { expressionKernels } from './loops/generated/expression.ts';
import { valueReader } from './read-values.ts';

/** Piece `i` is `bytes[starts[i]..ends[i]]`, and belongs to row `rows[i]`. */
type Pieces = [
  bytes: Uint8Array,
  starts: Int32Array,
  ends: Int32Array,
  rows: Int32Array,
  count: number,
];

/** One piece for each row that is present, where a column holds the very bytes that are hashed. */
function piecesInPlace(
  bytes: Uint8Array,
  nulls: Uint8Array | null,
  length: number,
  scratch: Arena,
  startOf: (row: number) => number,
  endOf: (row: number) => number,
): Pieces {
  const [starts, ends, rows] = [scratch.ints(length), scratch.ints(length), scratch.ints(length)];
  let count = 0;
  for (let row = 0; row < length; row++) {
    if (nulls?.[row]) continue;
    starts[count] = startOf(row);
    ends[count] = endOf(row);
    rows[count++] = row;
  }
  return [bytes, starts, ends, rows, count];
}

function piecesOfValues(column: Column, type: SqlType, length: number, scratch: Arena): Pieces {
  const valueAt = valueReader(column, scratch);
  const [offsets, rows] = [[0], [] as number[]];
  let bytes = Buffer.allocUnsafe(length * 8);
  const add = (row: number, value: Value, part: SqlType): void => {
    if (value === null) return;
    if (!isScalar(part))
      return (value as Value[]).forEach((inner, i) =>
        add(row, inner, isStruct(part) ? part.fields[i]!.type : itemType(part)),
      );
    const [piece, at] = [hashedBytes(value, part), offsets.at(-1)!];
    scratch.charge(piece.length);
    if (at + piece.length > bytes.length) bytes = Buffer.concat([bytes], (at + piece.length) * 2);
    bytes.set(piece, at);
    offsets.push(at + piece.length);
    rows.push(row);
  };
  for (let row = 0; row < length; row++) add(row, valueAt(row), type);
  const bounds = Int32Array.from(offsets);
  return [bytes, bounds, bounds.subarray(1), Int32Array.from(rows), rows.length];
}

function piecesOf(column: Column, type: SqlType, length: number, scratch: Arena): Pieces {
  const { nulls } = column;
  if (column.kind === 'text' && type === 'text') {
    const { codes, dictionary } = compactText(column);
    const { bytes, offsets } = dictionary;
    return piecesInPlace(
      bytes,
      nulls,
      length,
      scratch,
      (row) => offsets[codes[row]!]!,
      (row) => offsets[codes[row]! + 1]!,
    );
  }
  if ((column.kind !== 'long' && column.kind !== 'int') || type === 'time')
    return piecesOfValues(column, type, length, scratch);
  const { buffer, byteOffset, byteLength } = longsOf(column, scratch);
  const width = hashedWidth(type);
  return piecesInPlace(
    new Uint8Array(buffer, byteOffset, byteLength),
    nulls,
    length,
    scratch,
    (row) => row * 8,
    (row) => row * 8 + width,
  );
}

export const murmurHashes =
  ({ args }: Call): ColumnFunction =>
  (columns, length, scratch) => {
    const hashes = scratch.ints(length).fill(SPARK_SEED);
    columns.forEach((column, arg) => {
      const [bytes, starts, ends, rows, count] = piecesOf(column, args[arg]!.type, length, scratch);
      for (let i = 0; i < count; i++)
        hashes[rows[i]!] = murmurBytes(bytes, starts[i]!, ends[i]!, hashes[rows[i]!]!);
    });
    return longColumn(longsOf({ kind: 'int', values: hashes, nulls: null }, scratch));
  };

export const xxHashes =
  ({ args }: Call): ColumnFunction =>
  (columns, length, scratch) => {
    const hashes = scratch.longs(length).fill(BigInt(SPARK_SEED));
    columns.forEach((column, arg) =>
      expressionKernels().xxhashPieces(
        ...piecesOf(column, args[arg]!.type, length, scratch),
        hashes,
      ),
    );
    return longColumn(hashes);
  };
