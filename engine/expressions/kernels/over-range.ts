// A function of one integer or date, whose other arguments are constants, is worked out once for each
// value of a narrow range. The rows then look their results up.
import { withRowArray, type Column, type IntColumn, type LongColumn } from '../../columns/batch.ts';
import { gatherColumn } from '../../columns/lending.ts';
import { longsOf, sizeBound } from '../../columns/numbers.ts';
import { sliceColumn } from '../../columns/select.ts';
import { isStoredAsNumbers, storageOf } from '../../columns/storage.ts';
import { cleared, type Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import { isStagelightError } from '../../model/errors.ts';
import type { Call, ColumnFunction } from '../entry.ts';

const LEAST_ROWS = 64;
const ROWS_PER_VALUE = 4;

/** The range's values and then a missing one, and each row's place among them. Undefined unless it is narrow. */
function rangeOf(column: IntColumn | LongColumn, rows: number, scratch: Arena) {
  if (column.kind === 'long' && sizeBound(column.values) >= 2 ** 31) return undefined;
  const { longsToInts, boundInts, shiftInts, fillFlagged, fillSequence } = vectorKernels();
  const places = column.kind === 'int' ? scratch.join([column.values]) : scratch.ints(rows);
  if (column.kind === 'long') longsToInts(column.values, rows, places);
  const bounds = scratch.ints(2);
  boundInts(places, rows, bounds);
  const [least, size] = [bounds[0]!, bounds[1]! - bounds[0]! + 1];
  if (size * ROWS_PER_VALUE > rows) return undefined;
  shiftInts(places, rows, -least);
  const length = column.nulls ? size + 1 : size;
  const nulls = column.nulls && cleared(scratch.octets(length)).fill(1, size);
  if (column.nulls) fillFlagged(column.nulls, rows, size, places);
  const ints: IntColumn = { kind: 'int', values: scratch.ints(length), nulls };
  fillSequence(ints.values, least, length);
  const values = column.kind === 'int' ? ints : withRowArray(column, longsOf(ints, scratch), nulls);
  return { values, length, places };
}

export function overRange({ args, type }: Call, byRow: ColumnFunction): ColumnFunction {
  const [only, ...others] = args.filter(({ kind }) => kind !== 'literal');
  const isFlat = isStoredAsNumbers(type) || type === 'text' || type === 'boolean';
  if (!only || others.length > 0 || !isFlat || !['int', 'long'].includes(storageOf(only.type)))
    return byRow;
  const at = args.indexOf(only);

  function lookedUp(columns: readonly Column[], rows: number, scratch: Arena): Column | undefined {
    const range = rangeOf(columns[at] as IntColumn | LongColumn, rows, scratch);
    if (!range) return undefined;
    const { values, length, places } = range;
    const given = columns.map((column, i) => (i === at ? values : sliceColumn(column, 0, length)));
    try {
      return gatherColumn(byRow(given, length, scratch), places, scratch);
    } catch (error) {
      // The value at fault may be that of no row.
      if (isStagelightError(error)) return undefined;
      throw error;
    }
  }
  return (columns, rows, scratch) =>
    (rows < LEAST_ROWS ? undefined : lookedUp(columns, rows, scratch)) ??
    byRow(columns, rows, scratch);
}
