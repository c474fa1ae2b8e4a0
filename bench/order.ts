/** What a contender's process is told to do, as JSON in its one argument. */
export interface Order {
  name: string;
  job?: string;
  sql: string;
  /** The path of each table. A `.txt` file has the one column `line`. */
  tables: Record<string, string>;
  threads: number;
  /** Where the answer goes, as CSV. */
  out: string;
  /**
   * Load the tables, run once to warm up, then time this many runs. Unstated: answer straight from
   * the files, once, as the whole process is being timed.
   */
  repeat?: number;
  /** With `repeat`, in place of `sql`: each is timed in turn on one load, and answered in `out`/NAME.csv. */
  queries?: Record<string, string>;
  /** For k-means, in place of a query. */
  kMeans?: { features: string[]; centroids: number[][]; iterations: number; keep_columns: false };
}

/** The last line that a contender prints. */
export interface Account {
  peakBytes: number;
  loadMs?: number;
  timesMs?: number[];
  /** For `queries`. One that the contender refuses is left out. */
  timesByQuery?: Record<string, number[]>;
}
