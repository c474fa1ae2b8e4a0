import {
  isNumbers,
  SELECTION_ROWS,
  type Batch,
  type Column,
  type Integer,
  type SelectedBatch,
} from '../../columns/batch.ts';
import { kept } from '../../columns/lending.ts';
import { Rows, selectAll, sliceSelected } from '../../columns/rows.ts';
import { takeBatch } from '../../columns/select.ts';
import { valueAt } from '../../columns/values.ts';
import { compileEvaluator } from '../../expressions/compile.ts';
import { compileCondition, valueTest } from '../../expressions/conditions.ts';
import { column, literal, type Expression } from '../../expressions/tree.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import type { StepOf } from '../../plan/physical/steps.ts';
import { HeldBatches, trimBatch } from '../batches.ts';
import { createLimit } from '../limit.ts';
import type { Bound, Memory, Sink, TaskContext } from '../operator.ts';
import { evaluating } from '../pieces.ts';
import { compareRows } from './compare.ts';
import { sortRows } from './sort-rows.ts';
import { Sort, sortingBytes } from './sort.ts';

/** Until there is a threshold, only so many rows are read whole. */
const FIRST_ROWS = 256;

/** Fewer are compared one by one sooner than a condition is compiled. */
const MANY_ROWS = 2048;
/** A preview is too short for a higher limit. */
const MOST_PREVIEWED = 4096;

/** The last of the best rows that some task has found, and so the one that any other has to reach. */
export interface Threshold {
  row?: Batch;
}

/** A worker's tasks of one stage share their threshold, so only the first starts without one. */
export function sharedThreshold(step: StepOf<'sort'>, context: TaskContext): Threshold {
  return step.sharesThreshold && !context.mayBeRedone
    ? context.reuse('threshold', () => ({ row: undefined, free() {} }))
    : {};
}

const test = (name: string, ...args: Expression[]): Expression => ({
  kind: 'call',
  name,
  args,
  type: 'boolean',
});

const isComparable = (type: SqlType) => typeof type !== 'object' || type.kind === 'decimal';

/** Holds for every row whose key is no worse than `value`'s only row. */
function reaching(
  { column: index, descending, nullsFirst }: SortKey,
  value: Column,
  type: SqlType,
  mayMiss: boolean,
): Expression {
  const key = column(index, type);
  const limit = valueAt(value, 0);
  if (limit === null) return nullsFirst ? test('isnull', key) : literal(true, 'boolean');
  const reaches = test(descending ? '>=' : '<=', key, literal(limit, type));
  return nullsFirst && mayMiss ? test('or', test('isnull', key), reaches) : reaches;
}

function boundOf(key: SortKey, type: SqlType, threshold: Batch | undefined): Bound {
  const { column, descending, nullsFirst: wantsMissing } = key;
  const open = { column, descending, wantsMissing };
  const first = threshold?.columns[column];
  if (!first || first.nulls?.[0]) return open;
  if (type === 'text')
    return {
      ...open,
      test: valueTest(compileEvaluator(reaching(key, first, type, false)), column),
    };
  const value = isNumbers(first) ? (valueAt(first, 0) as Integer) : NaN;
  if (Number.isNaN(value)) return open;
  return { ...open, range: { [descending ? 'low' : 'high']: { value, isOpen: false } } };
}

/** The first `limit` rows of a stable sort. Rows that can no longer be among them are dropped unread. */
export class TopRows implements Sink {
  readonly borrows = 'dictionaries';
  private readonly held = new HeldBatches();
  private readonly sort: Sort;
  private readonly input: ReturnType<typeof evaluating>;
  private readonly keys: SortKey[];
  private readonly limit: number;
  /** Made from the threshold's row, and again when that changes. */
  private narrowing: { row: Batch; mayMiss: boolean; narrow: (rows: Rows) => Rows } | undefined;
  private latestBound: { row?: Batch; bound: Bound } | undefined;
  /** The threshold is one of this task's own rows, which wins a tie with any that comes later. */
  private ownsThreshold = false;
  private fitsInMemory = true;
  private isPreviewing = false;

  constructor(
    private readonly step: StepOf<'sort'>,
    next: Sink,
    private readonly memory: Memory,
    private readonly threshold: Threshold = {},
  ) {
    [this.keys, this.limit] = [step.keys, step.limit!];
    this.sort = new Sort(
      step.keys,
      createLimit({ count: this.limit, offset: 0 }, next, memory),
      memory,
    );
    this.input = evaluating(
      memory,
      (rows) => this.candidates(rows),
      (batch) => this.hold(batch),
      next,
      SELECTION_ROWS,
    );
  }

