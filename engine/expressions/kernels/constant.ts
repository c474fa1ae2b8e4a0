import { columnLength, isNested, type Column, type Value } from '../../columns/batch.ts';
import { gatherColumn, mapArrays } from '../../columns/lending.ts';
import { sliceColumn } from '../../columns/select.ts';
import { columnOf } from '../../columns/values.ts';
import { cleared } from '../../kernels/arena.ts';
import type { Values } from '../../kernels/bytes.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { Evaluator } from '../entry.ts';

/** Gives one value for any rows. A flat one is cut from the longest column that it has made. */
export function constant(type: SqlType, value: Value): Evaluator {
  const single = columnOf(type, [value]);
  if (isNested(single))
    return ({ length, scratch }) => gatherColumn(single, cleared(scratch.ints(length)), scratch);
  let longest: Column = single;
  return ({ length }) => {
    if (columnLength(longest) < length) {
      const repeat = <Array extends Values>(array: Array) => {
        const { buffer, byteOffset, byteLength } = array;
        const bytes = Buffer.allocUnsafeSlow(byteLength * length).fill(
          new Uint8Array(buffer, byteOffset, byteLength),
        );
        return new (array.constructor as new (buffer: ArrayBufferLike) => Array)(bytes.buffer);
      };
      longest = mapArrays(single, repeat);
    }
    return columnLength(longest) === length ? longest : sliceColumn(longest, 0, length);
  };
}
