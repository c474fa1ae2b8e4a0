import type { Column, Value } from '../../columns/batch.ts';
import { columnOf } from '../../columns/values.ts';
import type { Expression } from '../tree.ts';
import type { Call, Kernel } from '../entry.ts';
import { anyMissing } from './column-parts.ts';
import { valueReader } from './read-values.ts';

function argumentReader(argument: Expression, column: Column): (row: number) => Value {
  return argument.kind === 'literal' ? () => argument.value : valueReader(column);
}

/** A function of plain values. Its entry's type rule vouches for the types of its parameters. */
type Scalar = (...args: never[]) => Value;

function eachRow(compute: Scalar, call: Call, skipsMissing: boolean): Kernel {
  const apply = compute as (...args: Value[]) => Value;
  return (columns, length) => {
    const readers = columns.map((column, i) => argumentReader(call.args[i]!, column));
    const skipped = skipsMissing ? anyMissing(columns) : null;
    const args = new Array<Value>(readers.length).fill(null);
    const results = new Array<Value>(length).fill(null);
    for (let row = 0; row < length; row++) {
      if (skipped?.[row]) continue;
      for (let i = 0; i < readers.length; i++) args[i] = readers[i]!(row);
      results[row] = apply(...args);
    }
    return columnOf(call.type, results);
  };
}

/** A kernel from a function of values. A missing argument gives a missing result. */
export const rowwise = (compute: Scalar) => (call: Call) => eachRow(compute, call, true);

/** The same for a function that takes missing arguments too. */
export const rowwiseWithNulls = (compute: Scalar) => (call: Call) => eachRow(compute, call, false);

const REMEMBERED = 16_384;

/** Keeps a function's recent results, such as parsed patterns. */
export function remembering<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const known = new Map<Key, Result>();
  return (key) => {
    let result = known.get(key);
    if (result === undefined) {
      if (known.size === REMEMBERED) known.clear();
      known.set(key, (result = compute(key)));
    }
    return result;
  };
}
