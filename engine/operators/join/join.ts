import { SELECTION_ROWS } from '../../columns/batch.ts';
import { Rows, selectAll } from '../../columns/rows.ts';
import { cleared, withScratch } from '../../kernels/arena.ts';
import type { StepOf } from '../../plan/physical/steps.ts';
import { chunksOf, spillSink } from '../batches.ts';
import {
  operatorMemory,
  type Memory,
  type Sink,
  type StoredBatch,
  type TaskContext,
} from '../operator.ts';
import { evaluating } from '../pieces.ts';
import { spillByKey, type SpilledPartitions } from '../shuffle/partitioner.ts';
import { compilePairFilter, type PairFilter } from './condition.ts';
import { JoinOutput } from './join-output.ts';
import { JoinTable } from './join-table.ts';
import { Prober } from './prober.ts';

/** The slots and words of a row's key. */
const TABLE_BYTES_PER_ROW = 32;
const MOST_SPILL_PARTITIONS = 256;

/** The memory that a table of these batches takes; they are copied into one batch first. */
function tableBytes(stored: readonly StoredBatch[]): number {
  return stored.reduce((sum, { bytes, rows }) => sum + bytes * 2 + rows * TABLE_BYTES_PER_ROW, 0);
}

function withRows(stored: StoredBatch, use: (rows: Rows) => void): void {
  withScratch((scratch) => use(new Rows(selectAll(stored.load()), scratch)));
}

class HashJoin {
  readonly memory: Memory;
  private readonly output: JoinOutput;
  private readonly filter: PairFilter | null;
  private readonly probeKeys: number[];
  private readonly buildKeys: number[];

  constructor(
    private readonly step: StepOf<'join'>,
    private readonly next: Sink,
    private readonly context: TaskContext,
  ) {
    this.memory = operatorMemory(context);
    this.output = new JoinOutput(step, next, this.memory);
    this.filter = compilePairFilter(step, context);
    this.probeKeys = step.build === 'left' ? step.rightKeys : step.leftKeys;
    this.buildKeys = step.build === 'left' ? step.leftKeys : step.rightKeys;
  }

  /** Probe rows stream past a table in memory. */
  streaming(build: readonly StoredBatch[], sharedKey: string | undefined): Sink {
    const { output, context } = this;
    const create = () => this.tableOf(build);
    const table = sharedKey
      ? context.reuse(`${sharedKey} by ${this.buildKeys.join()}`, create)
      : create();
    const prober = new Prober(table, this.probeKeys, this.filter, output);
    function probe(rows: Rows): void {
      const matched = output.needsMatches('probe')
        ? cleared(rows.scratch.octets(rows.length))
        : null;
      prober.probe(rows, matched);
      if (matched) output.pushProbeSingles(rows, matched);
    }
    return {
      ...evaluating(this.memory, (rows) => rows, probe, this.next, SELECTION_ROWS),
      finish: () => {
        prober.finish();
        if (!sharedKey) table.free();
        this.next.finish();
      },
    };
  }

  /** Both sides go to disk by key, and are joined one partition at a time. */
  spilling(build: readonly StoredBatch[]): Sink {
    // Other runs may have left less in the pool than this operator's share.
    let room = this.memory.memoryBytes;
    while (!this.memory.fits(room)) room /= 2;
    const wanted = Math.ceil((tableBytes(build) / room) * 1.5);
    const count = Math.min(wanted, MOST_SPILL_PARTITIONS);
    const probe = this.spill(this.probeKeys, count);
    return {
      borrows: probe.borrows,
      push: (batch) => probe.push(batch),
      finish: () => {
        probe.finish();
        const built = this.buildKeys.length > 0 ? this.partition(build, count) : [build];
        built.forEach((partition, i) => this.joinStored(partition, probe.partitions[i]!, room));
        this.next.finish();
      },
    };
  }

  private spill(keys: number[], count: number): SpilledPartitions {
    if (keys.length > 0) return spillByKey(keys, count, 0, this.memory);
    const all: StoredBatch[] = [];
    return { ...spillSink(all, this.memory), partitions: [all] };
  }

  private partition(build: readonly StoredBatch[], count: number): readonly StoredBatch[][] {
    const spilled = this.spill(this.buildKeys, count);
    for (const stored of build) spilled.push(stored.load());
    spilled.finish();
    return spilled.partitions;
  }

  /** A build side that is still too large, as one heavy key can make it, is taken in chunks. */
  private joinStored(
    build: readonly StoredBatch[],
    probe: readonly StoredBatch[],
    room: number,
  ): void {
    const { output } = this;
    const needsMatches = output.needsMatches('probe');
    const matched = probe.map(({ rows }) => (needsMatches ? new Uint8Array(rows) : null));
    for (const chunk of chunksOf(build, room, (stored) => tableBytes([stored]))) {
      const table = this.tableOf(chunk);
      const prober = new Prober(table, this.probeKeys, this.filter, output);
      probe.forEach((stored, i) => withRows(stored, (rows) => prober.probe(rows, matched[i]!)));
      prober.finish();
      table.free();
    }
    matched.forEach(
      (flags, i) => flags && withRows(probe[i]!, (rows) => output.pushProbeSingles(rows, flags)),
    );
  }

  private tableOf(build: readonly StoredBatch[]): JoinTable {
    const { buildInput, matchesNull } = this.step;
    return new JoinTable(build, buildInput, this.buildKeys, this.memory.memoryBytes, matchesNull);
  }
}

export function createJoin(step: StepOf<'join'>, next: Sink, context: TaskContext): Sink {
  const join = new HashJoin(step, next, context);
  const { batches, sharedKey } = context.side(step.side);
  const fits = join.memory.fits(tableBytes(batches));
  return fits ? join.streaming(batches, sharedKey) : join.spilling(batches);
}
