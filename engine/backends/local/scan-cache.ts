import { randomUUID } from 'node:crypto';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { columnKey, type Reading } from '../../formats/csv/index.ts';
import type { Notice } from '../../model/notice.ts';
import type { RunSettings } from '../../model/run-settings.ts';
import type { TextTable } from '../backend.ts';
import { bytesInMemory, pathsOf, type Placement } from './blocks.ts';
import type { ColumnCache } from './column-cache.ts';
import type { TaskInput } from './exchange.ts';
import { partitionBytes, tableBytes } from './partitioning.ts';
import type { TaskResult } from './task.ts';

/** One scan's dealings with the column cache. */
export class ScanCache {
  /** Files that tasks may have written, and that the cache has not taken over. */
  private readonly loose = new Set<string>();
  private room = 0;

  constructor(
    private readonly cache: ColumnCache,
    private readonly table: TextTable,
    private readonly columns: number[],
    private readonly settings: RunSettings,
  ) {}

  /** The tasks' inputs, if every column is cached. */
  borrow(): { inputs: TaskInput[]; notices: Notice[]; release(): void } | undefined {
    const width = this.columns.length;
    // Counting rows needs only the chunks' lengths, which any column has.
    const lent = this.cache.borrow(this.keys(this.table.reading, width > 0 ? this.columns : [0]));
    if (!lent) return undefined;
    const inputs = lent.columns[0]!.tasks.map((_, task): TaskInput => {
      const columns = lent.columns.map((column) => column.tasks[task]!);
      return { source: { kind: 'cached', columns, width } };
    });
    const notices = lent.columns.flatMap((column) => column.notices);
    return { ...lent, inputs, notices: notices.filter((notice) => width > 0 || !notice.column) };
  }

  /** Makes room for the columns, going by their share of the text. False if they cannot fit. */
  reserve(): boolean {
    const { budget } = this.cache;
    const expected =
      (tableBytes(this.table) * this.columns.length) / this.table.reading.fields.length;
    if (expected === 0 || expected > budget.memoryBytes + budget.diskBytes) return false;
    this.cache.trim({ ...budget, memoryBytes: Math.max(0, budget.memoryBytes - expected) });
    this.room = budget.memoryBytes - this.cache.usage().memoryBytes;
    return true;
  }

  placement(workers: number): Placement {
    const { folder } = this.cache;
    const file = `${randomUUID()}.columns`;
    this.loose.add(join(folder, file));
    return { folder, file, memoryBytes: this.room / workers };
  }

  count({ cached = [] }: TaskResult): void {
    this.room -= bytesInMemory(cached.flat());
  }

  /** Hands the columns of a confirmed scan to the cache. */
  keep(reading: Reading, results: TaskResult[], notices: Notice[]): void {
    const entries = this.keys(reading, this.columns).map((key, i) => {
      const { name } = reading.fields[this.columns[i]!]!;
      const tasks = results.map((result) => result.cached![i]!);
      for (const path of pathsOf(tasks.flat())) this.loose.delete(path);
      return [key, { tasks, notices: notices.filter((n) => (n.column ?? name) === name) }] as const;
    });
    this.cache.add(new Map(entries));
  }

  removeLooseFiles(): void {
    for (const path of this.loose) rmSync(path, { force: true });
  }

  private keys(reading: Reading, columns: number[]): string[] {
    const { table, settings } = this;
    const cut = [partitionBytes(table, settings), settings.sequential, table.fraction].join();
    return columns.map((column) => `${cut} ${columnKey(reading, column)}`);
  }
}
