import type { Batch } from '../../columns/batch.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import { HeldBatches, spillSink } from '../batches.ts';
import { Arena } from '../../kernels/arena.ts';
import { kept } from '../../columns/lending.ts';
import type { Sink, Memory } from '../operator.ts';
import { mergeRange } from './merge.ts';
import { sortedRunWriter, type SortedRun } from './runs.ts';
import { pushSorted } from './sort-rows.ts';

/** Row numbers, keys, words with a spare, and lists of ties. */
const WORKING_BYTES_PER_ROW = 44;

/** What sorting the held rows takes: they are copied into one batch first. */
export function sortingBytes(held: HeldBatches): number {
  return held.bytes * 2 + held.rows * WORKING_BYTES_PER_ROW;
}

/** A stable sort. Rows past the memory budget go to disk as sorted runs, which are then merged. */
export class Sort implements Sink {
  readonly borrows = 'values';
  private readonly held = new HeldBatches();
  /** What was lent of the held rows. */
  private readonly arena = new Arena();
  private readonly runs: SortedRun[] = [];

  constructor(
    private readonly keys: SortKey[],
    private readonly next: Sink,
    private readonly memory: Memory,
  ) {}

  push(batch: Batch): void {
    if (batch.length === 0) return;
    this.held.add(kept(batch, this.arena));
    if (!this.memory.fits(sortingBytes(this.held))) this.spillRun();
  }

  finish(): void {
    if (this.runs.length === 0) this.pushSorted(this.next);
    else {
      this.spillRun();
      mergeRange(this.runs, this.keys, 0, 1, this.next);
    }
    this.next.finish();
  }

  private pushSorted(sink: Sink): void {
    if (this.held.rows === 0) return;
    pushSorted(this.held.release(), this.keys, sink, this.arena);
  }

  private spillRun(): void {
    const run: SortedRun = { blocks: [], index: [] };
    const { keys, memory } = this;
    const writer = sortedRunWriter(
      keys,
      spillSink(run.blocks, memory),
      spillSink(run.index, memory),
    );
    this.pushSorted(writer);
    writer.finish();
    this.runs.push(run);
  }
}
