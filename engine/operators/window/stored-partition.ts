import type { Batch, BooleanColumn, Column } from '../../columns/batch.ts';
import { concatColumns } from '../../columns/concat.ts';
import { sliceColumn } from '../../columns/select.ts';
import type { SortKey } from '../../plan/logical/logical.ts';
import type { Memory, StoredBatch } from '../operator.ts';
import { compareRows } from '../sort/compare.ts';

/** Some consecutive rows of a stored partition. Positions count from the partition's first row. */
export interface PartitionPiece {
  batch: Batch;
  start: number;
  /** 1 where a row ties with the one before it. */
  repeats: Uint8Array;
  /** Where the peers of its first row start, and where those of its last row end. */
  peersStart: number;
  peersEnd: number;
}

/** One window partition in order, on disk. Its blocks carry their `repeats` as a last column. */
export class StoredPartition {
  /** Where each block starts, then where the last one ends. */
  readonly starts = [0];
  /** The rows that were added last. */
  latest: Batch | undefined;
  private readonly blocks: { stored: StoredBatch; peersStart: number }[] = [];
  /** For each block, once a later row has shown it. */
  private readonly peersEnds: number[] = [];
  private lastPeersStart = 0;

  constructor(
    private readonly orderBy: readonly SortKey[],
    private readonly memory: Memory,
  ) {}

  get size(): number {
    return this.starts.at(-1)!;
  }

  add(batch: Batch): void {
    const { size, blocks, peersEnds } = this;
    const values = this.repeatsOf(batch);
    const peersStart = values[0] ? this.lastPeersStart : size;
    if (values.includes(0)) {
      while (peersEnds.length < blocks.length) peersEnds.push(size + values.indexOf(0));
      this.lastPeersStart = size + values.lastIndexOf(0);
    }
    const columns = [...batch.columns, { kind: 'boolean', values, nulls: null } as const];
    blocks.push({ stored: this.memory.spill({ length: batch.length, columns }), peersStart });
    this.starts.push(size + batch.length);
    this.latest = batch;
  }

  piece(block: number): PartitionPiece {
    const { stored, peersStart } = this.blocks[block]!;
    const { length, columns } = stored.load();
    return {
      batch: { length, columns: columns.slice(0, -1) },
      start: this.starts[block]!,
      repeats: (columns.at(-1) as BooleanColumn).values,
      peersStart,
      peersEnd: this.peersEnds[block] ?? this.size,
    };
  }

  *pieces(): Generator<PartitionPiece> {
    for (let block = 0; block < this.blocks.length; block++) yield this.piece(block);
  }

  /** Gives what `prepare` makes of a block, and remembers that for the latest one. */
  blockReader<Prepared>(prepare: (piece: PartitionPiece) => Prepared): (block: number) => Prepared {
    let latest: { block: number; prepared: Prepared } | undefined;
    return (block) => {
      if (latest?.block !== block) latest = { block, prepared: prepare(this.piece(block)) };
      return latest.prepared;
    };
  }

  /** The block that has the position; for the partition's end, the number of blocks. */
  blockAt(position: number): number {
    let [low, high] = [0, this.blocks.length];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.starts[middle]! <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** One column from `start` up to `end`, which must be further on. */
  column(index: number, start: number, end: number): Column {
    const parts: Column[] = [];
    for (let block = this.blockAt(start); this.starts[block]! < end; block++) {
      const { batch, start: first } = this.piece(block);
      const [from, to] = [Math.max(start - first, 0), Math.min(end - first, batch.length)];
      parts.push(sliceColumn(batch.columns[index]!, from, to));
    }
    return concatColumns(parts);
  }

  private repeatsOf({ length, columns }: Batch): Uint8Array {
    const { orderBy, latest } = this;
    const repeats = new Uint8Array(length);
    if (latest) repeats[0] = +!compareRows(orderBy, latest.columns, latest.length - 1, columns, 0);
    for (let row = 1; row < length; row++) {
      repeats[row] = +!compareRows(orderBy, columns, row - 1, columns, row);
    }
    return repeats;
  }
}
