import type { Column, Value } from '../../columns/batch.ts';
import { concatColumns } from '../../columns/concat.ts';
import { splitBatch } from '../../columns/select.ts';
import { isStoredAsNumbers } from '../../columns/storage.ts';
import { columnOf } from '../../columns/values.ts';
import type { Arena } from '../../kernels/arena.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import type { Expression } from '../tree.ts';
import { anyMissing } from './column-parts.ts';
import { overRange } from './over-range.ts';
import { valueReader } from './read-values.ts';

function argumentReader(
  argument: Expression,
  column: Column,
  scratch: Arena,
): (row: number) => Value {
  return argument.kind === 'literal' ? () => argument.value : valueReader(column, scratch);
}

/** A function of plain values. Its entry's type rule vouches for the types of its parameters. */
type Scalar = (...args: never[]) => Value;

/** The values of so many rows are dropped before the garbage collector has to move them. */
const YOUNG_ROWS = 8192;
const BYTES_PER_ITEM = 32;

/** About what a result takes as a JavaScript value, and then again in its column. */
function madeBytes(value: Value): number {
  if (typeof value === 'string') return value.length * 2;
  if (!Array.isArray(value)) return 0;
  return value.reduce<number>((sum, item) => sum + BYTES_PER_ITEM + madeBytes(item), 0);
}

function eachRow(compute: Scalar, call: Call, skipsMissing: boolean): ColumnFunction {
  const apply = compute as (...args: Value[]) => Value;
  const mayBeLarge = !isStoredAsNumbers(call.type) && call.type !== 'boolean';
  const inOneGo: ColumnFunction = (columns, length, scratch) => {
    const readers = columns.map((column, i) => argumentReader(call.args[i]!, column, scratch));
    const skipped = skipsMissing ? anyMissing(columns, scratch) : null;
    const args = new Array<Value>(readers.length).fill(null);
    const results = new Array<Value>(length).fill(null);
    for (let row = 0; row < length; row++) {
      if (skipped?.[row]) continue;
      for (let i = 0; i < readers.length; i++) args[i] = readers[i]!(row);
      const result = (results[row] = apply(...args));
      if (mayBeLarge) scratch.charge(madeBytes(result));
    }
    return columnOf(call.type, results);
  };
  return overRange(call, (columns, length, scratch) => {
    if (length <= YOUNG_ROWS || columns.length === 0) return inOneGo(columns, length, scratch);
    const parts = splitBatch({ length, columns }, YOUNG_ROWS);
    return concatColumns(Array.from(parts, (part) => inOneGo(part.columns, part.length, scratch)));
  });
}

/** A kernel from a function of values. A missing argument gives a missing result. */
export const rowwise = (compute: Scalar) => (call: Call) => eachRow(compute, call, true);

/** The same for a function that takes missing arguments too. */
export const rowwiseWithNulls = (compute: Scalar) => (call: Call) => eachRow(compute, call, false);
