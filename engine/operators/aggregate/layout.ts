import type { Batch } from '../../columns/batch.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { AggregateCall } from '../../plan/logical/logical.ts';
import { positionOf, stateColumns } from './states.ts';

export function columnsOfCall({ args, filter }: AggregateCall): number[] {
  return filter === undefined ? args : [...args, filter];
}

/**
 * The two kinds of batch that an aggregation takes. Both start with the keys. *Rows* go on with the
 * input columns that the calls use, and *states* with each call's states. A combiner that has
 * stopped combining sends rows, which are smaller than the states of single rows would be.
 * The kinds are told apart by their number of columns, so states may end with a column of padding.
 */
export class AggregateLayout {
  /** The input columns that make up rows. */
  readonly inputColumns: number[];
  readonly keys: number[];
  readonly keyTypes: SqlType[];
  /** The calls, over the columns of rows. */
  readonly calls: AggregateCall[];
  readonly argumentTypes: SqlType[][];
  /** For each call, an earlier percentile of the same values, which keeps them for both; or -1. */
  readonly keepers: number[];
  /** Where each call's states start, then where the last one's end. */
  readonly stateStarts: number[];
  readonly isPadded: boolean;

  constructor(input: readonly SqlType[], keys: readonly number[], calls: AggregateCall[]) {
    const used = calls.flatMap(columnsOfCall);
    const columns = [...keys, ...new Set(used.filter((column) => !keys.includes(column)))];
    this.inputColumns = columns;
    this.keys = keys.map((_, i) => i);
    this.keyTypes = keys.map((key) => input[key]!);
    this.calls = calls.map((call) => ({
      ...call,
      args: call.args.map((column) => columns.indexOf(column)),
      filter: call.filter === undefined ? undefined : columns.indexOf(call.filter),
    }));
    this.argumentTypes = calls.map((call) => call.args.map((column) => input[column]!));
    const kept = calls.map((call) => positionOf(call) && `${call.args[0]} ${call.filter}`);
    this.keepers = kept.map((values, i) => (values ? kept.slice(0, i).indexOf(values) : -1));
    let end = keys.length;
    const ends = calls.map((call, i) => {
      if (this.keepers[i]! >= 0) return end;
      return (end += stateColumns(call, this.argumentTypes[i]!));
    });
    this.stateStarts = [keys.length, ...ends];
    this.isPadded = calls.length > 0 && end === columns.length;
  }

  /** Every column is a key, and there are no calls. */
  static distinct(types: readonly SqlType[]): AggregateLayout {
    return new AggregateLayout(types, [...types.keys()], []);
  }

  holdsStates(batch: Batch): boolean {
    return batch.columns.length !== this.inputColumns.length;
  }
}
