import { columnLength, isNested, type Column, type Value } from '../../columns/batch.ts';
import { gatherColumn, mapArrays } from '../../columns/lending.ts';
import { sliceColumn } from '../../columns/select.ts';
import { columnOf } from '../../columns/values.ts';
import { cleared } from '../../kernels/arena.ts';
import type { Values } from '../../kernels/bytes.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { Evaluator } from '../entry.ts';

let allZeros = new Int32Array(0);

function zeros(length: number): Int32Array {
  if (allZeros.length < length) allZeros = new Int32Array(length);
  return allZeros.subarray(0, length);
}

/** Gives one value for any rows. A flat one is cut from the longest column that it has made. */
export function constant(type: SqlType, value: Value, mostRows = Infinity): Evaluator {
  const single = columnOf(type, [value]);
  if (isNested(single))
    return ({ length, scratch }) => gatherColumn(single, cleared(scratch.ints(length)), scratch);
  let longest: Column = single;
  return (rows) => {
    const length = Math.min(rows.length, mostRows);
    if (single.kind === 'text' && !single.nulls) return { ...single, codes: zeros(length) };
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
