import * as z from 'zod';
import type { Field } from './data-type.ts';

/** The operator's settings. Each falls back on the environment variable named beside it. */
export interface SparkOptions {
  /**
   * STAGELIGHT_SPARK_URL: `sc://HOST:PORT`, optionally followed by `/;use_ssl=true;token=TOKEN`.
   * Unstated, it is the cluster of `stagelight spark start`, whenever that is running.
   */
  url?: string;
  /** STAGELIGHT_SPARK_TOKEN: the bearer token, kept out of the URL and so out of process lists. */
  token?: string;
  /** STAGELIGHT_SPARK_CA: a PEM file of the authority that signed the cluster's certificate. */
  caFile?: string;
  /** STAGELIGHT_SPARK_UI: the driver's web UI, whose REST API has tasks and executors. */
  ui?: string;
  /** STAGELIGHT_SPARK_ROOTS, comma-separated: the cluster folders that users may read and write. */
  roots?: string[];
  /** STAGELIGHT_SPARK_STAGING: the cluster folder, such as `hdfs://…`, for copies of uploads. */
  staging?: string;
  /** STAGELIGHT_WEBHDFS: the NameNode's web address, the only one that imports are read from. */
  webHdfs?: string;
  /** STAGELIGHT_SPARK_HOME: where `stagelight spark start` keeps a cluster's state and logs. */
  home?: string;
}

export interface SparkExecutor {
  id: string;
  host: string;
  cores: number;
  memoryBytes: number;
  activeTasks: number;
  finishedTasks: number;
}

/** Safe to show to any user: it holds no token. */
export type SparkStatus = {
  /** The folders under which cluster paths are allowed. */
  roots: string[];
  /** Whether a WebHDFS address is set, so that files can be imported. */
  canImport: boolean;
} & (
  | { state: 'not-configured'; message: string }
  | { state: 'unreachable'; url: string; message: string }
  | {
      state: 'connected';
      url: string;
      version: string;
      ui?: string;
      /** Empty without the UI's address, and then `message` says so. */
      executors: SparkExecutor[];
      message?: string;
    }
);

/** A file or folder on the cluster: one to register as a dataset, or a run's output folder. */
export const clusterPathSchema = z.object({
  path: z.string().trim().min(1).max(4096),
  /** Unstated: Parquet if the path ends in `.parquet`, and otherwise CSV. */
  format: z.enum(['csv', 'parquet']).optional(),
  /** For CSV. The default is a comma. */
  delimiter: z.string().length(1).optional(),
  /** For CSV. The default is true. */
  header: z.boolean().optional(),
  /** For CSV whose quoted values hold line breaks. Spark then cannot split a file among tasks. */
  multiline: z.boolean().optional(),
});

export type ClusterPath = z.output<typeof clusterPathSchema>;

/** Data that lives on a cluster, and that only Spark reads. Plain JSON, so it can be stored. */
export interface ClusterTable extends ClusterPath {
  kind: 'cluster';
  format: 'csv' | 'parquet';
  fields: Field[];
  /** For CSV: how many of the fields are in the files. The rest come from folders like `year=2024`. */
  fileFields?: number;
  /** The files are read as lines of text, whatever the CSV settings say. */
  lines?: true;
}

export function clusterLines(table: ClusterTable): ClusterTable {
  if (table.format !== 'csv') return table;
  return { ...table, lines: true, fileFields: 1, fields: [{ name: 'line', type: 'text' }] };
}

/** A file, or a folder of files, to copy from HDFS for the local engine. */
export const hdfsImportSchema = z.object({ path: z.string().trim().min(1).max(4096) });
