import { isAscii } from 'node:buffer';
import type { Integer, TextColumn, Value } from '../../columns/batch.ts';
import { MICROS_PER_DAY } from '../../columns/calendar.ts';
import { doubleColumn, doublesOf, sizeBound } from '../../columns/numbers.ts';
import { compactText } from '../../columns/select.ts';
import { isStoredAsNumbers, storageOf } from '../../columns/storage.ts';
import { isDecimal, isTimestamp, isWhole, type SqlType } from '../../model/sql-type.ts';
import { castProblem, conversion, isRelabelling } from '../conversions.ts';
import { isExactNumber } from '../decimals.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import { fail } from '../failure.ts';
import { WIDTHS } from '../integers.ts';
import { remembering } from '../remembering.ts';
import type { Expression } from '../tree.ts';
import { castDigits } from './decimals.ts';
import { overNumbers } from './over-numbers.ts';
import { rowwise } from './rowwise.ts';
import { plainIntegers } from './text-entries.ts';
import { inSteps } from './time-steps.ts';

/** One row at a time. */
export function plainCast(operand: Expression, to: SqlType, safe: boolean): ColumnFunction {
  const from = operand.type;
  const convertOnce = conversion(from, to, safe)!;
  const convert = from === 'date' && to === 'text' ? remembering(convertOnce) : convertOnce;
  const misfit = (value: Value) =>
    safe ? null : fail(`${castProblem(value, from, to)} Use try_cast to get NULL for such rows.`);
  const compute = (value: Value) => {
    const converted = convert(value);
    return converted === undefined ? misfit(value) : converted;
  };
  const call: Call = { kind: 'call', name: 'cast', args: [operand], type: to };
  if (isWhole(from) || !isStoredAsNumbers(from) || !isStoredAsNumbers(to))
    return rowwise(compute)(call);
  return overNumbers(compute as (value: Integer) => Integer | null)(call);
}

export function castFunction(operand: Expression, to: SqlType, safe: boolean): ColumnFunction {
  const from = operand.type;
  if (isRelabelling(from, to, safe)) return ([column]) => column!;
  if (isWhole(from) && to === 'number') {
    return ([column], _, scratch) => doubleColumn(doublesOf(column!, scratch), column!.nulls);
  }
  const plain = plainCast(operand, to, safe);
  if (isTimestamp(from) && to === 'date')
    return inSteps({ unit: MICROS_PER_DAY, gives: 'date' }, plain);
  if (from === 'text' && isWhole(to)) {
    return (args, length, scratch) => {
      const integers = plainIntegers(args[0] as TextColumn, scratch);
      const fits = integers && sizeBound(integers.values) <= 2 ** (WIDTHS[to] - 1);
      return fits ? integers : plain(args, length, scratch);
    };
  }
  // Text and bytes are stored alike for as long as they are ASCII.
  if (storageOf(from) === 'text' && storageOf(to) === 'text' && from !== 'void') {
    return (args, length, scratch) => {
      const column = compactText(args[0] as TextColumn);
      const { bytes, offsets } = column.dictionary;
      return isAscii(bytes.subarray(offsets[0], offsets.at(-1)))
        ? column
        : plain(args, length, scratch);
    };
  }
  if (!isExactNumber(from) || !(isDecimal(to) || to === 'number')) return plain;
  return (args, length, scratch) =>
    castDigits(args[0]!, from, to, scratch) ?? plain(args, length, scratch);
}
