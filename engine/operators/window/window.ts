import { BATCH_ROWS, type Batch } from '../../columns/batch.ts';
import { withScratch } from '../../kernels/arena.ts';
import type { StepOf } from '../../plan/physical/steps.ts';
import { HeldBatches, pickColumns } from '../batches.ts';
import { KeyTable } from '../keys/key-table.ts';
import { requireRoom, type Memory, type Sink } from '../operator.ts';
import { spillByKey, type SpilledPartitions } from '../shuffle/partitioner.ts';
import { sortingBytes } from '../sort/sort.ts';
import { StagedRows } from '../staged-rows.ts';
import { createEvaluator, type WindowEvaluator } from './calls.ts';
import { sortPartitions } from './partitions.ts';
import { worksFromDisk } from './stored-calls.ts';
import { streamedWindow } from './streamed-window.ts';
import type { WindowOutput } from './window-column.ts';

const SPILL_PARTITIONS = 32;
const MOST_DEPTH = 2;
const LEAST_HELD_BYTES = 128 << 20;

/**
 * Adds the calls' columns to whole partitions. Past the budget, rows go to disk by partition.
 * Those that are still too many are streamed, or held in memory if some call cannot work that way.
 */
export class Window implements Sink {
  private readonly held = new HeldBatches();
  private readonly evaluators: WindowEvaluator[];
  private overflow: SpilledPartitions | null = null;

  constructor(
    private readonly step: StepOf<'window'>,
    private readonly next: Sink,
    private readonly memory: Memory,
    private readonly output: WindowOutput,
    private readonly depth = 0,
  ) {
    this.evaluators = step.calls.map((call) => createEvaluator(call, step, memory));
  }

  push(batch: Batch): void {
    const { held, memory } = this;
    if (this.overflow) return this.overflow.push(batch);
    held.add(batch);
    if (memory.fits(sortingBytes(held))) return;
    this.overflow = this.createOverflow();
    if (this.overflow) for (const earlier of held.release()) this.overflow.push(earlier);
    else
      requireRoom(
        sortingBytes(held),
        memory,
        LEAST_HELD_BYTES,
        'A window partition, which this function cannot spill,',
      );
  }

  finish(): void {
    this.pushResults();
    this.next.finish();
  }

  private createOverflow(): SpilledPartitions | null {
    const { step, output, memory, depth } = this;
    if (step.partitionBy.length > 0 && depth < MOST_DEPTH)
      return spillByKey(step.partitionBy, SPILL_PARTITIONS, depth, memory);
    if (!step.calls.every(worksFromDisk)) return null;
    const stream = streamedWindow(step, (batch) => this.evaluateWhole([batch]), output, memory);
    return { push: (batch) => stream.push(batch), finish: () => stream.finish(), partitions: [] };
  }

  private evaluateWhole(batches: Batch[]): void {
    withScratch((scratch) => this.evaluate(new StagedRows(batches, scratch)));
  }

  private pushResults(): void {
    if (this.held.rows > 0) this.evaluateWhole(this.held.release());
    this.overflow?.finish();
    for (const partition of this.overflow?.partitions ?? []) {
      const window = new Window(this.step, this.next, this.memory, this.output, this.depth + 1);
      for (const stored of partition) window.push(stored.load());
      window.pushResults();
    }
  }

  /** Sorts the rows, then goes through them about a batch of whole partitions at a time. */
  private evaluate(staged: StagedRows): void {
    const { batch } = staged;
    const { input, partitionBy, orderBy } = this.step;
    const keys = new KeyTable(
      partitionBy.map((column) => input[column]!),
      this.memory.memoryBytes,
    );
    const groups = keys.add(pickColumns(batch, partitionBy));
    const { rows, starts, repeats } = sortPartitions(batch, groups, keys.size, orderBy);
    keys.free();
    for (let first = 0, end = 0; end < starts.length - 1; first = end) {
      const start = starts[first]!;
      do end++;
      while (end < starts.length - 1 && starts[end + 1]! - start <= BATCH_ROWS);
      const sorted = staged.take(rows.subarray(start, starts[end]));
      const partitions = {
        starts: starts.subarray(first, end + 1).map((position) => position - start),
        repeats: repeats.subarray(start, starts[end]),
      };
      const results = this.evaluators.map((evaluate) => evaluate(sorted, partitions));
      this.output.push(sorted, results);
    }
  }
}
