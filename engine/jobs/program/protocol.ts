// What a program's library, in any language, and the engine say to each other.
//
// The engine knows the lineage and never looks inside a record. It cuts stages, places and retries
// tasks, and holds chunks: runs of records in the library's own encoding. The library knows the
// records and the functions, and holds no more than a task's share of memory.
import type { ErrorReport } from '../../model/errors.ts';
import type { FrameRequest } from './tables/frames/protocol.ts';

/** Plain data, and the bytes that go with it. frames.ts has its form on a pipe. */
export interface Message<Head> {
  head: Head;
  parts: Uint8Array[];
}

/** One partition of one step. */
export type Partition = [step: number, index: number];

/** One RDD of a lineage. A step is defined once, after those that it reads. */
export type Step = {
  /** Chosen by the library. */
  id: number;
  /** The method that the program called, and where. A step without a name is not shown. */
  name?: string;
  line?: number;
} & (
  | /** A path, a folder, a pattern with wildcards, or several with commas between. */
    { kind: 'files'; path: string; as: 'lines' | 'files'; leastPartitions?: number }
    /** Each part of the message is the one chunk of a partition, which stands for so many records. */
  | { kind: 'data'; rows: number[] }
  /** The rows of a query, which runs when the step is defined. */
  | { kind: 'query'; sql: string; as: 'columns' | 'objects' }
  /**
   * The message's part is a function of some partitions: those that `reads` lists for each of the
   * step's own, or else the one of the same index in each parent.
   */
  | { kind: 'narrow'; parents: number[]; reads?: Partition[][] }
  /**
   * The message's part is a function that writes a partition of the parent to buckets. Partition `i`
   * of this step is every chunk of bucket `i`, in the order of the parent's partitions.
   */
  | { kind: 'shuffle'; parent: number; partitions: number }
);

/** What becomes of the chunks that a job's function writes, all to bucket 0. */
export type JobOutput =
  /** They go to the driver. */
  | { kind: 'chunks' }
  /** They are the bytes of `part-00000` and so on, in a new folder. */
  | { kind: 'folder'; path: string; gzip?: boolean }
  /** They are in the format `columns`, and become a table for queries. Types are Spark's. */
  | { kind: 'table'; name: string; fields: { name: string; type: string }[] }
  /** They are JSON lines, and become a table for queries. */
  | { kind: 'objects'; name: string };

export type Stream = 'stdout' | 'stderr';

/** What a driver asks. It waits for each answer: a `DriverReply`. */
export type DriverRequest =
  /** Gives the number of the step's partitions. */
  | { op: 'define'; step: Step }
  /**
   * Runs the message's part, a function, on the step's partitions, or on those listed. If its chunks
   * go to the driver, gives how many each partition wrote; otherwise an empty list. The reply's parts are
   * those chunks, and then the accumulator updates of every task that has counted since the last such reply.
   */
  | {
      op: 'run';
      step: number;
      partitions?: number[];
      /** The action, and where the program called it. */
      name: string;
      line?: number;
      output: JobOutput;
    }
  /** From now on, a partition of the step that is computed to its end is kept. */
  | { op: 'persist'; step: number; name?: string; onDisk?: boolean }
  | { op: 'unpersist'; step: number }
  /** The program can no longer reach the step, so its function and chunks are freed. */
  | { op: 'forget'; step: number }
  /** Shares the message's part with every later task. Without a part, ends that. */
  | { op: 'broadcast'; id: number }
  /** For the run's page. */
  | { op: 'accumulators'; values: { id: number; name: string; value: string }[] }
  | { op: 'print'; stream: Stream; text: string }
  | { op: 'notice'; message: string }
  /** Gives the name by which queries know a table, a view, or the files at a path. */
  | { op: 'find-table'; name: string }
  | FrameRequest
  /** Makes a query's rows the run's result. */
  | { op: 'result'; sql: string }
  /** Names a query for later ones. Without `sql`, drops the name. */
  | { op: 'view'; name: string; sql?: string };

export type DriverReply = { value?: unknown; error?: ErrorReport };

/** What a driver is told as it starts. */
export interface DriverStart {
  args: string[];
  /** The machine's cores, and never the run's workers, since partitions follow from it. */
  defaultParallelism: number;
  /** The job's other parameters. */
  params: Record<string, unknown>;
  /** The run's settings: whether to combine before a shuffle, and into how many partitions if the program does not say. */
  combine: boolean;
  reducers?: number;
}

/**
 * The pieces that a task reads of an input:
 * - `lines`: one part of UTF-8, which may be invalid, with a line feed between its lines and none at the end;
 * - `files`: two parts, a file's name and its bytes;
 * - `chunks`: one chunk;
 * - `columns`: one part of JSON, an array of stored values for each column (see rows.ts);
 * - `objects`: one part of JSON, an array of rows as results spell them.
 */
export type InputFormat = 'lines' | 'files' | 'chunks' | 'columns' | 'objects';

/** How a task comes by one partition: from an input, or by a narrow step's function. */
export type Recipe = {
  step: number;
  partition: number;
  /** Its records are also to be kept. */
  keep?: boolean;
} & ({ input: number; format: InputFormat } | { from: Recipe[] });

/** Starts a task. Part 0 is the function of its shuffle or job; the others are those of `steps`. */
export interface TaskStart {
  recipe: Recipe;
  steps: number[];
  /** The partition is computed for what is kept of it, and part 0 is not called. */
  onlyKeeps?: boolean;
  stage: number;
  attempt: number;
  /** What the task's records may take up before it has to spill them. */
  memoryBytes: number;
  /** The broadcasts that still stand. A worker may keep these decoded. */
  broadcasts: number[];
}

/** What a task asks. Only `read`, `unspill` and `broadcast` are answered: with parts, or none at the end. */
export type TaskRequest =
  | { op: 'read'; input: number }
  | { op: 'write'; bucket: number; rows: number }
  /** Adds a chunk to a partition that is to be kept. Without a part, says that it is complete. */
  | { op: 'keep'; step: number; partition: number; rows: number }
  /** Adds a chunk to one of the task's runs on disk, which it numbers as it likes. */
  | { op: 'spill'; run: number }
  /** Takes the next chunk of a run. */
  | { op: 'unspill'; run: number }
  | { op: 'broadcast'; id: number }
  | { op: 'print'; stream: Stream; text: string }
  /** The last message. Its part, if any, is the task's accumulator updates. */
  | { op: 'done'; combiner?: { rowsIn: number; rowsOut: number } }
  | { op: 'failed'; message: string; line?: number; isLimit?: boolean };
