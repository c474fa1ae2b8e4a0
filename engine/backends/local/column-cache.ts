import { rmSync } from 'node:fs';
import { totalBytes } from '../../formats/source.ts';
import type { Notice } from '../../model/notice.ts';
import type { Account } from '../../resources/pool.ts';
import { bytesInMemory, pathsOf, type Block } from './blocks.ts';

/** One confirmed column of a table: for each task, its blocks. */
export interface CachedColumn {
  tasks: Block[][];
  notices: Notice[];
}

export interface CacheUsage {
  memoryBytes: number;
  diskBytes: number;
}

interface Entry extends CachedColumn, CacheUsage {
  /** Runs that are reading it. */
  readers: number;
}

const blocksOf = (columns: CachedColumn[]) => columns.flatMap((column) => column.tasks.flat());

/**
 * Decoded columns, in shared memory while they fit and otherwise on disk. Past either budget, the
 * least recently used go, except those that a run is reading.
 */
export class ColumnCache {
  /** In order of use, oldest first. */
  private readonly entries = new Map<string, Entry>();
  /** Columns that were being read could not be evicted. */
  private isOverBudget = false;

  constructor(
    readonly folder: string,
    readonly budget: CacheUsage,
    private readonly account: Account,
    private readonly onDropped: (memoryBytes: number) => void,
  ) {}

  /** Lends all of the columns until `release` is called, or gives nothing if any is absent. */
  borrow(keys: string[]): { columns: CachedColumn[]; release(): void } | undefined {
    const entries = keys.flatMap((key) => this.entries.get(key) ?? []);
    if (entries.length < keys.length) return undefined;
    entries.forEach((entry, i) => {
      entry.readers++;
      this.entries.delete(keys[i]!);
      this.entries.set(keys[i]!, entry);
    });
    const release = () => {
      for (const entry of entries) entry.readers--;
      if (this.isOverBudget) this.trim(this.budget);
    };
    return { columns: entries, release };
  }

  /** Takes over the columns' files, which columns of one scan share. */
  add(columns: Map<string, CachedColumn>): void {
    const unwanted = [...columns].filter(([key]) => this.entries.has(key));
    for (const [key, column] of columns) {
      if (this.entries.has(key)) continue;
      const memoryBytes = bytesInMemory(column.tasks.flat());
      const diskBytes = totalBytes(column.tasks.flat()) - memoryBytes;
      this.entries.set(key, { ...column, memoryBytes, diskBytes, readers: 0 });
    }
    this.discard(unwanted.map(([, column]) => column));
    this.trim(this.budget);
  }

  usage(): CacheUsage {
    const usage = { memoryBytes: 0, diskBytes: 0 };
    for (const entry of this.entries.values()) {
      usage.memoryBytes += entry.memoryBytes;
      usage.diskBytes += entry.diskBytes;
    }
    return usage;
  }

  /** Evicts until what is held is within `most`. */
  trim(most: CacheUsage): void {
    const usage = this.usage();
    const evicted: Entry[] = [];
    for (const [key, entry] of this.entries) {
      const isOver = (tier: keyof CacheUsage) => entry[tier] > 0 && usage[tier] > most[tier];
      if (entry.readers > 0 || !(isOver('memoryBytes') || isOver('diskBytes'))) continue;
      usage.memoryBytes -= entry.memoryBytes;
      usage.diskBytes -= entry.diskBytes;
      this.entries.delete(key);
      evicted.push(entry);
    }
    this.isOverBudget =
      usage.memoryBytes > this.budget.memoryBytes || usage.diskBytes > this.budget.diskBytes;
    this.account.set(usage.memoryBytes);
    this.discard(evicted);
  }

  private discard(columns: CachedColumn[]): void {
    const files = pathsOf(blocksOf(columns));
    if (files.size > 0) {
      for (const file of pathsOf(blocksOf([...this.entries.values()]))) files.delete(file);
    }
    for (const file of files) rmSync(file, { force: true });
    this.onDropped(bytesInMemory(blocksOf(columns)));
  }
}
