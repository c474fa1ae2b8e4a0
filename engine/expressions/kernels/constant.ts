import { columnLength, type Column, type Value } from '../../columns/batch.ts';
import { sliceColumn, takeColumn } from '../../columns/select.ts';
import { columnOf } from '../../columns/values.ts';
import type { DataType } from '../../model/data-type.ts';

/** Gives one value as a column of any length, cut from the longest that it has made. */
export function constant(type: DataType, value: Value): (length: number) => Column {
  const single = columnOf(type, [value]);
  let longest = single;
  return (length) => {
    if (columnLength(longest) < length) longest = takeColumn(single, new Int32Array(length));
    return columnLength(longest) === length ? longest : sliceColumn(longest, 0, length);
  };
}
