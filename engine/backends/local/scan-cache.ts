import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { sourceOf, tableFields, type InputTable } from '../../formats/index.ts';
import type { Notice } from '../../model/notice.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import type { Account, Pool } from '../../resources/pool.ts';
import { bytesInMemory, pathsOf, type Block, type Placement } from './blocks.ts';
import type { ColumnCache } from './column-cache.ts';
import type { TaskInput } from './exchange.ts';
import type { Machine } from './machine.ts';
import { partitionBytes } from './partitioning.ts';
import type { TaskResult } from './task.ts';

/** One scan's dealings with the column cache. */
export class ScanCache {
  /** Files that tasks may have written, and that the cache has not taken over. */
  private readonly loose = new Set<string>();
  private room = 0;
  /** For the blocks that tasks have made, until the cache takes them over. */
  private account: Account | undefined;

  private constructor(
    private readonly cache: ColumnCache,
    private readonly memory: Pool,
    private readonly table: InputTable,
    private readonly columns: number[],
    private readonly settings: RunSettings,
  ) {}

  /** Nothing if the scan is to leave the cache alone. */
  static of(
    { cache, resources }: Machine,
    table: InputTable,
    columns: number[],
    settings: RunSettings,
  ) {
    if (!cache || settings.cache === false || !sourceOf(table).cacheKey) return undefined;
    return new ScanCache(cache, resources.memory, table, columns, settings);
  }

  /** The tasks' inputs, if every column is cached. */
  borrow(): { inputs: TaskInput[]; notices: Notice[]; release(): void } | undefined {
    const width = this.columns.length;
    // Counting rows needs only the chunks' lengths, which any column has.
    const lent = this.cache.borrow(this.keys(this.table, width > 0 ? this.columns : [0]));
    if (!lent) return undefined;
    const inputs = lent.columns[0]!.tasks.map((_, task): TaskInput => {
      const columns = lent.columns.map((column) => column.tasks[task]!);
      return { source: { kind: 'cached', columns, width } };
    });
    const notices = lent.columns.flatMap((column) => column.notices);
    return { ...lent, inputs, notices: notices.filter((notice) => width > 0 || !notice.column) };
  }

  /** Makes room for the columns, going by their share of the table. False if they cannot fit. */
  reserve(): boolean {
    const { budget } = this.cache;
    const { table, columns } = this;
    const expected =
      (sourceOf(table).statistics(table).bytes * columns.length) / tableFields(table).length;
    if (expected === 0 || expected > budget.memoryBytes + budget.diskBytes) return false;
    this.cache.trim({ ...budget, memoryBytes: Math.max(0, budget.memoryBytes - expected) });
    this.room = budget.memoryBytes - this.cache.usage().memoryBytes;
    this.account = this.memory.open();
    return true;
  }

  placement(workers: number): Placement {
    const { folder } = this.cache;
    const file = `${randomUUID()}.columns`;
    this.loose.add(join(folder, file));
    return { folder, file, memoryBytes: this.room / workers };
  }

  count({ cached = [] }: TaskResult): void {
    const bytes = bytesInMemory(cached.flat());
    this.room -= bytes;
    this.account?.add(bytes);
  }

  /** Hands the columns of a confirmed scan to the cache. `cached` has each task's blocks, by column. */
  keep(table: InputTable, cached: Block[][][], notices: Notice[]): void {
    const fields = tableFields(table);
    const entries = this.keys(table, this.columns).map((key, i) => {
      const { name } = fields[this.columns[i]!]!;
      const tasks = cached.map((columns) => columns[i]!);
      for (const path of pathsOf(tasks.flat())) this.loose.delete(path);
      return [key, { tasks, notices: notices.filter((n) => (n.column ?? name) === name) }] as const;
    });
    this.cache.add(new Map(entries));
  }

  /** For when no task is writing any more. */
  close(): void {
    if (this.account) this.memory.close(this.account);
    for (const path of this.loose) rmSync(path, { force: true });
  }

  private keys(table: InputTable, columns: number[]): string[] {
    const { settings } = this;
    const cut = [table.kind, partitionBytes(this.table, settings), settings.sequential].join();
    return columns.map((column) => `${cut} ${sourceOf(table).cacheKey!(table, column)}`);
  }
}
