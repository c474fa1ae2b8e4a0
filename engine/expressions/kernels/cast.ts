import { columnLength, type Column, type Value } from '../../columns/batch.ts';
import { columnOf } from '../../columns/values.ts';
import type { DataType } from '../../model/data-type.ts';
import { castProblem, conversion } from '../conversions.ts';
import { fail } from '../failure.ts';
import { doublesOf, fitsDoubles, overDoubles } from './doubles.ts';
import { valueReader } from './read-values.ts';
import { remembering } from './rowwise.ts';

export function castKernel(from: DataType, to: DataType, safe: boolean): (of: Column) => Column {
  if (from === 'integer' && to === 'number') {
    return (column) => ({ kind: 'double', values: doublesOf(column), nulls: column.nulls });
  }
  const convertOnce = conversion(from, to, safe)!;
  const convert = from === 'date' && to === 'text' ? remembering(convertOnce) : convertOnce;
  const misfit = (value: Value) =>
    safe ? null : fail(`${castProblem(value, from, to)} Use try_cast to get NULL for such rows.`);
  const inDoubles = overDoubles((value) => convert(value) as number)();

  return (column) => {
    const length = columnLength(column);
    if (column.kind === 'double' && to !== 'text' && to !== 'boolean') {
      if (to !== 'integer' || fitsDoubles(column.values)) return inDoubles([column], length);
    }
    const read = valueReader(column);
    const results = new Array<Value>(length).fill(null);
    for (let row = 0; row < length; row++) {
      const value = read(row);
      if (value !== null) results[row] = convert(value) ?? misfit(value);
    }
    return columnOf(to, results);
  };
}