  push(batch: Batch): void {
    this.pushSelected(selectAll(batch));
  }

  /** The pieces grow, so that each is tested against a threshold that the rows before it have tightened. */
  pushSelected(batch: SelectedBatch): void {
    if (this.limit === 0) return;
    let size = this.threshold.row ? batch.length : Math.max(FIRST_ROWS, this.limit * 2);
    for (let start = 0; start < batch.length; start += size, size *= 8)
      this.input.pushSelected(sliceSelected(batch, start, Math.min(start + size, batch.length)));
  }

  bound(): Bound {
    const { row } = this.threshold;
    if (!this.latestBound || this.latestBound.row !== row) {
      const key = this.keys[0]!;
      this.latestBound = { row, bound: boundOf(key, this.step.input[key.column]!, row) };
    }
    return this.latestBound.bound;
  }

  /** Before any other rows. Those that it sees come again later, so they only set the threshold. */
  preview(push: () => void): boolean {
    if (this.limit === 0 || this.limit > MOST_PREVIEWED) return true;
    this.isPreviewing = true;
    push();
    if (this.held.rows >= this.limit) this.prune();
    this.held.release();
    this.isPreviewing = this.ownsThreshold = false;
    return this.threshold.row !== undefined;
  }

  finish(): void {
    if (this.fitsInMemory && this.held.rows >= this.limit && this.limit > 0) this.prune();
    this.handOver();
    this.sort.finish();
  }

  private candidates(all: Rows): Batch {
    const { row } = this.threshold;
    const rows = row ? this.beating(row, this.winningTies(row, this.reachingRows(row, all))) : all;
    if (rows.length === 0) return { length: 0, columns: [] };
    return {
      length: rows.length,
      columns: Array.from({ length: rows.width }, (_, i) => rows.column(i)),
    };
  }

  /** By the first key alone, which turns most rows away. */
  private reachingRows(row: Batch, all: Rows): Rows {
    const key = this.keys[0]!;
    const type = this.step.input[key.column]!;
    if (!isComparable(type)) return all;
    const mayMiss = key.nullsFirst && all.hasMissing(key.column);
    if (this.narrowing?.row !== row || this.narrowing.mayMiss !== mayMiss)
      this.narrowing = {
        row,
        mayMiss,
        narrow: compileCondition(reaching(key, row.columns[key.column]!, type, mayMiss)),
      };
    return this.narrowing.narrow(all);
  }

  /** Of many rows that reach the first key, those that tie on it have to reach the second. */
  private winningTies({ columns }: Batch, rows: Rows): Rows {
    const [first, second] = this.keys as [SortKey, SortKey?];
    if (!second || rows.length < MANY_ROWS) return rows;
    const [type, nextType] = [this.step.input[first.column]!, this.step.input[second.column]!];
    if (!isComparable(type) || !isComparable(nextType)) return rows;
    const limit = literal(valueAt(columns[first.column]!, 0), type);
    const differs = test('not', test('<=>', column(first.column, type), limit));
    const mayMiss = second.nullsFirst && rows.hasMissing(second.column);
    const reaches = reaching(second, columns[second.column]!, nextType, mayMiss);
    return compileCondition(test('or', differs, reaches))(rows);
  }

  private beating(row: Batch, rows: Rows): Rows {
    if (rows.length === 0) return rows;
    const columns: Column[] = [];
    for (const key of this.keys) columns[key.column] = rows.column(key.column);
    const most = this.ownsThreshold ? -1 : 0;
    const positions = rows.scratch.ints(rows.length);
    let count = 0;
    for (let i = 0; i < rows.length; i++)
      if (Math.sign(compareRows(this.keys, columns, i, row.columns, 0)) <= most)
        positions[count++] = i;
    return rows.only(positions.subarray(0, count));
  }

  private hold(batch: Batch): void {
    if (batch.length === 0) return;
    const rows = kept(trimBatch(batch));
    if (!this.fitsInMemory) return this.sort.push(rows);
    this.held.add(rows);
    if (this.held.rows >= this.limit * 2) this.prune();
    else if (!this.memory.fits(sortingBytes(this.held))) this.handOver();
  }

  private prune(): void {
    const batch = this.held.releaseJoined();
    const order = sortRows(batch, this.keys).subarray(0, this.limit);
    this.held.add(trimBatch(takeBatch(batch, order)));
    this.threshold.row = trimBatch(takeBatch(batch, order.subarray(-1)));
    this.ownsThreshold = true;
  }

  private handOver(): void {
    if (this.isPreviewing) return void this.held.release();
    this.fitsInMemory = false;
    for (const batch of this.held.release()) this.sort.push(batch);
  }
}
