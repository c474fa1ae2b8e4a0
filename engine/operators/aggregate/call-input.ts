import {
  isNumbers,
  withRowArray,
  type Batch,
  type BooleanColumn,
  type Column,
} from '../../columns/batch.ts';
import { gatherArray, gatherColumn, ownText } from '../../columns/lending.ts';
import { keepsValues } from '../../expressions/aggregates.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import { vectorKernels } from '../../kernels/vectors/generated/vector.ts';
import type { AggregateCall } from '../../plan/logical/logical.ts';
import { withSkipped, type Accumulator } from './accumulator.ts';
import { requiredColumns } from './states.ts';
import { Tally } from './tally.ts';

/** `groups`, with -1 for each row that the call leaves out, for a NULL or by its FILTER. */
export function groupsTaken(
  call: AggregateCall,
  batch: Batch,
  groups: Int32Array,
  scratch: Arena,
): Int32Array {
  let taken = groups;
  for (const column of requiredColumns(call))
    taken = withSkipped(taken, batch.columns[column]!.nulls, 1, scratch);
  if (call.filter === undefined) return taken;
  const { values, nulls } = batch.columns[call.filter] as BooleanColumn;
  return withSkipped(withSkipped(taken, values, 0, scratch), nulls, 1, scratch);
}

const GLANCE_ROWS = 64;

/** By a glance at some rows. Skipped rows all add to one spare cell, where each waits for the one before. */
function skipsMost(groups: Int32Array): boolean {
  const step = Math.floor(groups.length / GLANCE_ROWS) | 1;
  let skipped = 0;
  for (let row = 0; row < groups.length; row += step) skipped += groups[row]! >>> 31;
  return groups.length >= GLANCE_ROWS * 8 && skipped * step * 2 > groups.length;
}

interface Taken {
  groups: Int32Array;
  args: Column[];
}

/** One batch as aggregate calls take it. Calls with the same arguments share the work. */
export class CallInput {
  private readonly taken = new Map<string, Taken>();
  /** By the groups that rows are taken with. */
  private readonly tallies = new Map<Int32Array, Tally>();

  /** With the number of groups, a batch of few is summed by a `Tally`. */
  constructor(
    private readonly batch: Batch,
    private readonly groups: Int32Array,
    private readonly scratch: Arena,
    private readonly groupCount = Infinity,
  ) {}

  addTo(accumulator: Accumulator, call: AggregateCall): void {
    const key = `${call.args.join()} ${requiredColumns(call).join()} ${call.filter} ${keepsValues(call)}`;
    let taken = this.taken.get(key);
    if (!taken) this.taken.set(key, (taken = this.take(call)));
    const { groups, args } = taken;
    if (groups.length === 0) return;
    const isTallied =
      accumulator.addTotals &&
      Tally.pays(groups.length, this.groupCount) &&
      accumulator.addTotals(this.tallyOf(groups), args);
    if (!isTallied) accumulator.add(groups, args);
  }

  private tallyOf(groups: Int32Array): Tally {
    const { tallies, groupCount, scratch } = this;
    const owners = groupCount === 1 && groups === this.groups ? null : groups;
    if (!tallies.has(groups))
      tallies.set(groups, new Tally(owners, groups.length, groupCount, scratch));
    return tallies.get(groups)!;
  }

  private staged(column: Column): Column {
    return isNumbers(column)
      ? withRowArray(column, this.scratch.staged(column.values), column.nulls)
      : ownText(column);
  }

  private take(call: AggregateCall): Taken {
    const { batch, scratch } = this;
    const groups = groupsTaken(call, batch, this.groups, scratch);
    const args = call.args.map((index) => this.staged(batch.columns[index]!));
    if (groups === this.groups || !(keepsValues(call) || skipsMost(groups)))
      return { groups, args };
    const listed = scratch.ints(batch.length);
    const rows = listed.subarray(0, vectorKernels().listGrouped(groups, batch.length, listed));
    const hasNoNulls = requiredColumns(call).length === args.length;
    return {
      groups: gatherArray(groups, rows, scratch),
      args: args.map((column) =>
        gatherColumn(hasNoNulls ? { ...column, nulls: null } : column, rows, scratch),
      ),
    };
  }
}

/** Gives an accumulator those rows of `batch` that its call takes. */
export function addRows(
  accumulator: Accumulator,
  call: AggregateCall,
  batch: Batch,
  groups: Int32Array,
): void {
  withScratch((scratch) => new CallInput(batch, groups, scratch).addTo(accumulator, call));
}
