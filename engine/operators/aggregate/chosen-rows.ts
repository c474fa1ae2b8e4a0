import type { Batch, Column } from '../../columns/batch.ts';
import { concatBatches } from '../../columns/concat.ts';
import { takeBatch } from '../../columns/select.ts';
import { batchOf } from '../../columns/values.ts';
import { withScratch, type Arena } from '../../kernels/arena.ts';
import type { SqlType } from '../../model/sql-type.ts';
import { withCapacity } from '../arrays.ts';
import { HeldBatches, trimBatch } from '../batches.ts';

/** Keeps one row for each group, and gives its first column. A group starts with a row of NULLs. */
export abstract class ChosenRows {
  /** Rows that were once chosen. The first piece is the row of NULLs. */
  protected readonly pieces: Batch[];
  protected pieceOf = new Int32Array(0);
  protected rowOf = new Int32Array(0);
  private held = new HeldBatches();
  private count = 0;

  constructor(types: readonly SqlType[]) {
    this.pieces = [batchOf(types, [[]])];
  }

  get bytes(): number {
    return this.held.bytes + this.pieceOf.byteLength * 2;
  }

  reserve(count: number): void {
    this.count = count;
    this.pieceOf = withCapacity(this.pieceOf, count);
    this.rowOf = withCapacity(this.rowOf, count);
  }

  /**
   * Points `pieceOf` and `rowOf` at the rows of the last piece that their groups prefer. Lists each
   * of those groups once in `winners`, and gives their number.
   */
  protected abstract choose(groups: Int32Array, winners: Int32Array, scratch: Arena): number;

  add(groups: Int32Array, columns: readonly Column[]): void {
    withScratch((scratch) => {
      const batch = { length: groups.length, columns };
      const winners = scratch.ints(groups.length);
      this.pieces.push(batch);
      const count = this.choose(groups, winners, scratch);
      this.pieces.pop();
      if (count > 0) this.keep(batch, winners.subarray(0, count));
    });
    if (this.held.rows > this.count * 2 + 64) this.dropBeaten();
  }

  results(count: number): Column {
    return this.chosen(count)[0]!;
  }

  protected chosen(count: number): Column[] {
    let rows = 0;
    const firstRows = this.pieces.map((piece) => (rows += piece.length) - piece.length);
    const best = this.rowOf.slice(0, count);
    for (let group = 0; group < count; group++) best[group]! += firstRows[this.pieceOf[group]!]!;
    return [...takeBatch(concatBatches(this.pieces), best).columns];
  }

  /** Copies the winning groups' rows out of `batch`, as the next piece. */
  private keep(batch: Batch, winners: Int32Array): void {
    const rows = winners.map((group) => this.rowOf[group]!);
    winners.forEach((group, row) => (this.rowOf[group] = row));
    this.addPiece(takeBatch(batch, rows));
  }

  private dropBeaten(): void {
    const best = { length: this.count, columns: this.chosen(this.count) };
    this.pieces.length = 1;
    this.held = new HeldBatches();
    this.addPiece(best);
    for (let group = 0; group < this.count; group++) {
      if (this.pieceOf[group] === 0) continue;
      this.pieceOf[group] = 1;
      this.rowOf[group] = group;
    }
  }

  private addPiece(batch: Batch): void {
    const piece = trimBatch(batch);
    this.pieces.push(piece);
    this.held.add(piece);
  }
}
