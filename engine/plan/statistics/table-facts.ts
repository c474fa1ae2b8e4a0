// What the planner knows of a table: its size, and what a sample of its rows shows. The sample is cut
// from fixed places of the table, so a plan does not depend on what has been read or cached before.
import { isNumbers, type Batch, type Column } from '../../columns/batch.ts';
import { concatBatches } from '../../columns/concat.ts';
import { doublesOf, fitsDoubles } from '../../columns/numbers.ts';
import { Rows, selectAll } from '../../columns/rows.ts';
import { columnValues } from '../../columns/values.ts';
import { compileCondition } from '../../expressions/conditions.ts';
import { keyOf } from '../../expressions/kernels/membership.ts';
import { textBytes } from '../../expressions/kernels/text-builder.ts';
import type { Expression } from '../../expressions/tree.ts';
import { withScratch } from '../../kernels/arena.ts';

/** Runs of consecutive rows, spread over a table of about so many `rows`. */
export interface TableSample {
  runs: Batch[];
  /** The table's columns that the runs have. */
  columns: readonly number[];
  rows: number;
}

export interface TableSize {
  bytes: number;
  columns: number;
  /** Costs a few milliseconds, so it is asked for only where there is a join to plan. It has at least these columns. */
  sample?: (columns: readonly number[]) => SampledTable | undefined;
}

export interface ColumnFacts {
  distinct: number;
  bytes: number;
}

/** How many values there are to draw from, if so many `draws` gave so many `seen`. */
function populationOf(draws: number, seen: number): number {
  if (seen >= draws) return Infinity;
  let [low, high] = [seen, draws * draws];
  for (let step = 0; step < 40; step++) {
    const middle = Math.sqrt(low * high);
    if (middle * -Math.expm1(-draws / middle) < seen) low = middle;
    else high = middle;
  }
  return low;
}

/** What tells its values apart. */
function keysOf(column: Column): Iterable<unknown> {
  if (column.nulls || !isNumbers(column) || !fitsDoubles(column))
    return columnValues(column).map(keyOf);
  return withScratch((scratch) => doublesOf(column, scratch).slice());
}

/** Fewer runs may be in order by chance. */
const LEAST_ORDERED_RUNS = 8;

/**
 * Runs show only a few spots of a column that the table is sorted by, and a range of it would fall between them.
 * So each run's integers are spread evenly up to the first of the next.
 */
function evened(column: Column, runs: readonly Batch[]): Column {
  if ((column.kind !== 'int' && column.kind !== 'long') || runs.length < LEAST_ORDERED_RUNS)
    return column;
  const stored = column.values;
  if (column.nulls?.includes(1) || stored.some((value, i) => i > 0 && value < stored[i - 1]!))
    return column;
  const values = Array.from<number | bigint, number>(stored, Number);
  let end = 0;
  const spread = runs.flatMap(({ length }) => {
    const first = values[end]!;
    const next = values[(end += length)] ?? values.at(-1)!;
    return Array.from({ length }, (_, i) => first + Math.round(((next - first) * i) / length));
  });
  return column.kind === 'int'
    ? { ...column, values: Int32Array.from(spread) }
    : { ...column, values: BigInt64Array.from(spread, BigInt) };
}

export class SampledTable {
  readonly rows: number;
  private readonly batch: Batch;
  private readonly facts = new Map<number, ColumnFacts>();
  private readonly even = new Map<number, Column>();

  constructor(private readonly sample: TableSample) {
    this.batch = concatBatches(sample.runs);
    this.rows = Math.max(sample.rows, this.batch.length);
  }

  column(index: number): ColumnFacts {
    if (!this.facts.has(index)) {
      const place = this.sample.columns.indexOf(index);
      const column = this.batch.columns[place]!;
      const text = column.kind === 'text' ? textBytes(column) / this.batch.length : 0;
      this.facts.set(index, { distinct: this.distinct(place, column), bytes: 8 + text });
    }
    return this.facts.get(index)!;
  }

  /** The share of rows that meet a condition on the given columns. It is never 0. */
  share(condition: Expression, columns: readonly number[]): number {
    const { length } = this.batch;
    const some = selectAll({
      length,
      columns: columns.map((index) => this.evenColumn(this.sample.columns.indexOf(index))),
    });
    const passed = withScratch(
      (scratch) => compileCondition(condition)(new Rows(some, scratch)).length,
    );
    return Math.max(passed, 0.5) / length;
  }

  private evenColumn(place: number): Column {
    const column = this.batch.columns[place]!;
    if (this.batch.length >= this.rows) return column;
    if (!this.even.has(place)) this.even.set(place, evened(column, this.sample.runs));
    return this.even.get(place)!;
  }

  /** Repeats within a run show only how values cluster. It is those between runs that show how many there are. */
  private distinct(place: number, { kind }: Column): number {
    const runs = this.sample.runs.map((run) => new Set<unknown>(keysOf(run.columns[place]!)));
    const draws = runs.reduce((sum, run) => sum + run.size, 0);
    const seen = new Set<unknown>();
    for (const run of runs) run.forEach((key) => seen.add(key));
    if (this.batch.length >= this.rows) return seen.size;
    const numbers =
      kind === 'long' || kind === 'int'
        ? [...seen].filter((value) => value !== null).map(Number)
        : [];
    const range =
      numbers.length > 0
        ? (Math.max(...numbers) - Math.min(...numbers) + 1) * (1 + 1 / runs.length)
        : Infinity;
    const ifClustered = (draws * this.rows) / this.batch.length;
    // A few chance repeats say little, and integers that fill their range say more.
    const drawn =
      draws - seen.size < 16 && range < ifClustered * 2 ? range : populationOf(draws, seen.size);
    return Math.max(seen.size, Math.min(drawn, range, ifClustered));
  }
}
