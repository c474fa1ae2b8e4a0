import { isNumbers, type Batch, type Column } from '../../columns/batch.ts';
import { concatBatches } from '../../columns/concat.ts';
import { doublesOf } from '../../columns/numbers.ts';
import { takeBatch } from '../../columns/select.ts';
import { batchOf } from '../../columns/values.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import { withCapacity } from '../arrays.ts';
import { HeldBatches, trimBatch } from '../batches.ts';
import { compareRows } from '../sort/compare.ts';
import type { Accumulator } from './accumulator.ts';

/**
 * Keeps each group's first row in the order of `keys`, and gives its first column. This is min and
 * max for any type, and min_by and max_by. NULLs must sort last: a group starts with a row of them.
 */
export class BestRow implements Accumulator {
  /** Rows that were once the best of their group. The first piece is the row of NULLs. */
  private pieces: Batch[];
  private held = new HeldBatches();
  private pieceOf = new Int32Array(0);
  private rowOf = new Int32Array(0);
  /** The first key of each group's best row, rounded to a double; NaN if it is no number. */
  private bounds = new Float64Array(0);
  private count = 0;

  constructor(
    types: readonly SqlType[],
    private readonly keys: readonly SortKey[],
  ) {
    this.pieces = [batchOf(types, [[]])];
  }

  get bytes(): number {
    return this.held.bytes + this.pieceOf.byteLength * 2 + this.bounds.byteLength;
  }

  reserve(count: number): void {
    this.count = count;
    this.pieceOf = withCapacity(this.pieceOf, count);
    this.rowOf = withCapacity(this.rowOf, count);
    const filled = this.bounds.length;
    this.bounds = withCapacity(this.bounds, count).fill(NaN, filled);
  }

  add(groups: Int32Array, columns: readonly Column[]): void {
    withScratch((scratch) => this.offer(groups, columns, scratch));
  }

  private offer(groups: Int32Array, columns: readonly Column[], scratch: Arena): void {
    const { pieces, pieceOf, rowOf, bounds, keys } = this;
    const first = columns[keys[0]!.column]!;
    const doubles = isNumbers(first) ? doublesOf(first, scratch) : null;
    const sign = keys[0]!.descending ? -1 : 1;
    const batch = { length: groups.length, columns };
    const piece = pieces.push(batch) - 1;
    const winners = scratch.ints(groups.length);
    let count = 0;
    for (let row = 0; row < groups.length; row++) {
      const group = groups[row]!;
      const bound = doubles ? doubles[row]! * sign : NaN;
      if (group < 0 || bound > bounds[group]!) continue;
      const best = pieces[pieceOf[group]!]!.columns;
      if (compareRows(keys, columns, row, best, rowOf[group]!) >= 0) continue;
      if (pieceOf[group] !== piece) winners[count++] = group;
      pieceOf[group] = piece;
      rowOf[group] = row;
      bounds[group] = first.nulls?.[row] ? NaN : bound;
    }
    pieces.pop();
    if (count > 0) this.keep(batch, winners.subarray(0, count));
    if (this.held.rows > this.count * 2 + 64) this.dropBeaten();
  }

  merge(groups: Int32Array, states: readonly Column[]): void {
    this.add(groups, states);
  }

  states(count: number): Column[] {
    let rows = 0;
    const firstRows = this.pieces.map((piece) => (rows += piece.length) - piece.length);
    const best = this.rowOf.slice(0, count);
    for (let group = 0; group < count; group++) best[group]! += firstRows[this.pieceOf[group]!]!;
    return [...takeBatch(concatBatches(this.pieces), best).columns];
  }

  results(count: number): Column {
    return this.states(count)[0]!;
  }

  /** Copies the winning groups' rows out of `batch`, as the next piece. */
  private keep(batch: Batch, winners: Int32Array): void {
    const rows = winners.map((group) => this.rowOf[group]!);
    winners.forEach((group, row) => (this.rowOf[group] = row));
    this.addPiece(takeBatch(batch, rows));
  }

  private dropBeaten(): void {
    const best = { length: this.count, columns: this.states(this.count) };
    this.pieces.length = 1;
    this.held = new HeldBatches();
    this.addPiece(best);
    this.pieceOf.fill(1, 0, this.count);
    for (let group = 0; group < this.count; group++) this.rowOf[group] = group;
  }

  private addPiece(batch: Batch): void {
    const piece = trimBatch(batch);
    this.pieces.push(piece);
    this.held.add(piece);
  }
}
