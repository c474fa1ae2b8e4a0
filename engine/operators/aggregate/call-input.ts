import type { Batch, BooleanColumn, Column } from '../../columns/batch.ts';
import { takeColumn } from '../../columns/select.ts';
import type { AggregateCall } from '../../plan/logical.ts';
import { doubleColumn } from '../batches.ts';
import { withScratch, type Arena } from '../kernel/arena.ts';
import { kernel } from '../kernel/kernel.ts';
import { withSkipped, type Accumulator } from './accumulator.ts';
import { AGGREGATES, keepsValues } from './functions.ts';

/** `groups`, with -1 for each row that the call leaves out, for a NULL or by its FILTER. */
export function groupsTaken(
  call: AggregateCall,
  batch: Batch,
  groups: Int32Array,
  scratch: Arena,
): Int32Array {
  const required = AGGREGATES[call.name].required?.map((arg) => call.args[arg]!) ?? call.args;
  let taken = groups;
  for (const column of required)
    taken = withSkipped(taken, batch.columns[column]!.nulls, 1, scratch);
  if (call.filter === undefined) return taken;
  const { values, nulls } = batch.columns[call.filter] as BooleanColumn;
  return withSkipped(withSkipped(taken, values, 0, scratch), nulls, 1, scratch);
}

/** Rows that are known not to be missing. */
function takePresent(column: Column, rows: Int32Array, scratch: Arena): Column {
  if (column.kind !== 'double') return takeColumn({ ...column, nulls: null }, rows);
  const values = scratch.doubles(rows.length);
  kernel().gatherLongs(column.values, rows, rows.length, values);
  return doubleColumn(values.slice());
}

/** Gives an accumulator those rows of `batch` that its call takes. */
export function addRows(
  accumulator: Accumulator,
  call: AggregateCall,
  batch: Batch,
  groups: Int32Array,
): void {
  const args = call.args.map((column) => batch.columns[column]!);
  withScratch((scratch) => {
    const taken = groupsTaken(call, batch, groups, scratch);
    if (taken === groups || !keepsValues(call)) return accumulator.add(taken, args);
    const listed = scratch.ints(batch.length);
    const rows = listed.subarray(0, kernel().listGrouped(taken, batch.length, listed));
    const rowGroups = scratch.ints(rows.length);
    kernel().gatherInts(groups, rows, rows.length, rowGroups);
    accumulator.add(
      rowGroups,
      args.map((column) => takePresent(column, rows, scratch)),
    );
  });
}
