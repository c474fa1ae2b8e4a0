import type { Batch, Value } from '../../columns/batch.ts';
import { valueAt } from '../../columns/values.ts';
import { cleared, withScratch } from '../../kernels/arena.ts';
import { operatorKernels } from '../kernel/generated/operator.ts';

export interface CountedKey {
  key: Value[];
  rows: number;
}

const SAMPLE_ROWS = 256;
/** The share of a sample from which a key is worth counting. */
const HEAVY_SHARE = 0.05;
const MOST_REPORTED = 5;
const CELLS = 1024;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/**
 * Finds the keys that hold a large share of the rows. A sample names candidates, whose rows are
 * then counted by hash. Rows that passed before a key became a candidate are not counted.
 */
export class HeavyKeys {
  private readonly keys = new Map<number, Value[]>();
  /** A candidate's hash and rows are in the cell that the low bits of its hash name. */
  private readonly hashes = new Int32Array(CELLS);
  private readonly counts = new Float64Array(CELLS);

  constructor(private readonly columns: readonly number[]) {}

  /** `hashes` has one hash for each row of `batches`. */
  observe(batches: readonly Batch[], hashes: Int32Array): void {
    this.nominate(batches, hashes);
    if (this.keys.size === 0) return;
    withScratch((scratch) => {
      const counts = cleared(scratch.ints(CELLS));
      operatorKernels().countCandidates(hashes, hashes.length, this.hashes, CELLS - 1, counts);
      for (const cell of this.keys.keys()) this.counts[cell]! += counts[cell]!;
    });
  }

  /** The heaviest first. */
  report(): CountedKey[] {
    return Array.from(this.keys, ([cell, key]) => ({ key, rows: this.counts[cell]! }))
      .sort((a, b) => b.rows - a.rows)
      .slice(0, MOST_REPORTED);
  }

  private nominate(batches: readonly Batch[], hashes: Int32Array): void {
    const size = Math.min(SAMPLE_ROWS, hashes.length);
    const threshold = Math.max(2, Math.ceil(size * HEAVY_SHARE));
    const seen = new Map<number, number>();
    for (let i = 0; i < size; i++) {
      // Irrational steps, so that rows with a period cannot fool the sample.
      const row = size < SAMPLE_ROWS ? i : Math.floor(((i * GOLDEN_RATIO) % 1) * hashes.length);
      const hash = hashes[row]!;
      const count = (seen.get(hash) ?? 0) + 1;
      seen.set(hash, count);
      const cell = hash & (CELLS - 1);
      if (count !== threshold || this.keys.has(cell)) continue;
      this.keys.set(cell, this.keyAt(batches, row));
      this.hashes[cell] = hash;
    }
  }

  private keyAt(batches: readonly Batch[], position: number): Value[] {
    let batch = 0;
    let row = position;
    while (row >= batches[batch]!.length) row -= batches[batch++]!.length;
    return this.columns.map((column) => valueAt(batches[batch]!.columns[column]!, row));
  }
}
