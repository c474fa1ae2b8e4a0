import type { Batch, BooleanColumn, Column } from '../../columns/batch.ts';
import { takeColumn, takeInts } from '../../columns/select.ts';
import type { AggregateCall } from '../../plan/logical.ts';
import { positionsOf } from '../arrays.ts';
import type { Accumulator } from './accumulator.ts';
import { AGGREGATES } from './functions.ts';

/** 1 for each row that the call leaves out, for a NULL or by its FILTER; null if there is none. */
export function skippedRows(call: AggregateCall, batch: Batch): Uint8Array | null {
  const required = AGGREGATES[call.name].required?.map((arg) => call.args[arg]!) ?? call.args;
  const masks = required.map((column) => batch.columns[column]!.nulls);
  if (call.filter !== undefined) {
    const { values, nulls } = batch.columns[call.filter] as BooleanColumn;
    masks.push(invert(values), nulls);
  }
  const present = masks.filter((mask) => mask !== null);
  return present.length === 0 ? null : present.reduce(either);
}

function invert(flags: Uint8Array): Uint8Array {
  const inverted = new Uint8Array(flags.length);
  for (let row = 0; row < flags.length; row++) inverted[row] = +(flags[row] === 0);
  return inverted;
}

function either(a: Uint8Array, b: Uint8Array): Uint8Array {
  const flags = new Uint8Array(a.length);
  for (let row = 0; row < a.length; row++) flags[row] = a[row]! | b[row]!;
  return flags;
}

/** Gives an accumulator those rows of `batch` that its call takes. */
export function addRows(
  accumulator: Accumulator,
  call: AggregateCall,
  batch: Batch,
  groups: Int32Array,
): void {
  const args = call.args.map((column) => batch.columns[column]!);
  const skipped = skippedRows(call, batch);
  if (!skipped?.includes(1)) return accumulator.add(groups, args);
  const rows = positionsOf(skipped, 0);
  const { required } = AGGREGATES[call.name];
  const take = (column: Column) => takeColumn(required ? column : { ...column, nulls: null }, rows);
  if (rows.length > 0) accumulator.add(takeInts(groups, rows), args.map(take));
}
