import { BATCH_ROWS, type Batch } from '../../columns/batch.ts';
import { splitBatch, takeBatch, takeInts } from '../../columns/select.ts';
import type { DataType } from '../../model/data-type.ts';
import type { WindowSpec } from '../../plan/logical.ts';
import { withCapacity } from '../arrays.ts';
import { HeldBatches, pickColumns, pushSplit, trimBatch } from '../batches.ts';
import { KeyTable } from '../keys/key-table.ts';
import type { Memory, Sink } from '../operator.ts';
import { sortingBytes } from '../sort/sort.ts';
import { sortPartitions } from './partitions.ts';
import { RankHeaps } from './rank-heaps.ts';
import { isRanking, ranksOf, type Ranking } from './ranking.ts';

type Spec = WindowSpec & { input: DataType[] };

const NUMERIC_TYPES: DataType[] = ['integer', 'number', 'date', 'timestamp'];
const MOST_HEAP_SIZE = 128;
const LEAST_PRUNED_ROWS = 1 << 17;

/** The rows so far that can be within the top ranks of their partitions. */
class Candidates {
  private readonly keys: KeyTable;
  private readonly heaps: RankHeaps | null = null;

  readonly held = new HeldBatches();
  /** The partition of each held row. */
  private groups = new Int32Array(0);

  constructor(
    private readonly spec: Spec,
    private readonly ranking: Ranking,
    private readonly ranks: number,
    memoryBytes: number,
  ) {
    this.keys = new KeyTable(
      spec.partitionBy.map((column) => spec.input[column]!),
      memoryBytes,
    );
    const [first] = spec.orderBy;
    if (first && NUMERIC_TYPES.includes(spec.input[first.column]!) && ranks <= MOST_HEAP_SIZE) {
      this.heaps = new RankHeaps(first, ranks, ranking === 'dense_rank');
    }
  }

  get bytes(): number {
    return this.keys.bytes + (this.heaps?.bytes ?? 0) + sortingBytes(this.held);
  }

  /** How many rows remain after pruning, if no ranks are shared and every partition is full. */
  get expectedRows(): number {
    return this.keys.size * this.ranks;
  }

  add(batch: Batch): void {
    const groups = this.keys.add(pickColumns(batch, this.spec.partitionBy));
    this.heaps?.reserve(this.keys.size);
    this.hold(batch, groups, this.heaps?.contenders(groups, batch.columns, 'new'));
  }

  /** Drops the rows that have been beaten: by the heaps, and by sorting if that leaves too many. */
  prune(): void {
    const { heaps, held } = this;
    if (heaps) this.keepOnly((batch, groups) => heaps.contenders(groups, batch.columns, 'seen'));
    if (heaps && held.rows <= this.expectedRows * 1.25) return;
    this.keepOnly((batch, groups) => {
      const sorted = sortPartitions(batch, groups, this.keys.size, this.spec.orderBy);
      const ranks = ranksOf(this.ranking, sorted);
      return sorted.rows.filter((_, i) => ranks[i]! <= this.ranks);
    });
  }

  /** Hands over the rows, and ends. */
  release(): Batch[] {
    this.keys.free();
    this.heaps?.free();
    return this.held.release();
  }

  private keepOnly(choose: (batch: Batch, groups: Int32Array) => Int32Array): void {
    if (this.held.rows === 0) return;
    const groups = this.groups.subarray(0, this.held.rows);
    const batch = this.held.releaseJoined();
    const rows = choose(batch, groups);
    this.hold(trimBatch(takeBatch(batch, rows)), takeInts(groups, rows));
  }

  private hold(batch: Batch, groups: Int32Array, rows?: Int32Array): void {
    if (rows?.length === 0) return;
    this.groups = withCapacity(this.groups, this.held.rows + batch.length);
    this.groups.set(rows ? takeInts(groups, rows) : groups, this.held.rows);
    this.held.add(rows ? takeBatch(batch, rows) : batch);
  }
}

/**
 * Drops rows that cannot be within `topRanks`; some others may remain. Rows that tie keep their
 * order. Nothing is dropped if some call is not a ranking, as it may need every row.
 */
export function limitRanks(spec: Spec, next: Sink, memory: Memory): Sink {
  const { calls, topRanks } = spec;
  if (topRanks === undefined || !calls.every(isRanking) || !calls[0]) return next;
  const ranks = Math.max(Math.floor(topRanks), 1);
  const start = () => new Candidates(spec, calls[0]!.kind, ranks, memory.memoryBytes);
  let candidates = start();
  let keptRows = 0;

  function flush(): void {
    for (const batch of candidates.release()) pushSplit(next, batch);
  }

  function add(batch: Batch): void {
    candidates.add(batch);
    const dueRows = Math.max(LEAST_PRUNED_ROWS, keptRows * 2, candidates.expectedRows * 8);
    if (candidates.held.rows < dueRows && candidates.bytes < memory.memoryBytes) return;
    candidates.prune();
    if (candidates.bytes > memory.memoryBytes / 2) {
      flush();
      candidates = start();
    }
    keptRows = candidates.held.rows;
  }

  return {
    push(batch) {
      for (const piece of splitBatch(batch, BATCH_ROWS)) add(piece);
    },
    finish() {
      candidates.prune();
      flush();
      next.finish();
    },
  };
}
