import type { Integer, Value } from '../../columns/batch.ts';
import { doubleColumn, doublesOf } from '../../columns/numbers.ts';
import { isStoredAsNumbers } from '../../columns/storage.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { castProblem, conversion } from '../conversions.ts';
import type { Call, ColumnFunction } from '../entry.ts';
import { fail } from '../failure.ts';
import { remembering } from '../remembering.ts';
import type { Expression } from '../tree.ts';
import { overNumbers } from './over-numbers.ts';
import { rowwise } from './rowwise.ts';

export function castFunction(operand: Expression, to: SqlType, safe: boolean): ColumnFunction {
  const from = operand.type;
  if (from === 'integer' && to === 'number') {
    return ([column], _, scratch) => doubleColumn(doublesOf(column!, scratch), column!.nulls);
  }
  const convertOnce = conversion(from, to, safe)!;
  const convert = from === 'date' && to === 'text' ? remembering(convertOnce) : convertOnce;
  const misfit = (value: Value) =>
    safe ? null : fail(`${castProblem(value, from, to)} Use try_cast to get NULL for such rows.`);
  const compute = (value: Value) => convert(value) ?? misfit(value);
  const call: Call = { kind: 'call', name: 'cast', args: [operand], type: to };
  if (!isStoredAsNumbers(from) || !isStoredAsNumbers(to)) return rowwise(compute)(call);
  return overNumbers(compute as (value: Integer) => Integer | null)(call);
}
