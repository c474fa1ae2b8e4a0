import type { PartitionFunctions } from '../../backends/local/run-task.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { Sink, TaskContext } from '../../operators/operator.ts';
import { ColumnSketcher, type ColumnSketch } from './column-sketch.ts';

/** Distinct values are counted exactly up to here, and past it to within about 2%. */
const EXACT_DISTINCT = 8192;
/** For a table that is both wide and long, sketches shrink so that all of them fit in memory. */
const MOST_HASHES = 2 ** 24;
const LEAST_CAPACITY = 256;

export interface PartitionSketch {
  rows: number;
  capacity: number;
  columns: ColumnSketch[];
}

/** Gives no rows, and reports a sketch of each column. */
function sketch(types: SqlType[], next: Sink, context: TaskContext): Sink {
  const affordable = Math.floor(MOST_HASHES / (context.partition.count * types.length));
  const capacity = Math.max(LEAST_CAPACITY, Math.min(EXACT_DISTINCT, affordable));
  const sketchers = types.map((type) => new ColumnSketcher(type, capacity));
  let rows = 0;
  return {
    borrows: 'values',
    push(batch) {
      rows += batch.length;
      batch.columns.forEach((column, i) => sketchers[i]!.add(column));
    },
    finish() {
      const columns = sketchers.map((sketcher) => sketcher.finish());
      context.report({ rows, capacity, columns } satisfies PartitionSketch);
      next.finish();
    },
  };
}

export const PROFILE_FUNCTIONS = { 'profile/sketch': sketch } satisfies PartitionFunctions;
