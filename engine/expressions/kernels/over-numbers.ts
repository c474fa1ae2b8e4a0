import type { Integer } from '../../columns/batch.ts';
import { doublesOf, fitsDoubles, numberColumn } from '../../columns/numbers.ts';
import { isStoredAsNumbers, storageOf } from '../../columns/storage.ts';
import { isWhole } from '../../model/sql-type.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import { checkedDate } from '../integers.ts';
import { anyMissing } from './column-parts.ts';
import { expressionKernels } from './loops/generated/expression.ts';
import type { Unary } from './loops/shared.as.ts';
import { overRange } from './over-range.ts';
import { rowwise } from './rowwise.ts';

/** Gets doubles, but a timestamp, an interval or a decimal's digits exactly. Gives null for a missing result. */
type OfNumbers = (a: never, b: never) => Integer | null;

/**
 * A function of one or two numbers, dates or timestamps. It is `rowwise` without the boxing, and
 * falls back on that for a batch with such an argument, or a result, that doubles cannot hold.
 */
export function overNumbers(compute: OfNumbers): (call: Call) => ColumnFunction {
  const apply = compute as (a: Integer, b: Integer) => Integer | null;
  return (call) => {
    const storage = storageOf(call.type);
    const isExact = call.args.map(({ type }) => !isWhole(type));
    const exact = (i: number, value: Integer) => (isExact[i] ? value : Number(value));
    const checked = (value: Integer | null) =>
      call.type === 'date' && value !== null ? checkedDate(Number(value)) : value;
    const plain = rowwise((a: Integer, b: Integer) => checked(apply(exact(0, a), exact(1, b))))(
      call,
    );
    if (![call, ...call.args].every(({ type }) => isStoredAsNumbers(type))) return plain;
    return overRange(call, (args, length, scratch) => {
      if (args.some((column, i) => isExact[i] && !fitsDoubles(column)))
        return plain(args, length, scratch);
      const first = doublesOf(args[0]!, scratch);
      const second = args[1] ? doublesOf(args[1], scratch) : first;
      const values = scratch.doubles(length);
      const skipped = anyMissing(args, scratch);
      const most =
        storage === 'double' ? Infinity : storage === 'int' ? 2 ** 31 - 1 : Number.MAX_SAFE_INTEGER;
      let nulls: Uint8Array | undefined;
      for (let row = 0; row < length; row++) {
        values[row] = 0;
        if (skipped !== null && skipped[row] === 1) continue;
        const value = apply(first[row]!, second[row]!);
        if (value === null) (nulls ??= skipped?.slice() ?? new Uint8Array(length))[row] = 1;
        else if (typeof value === 'bigint' || Math.abs(value) > most)
          return plain(args, length, scratch);
        else values[row] = value;
      }
      return numberColumn(storage, values, nulls ?? skipped, scratch);
    });
  };
}

/** A kernel on doubles. Integers must fit them; a result that is an integer is cut to its range, and is 0 for NaN. */
export function overDoubles(operator: Unary, { type }: Call): ColumnFunction {
  return ([column], length, scratch) => {
    const values = scratch.doubles(length);
    expressionKernels().applyToDoubles(operator, doublesOf(column!, scratch), length, values);
    return numberColumn(storageOf(type), values, column!.nulls, scratch);
  };
}
