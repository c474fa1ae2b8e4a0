import { BATCH_ROWS, type Batch } from '../../columns/batch.ts';
import { concatBatches } from '../../columns/concat.ts';
import { gatherArray, gatherBatch, kept } from '../../columns/lending.ts';
import { splitBatch } from '../../columns/select.ts';
import { isStoredAsNumbers } from '../../columns/storage.ts';
import { Arena, withScratch } from '../../kernels/arena.ts';
import type { SqlType } from '../../model/sql-type.ts';
import type { WindowSpec } from '../../plan/logical/logical.ts';
import { HeldBatches, pickColumns, pushSplit, trimBatch } from '../batches.ts';
import { KeyTable } from '../keys/key-table.ts';
import type { Memory, Sink } from '../operator.ts';
import { sortingBytes } from '../sort/sort.ts';
import { sortPartitions } from './partitions.ts';
import { RankHeaps } from './rank-heaps.ts';
import { isRanking, ranksOf, type Ranking } from './ranking.ts';

type Spec = WindowSpec & { input: SqlType[] };

const MOST_HEAP_SIZE = 128;
const LEAST_PRUNED_ROWS = 1 << 17;

/** The rows so far that can be within the top ranks of their partitions. */
class Candidates {
  private readonly keys: KeyTable;
  private readonly heaps: RankHeaps | null = null;

  readonly held = new HeldBatches();
  /** For each held batch, the partition of each row. */
  private readonly groups: Int32Array[] = [];
  /** Has the rows that came since the last pruning. Most will not outlast the next. */
  private readonly recent = new Arena();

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
    if (first && isStoredAsNumbers(spec.input[first.column]!) && ranks <= MOST_HEAP_SIZE) {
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
    const { heaps, recent } = this;
    if (!heaps) return this.hold(kept(batch, recent), recent.join([groups]));
    withScratch((scratch) => {
      const rows = heaps.contenders(groups, batch.columns, 'new', scratch);
      if (rows.length > 0)
        this.hold(gatherBatch(batch, rows, recent), gatherArray(groups, rows, recent));
    });
  }

  /** Drops the rows that have been beaten: by the heaps, and by sorting if that leaves too many. */
  prune(): void {
    const { heaps, held } = this;
    if (held.rows === 0) return;
    if (!heaps) this.keepOnly(() => null);
    else
      this.keepOnly((batch, groups, scratch) =>
        heaps.contenders(groups, batch.columns, 'seen', scratch),
      );
    if (heaps && held.rows <= this.expectedRows * 1.25) return;
    this.keepOnly((batch, groups) => {
      const sorted = sortPartitions(batch, groups, this.keys.size, this.spec.orderBy);
      const ranks = ranksOf(this.ranking, sorted);
      return sorted.rows.filter((_, i) => ranks[i]! <= this.ranks);
    });
  }

  /** Hands over the rows, which must just have been pruned, and ends. */
  release(): Batch[] {
    this.keys.free();
    this.heaps?.free();
    return this.held.release();
  }

  /** Keeps the rows that are chosen from each held batch (null for all), as one ordinary batch. */
  private keepOnly(
    choose: (batch: Batch, groups: Int32Array, scratch: Arena) => Int32Array | null,
  ) {
    const earlier = this.groups.splice(0);
    withScratch((chosen) => {
      const pieces = this.held.release().map((batch, i) =>
        withScratch((scratch): [Batch, Int32Array] => {
          const rows = choose(batch, earlier[i]!, scratch);
          if (!rows) return [batch, earlier[i]!];
          return [gatherBatch(batch, rows, chosen), gatherArray(earlier[i]!, rows, chosen)];
        }),
      );
      const batch = kept(concatBatches(pieces.map(([batch]) => batch)));
      this.hold(trimBatch(batch), chosen.join(pieces.map(([, groups]) => groups)).slice());
    });
    this.recent.free();
  }

  private hold(batch: Batch, groups: Int32Array): void {
    this.held.add(batch);
    this.groups.push(groups);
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
    if (candidates.held.rows < dueRows && memory.fits(candidates.bytes)) return;
    candidates.prune();
    if (!memory.fits(candidates.bytes * 2)) {
      flush();
      candidates = start();
    }
    keptRows = candidates.held.rows;
  }

  return {
    borrows: 'values',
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
