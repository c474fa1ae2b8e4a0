// What the engine needs of a format to read tables in it. A table, its splits and their reports are
// plain data: `read` runs on a worker, but for a sample, and everything else on the thread that plans.
import type { Batch } from '../columns/batch.ts';
import type { Expression } from '../expressions/tree.ts';
import type { Notice } from '../model/notice.ts';
import type { SqlField } from '../model/sql-type.ts';

export interface TableStatistics {
  /** What reading all of its columns goes through. */
  bytes: number;
  rows?: number;
}

/** What one scan wants of a table. */
export interface ScanRequest {
  /** Positions in the schema. There are none if only rows are counted. */
  columns: number[];
  /**
   * Conditions on positions in `columns`, none of which can fail. A source may leave out rows that
   * do not meet them all, and need not: the engine tests every row that it is given.
   */
  filters: Expression[];
  /** Positions in `columns` of which little is asked, so that it does not pay to find out which of many texts repeat. */
  glimpsed?: number[];
  /** Only the first so many rows are wanted. A source may give more. */
  limit?: number;
}

/** A part of a table that one task can read by itself. */
export interface Split {
  bytes: number;
}

export interface SplitOutput {
  /** Takes a batch of any size. It throws to end the read early, so a reader cleans up in `finally`. */
  push: (batch: Batch) => void;
  /** Memory that lasts until the next `push` returns. Decoding into it spares a copy. */
  allocate?: (bytes: number) => Uint8Array;
  /** The batches go to the column cache, where few long ones are quicker to scan than many short ones. */
  isCached?: boolean;
  /** The dictionaries of a batch need last only until `push` returns. */
  lendsText?: boolean;
}

export type Review<Table, Part> =
  /** The splits at `indexes` were cut wrongly, and are read again as they now are. */
  | { kind: 'redo'; splits: Part[]; indexes: number[] }
  /** The table is not what its schema said, so the job is planned again. */
  | { kind: 'revise'; table: Table; reason: string }
  | { kind: 'confirmed'; table: Table; notices: Notice[] };

/**
 * For a format whose schema and splits start as guesses. A scan's rows, and any error that they
 * cause, count only once the reports of its splits have been reviewed.
 */
export interface Guesses<Table, Part, Report> {
  /** Takes the reports of all splits, or of the first ones. Throws if the table cannot be read. */
  review(table: Table, scan: ScanRequest, splits: Part[], reports: Report[]): Review<Table, Part>;
  /** Whether only the starts of the splits, after the first, are still guesses. Then a scan may end early. */
  isSettled(table: Table, scan: ScanRequest): boolean;
  /** Whether no other report could change the rows of the first split, given its own. */
  isCertain(table: Table, scan: ScanRequest, report: Report): boolean;
  /** What is known to be worth saying without a review. */
  notices(table: Table, scan: ScanRequest): Notice[];
}

export interface TableSource<Table, Part extends Split = Split, Report = unknown> {
  schema(table: Table): SqlField[];
  statistics(table: Table): TableStatistics;
  /** At least one, in the order of the rows, of about `splitBytes` each. */
  splits(table: Table, scan: ScanRequest, splitBytes: number): Part[];
  /** At most `count` splits of about `bytes`, spread over the table, for the planning thread to read. */
  sampleSplits?(table: Table, count: number, bytes: number): Part[];
  /** Set if a read goes through the scan's columns alone, so that a sample should have no others. */
  isColumnar?: boolean;
  /** Gives the scan's columns of one split. Without `output`, only its report is wanted. */
  read(split: Part, scan: ScanRequest, output?: SplitOutput): Report;
  /** For columns that are worth caching once decoded: equal keys mean equal values. */
  cacheKey?(table: Table, column: number): string;
  /** What is worth saying of a table that is no guess. */
  notices?(table: Table, scan: ScanRequest): Notice[];
  guesses?: Guesses<Table, Part, Report>;
}

/** Consecutive items in groups of about `bytes`. There is always one group, if only an empty one. */
export function groupBySize<Item extends Split>(items: Item[], bytes: number): Item[][] {
  const groups: Item[][] = [];
  let room = 0;
  for (const item of items) {
    if (room <= 0) {
      groups.push([]);
      room = bytes;
    }
    groups.at(-1)!.push(item);
    room -= item.bytes;
  }
  return groups.length > 0 ? groups : [[]];
}

export function totalBytes(items: readonly Split[]): number {
  return items.reduce((sum, item) => sum + item.bytes, 0);
}
