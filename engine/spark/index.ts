// gRPC, Protobuf and Arrow are slow to load, so everything that needs them is imported on first use.
/* eslint-disable */
import type { Cell } from '../model/data-type.ts';
import { StagelightError } from '../model/errors.ts';
import type { ClusterPath, ClusterTable, SparkOptions, SparkStatus } from '../model/spark.ts';
import type { Query } from '../plan/logical.ts';
import type { Backend, InputTable } from '../scheduler/backend.ts';
import type { SparkHost } from './host.ts';

export type { SparkHost };

const missing = () => new StagelightError('unavailable', 'This build cannot reach Spark yet.');

export function createSparkBackend(options: SparkOptions, host: SparkHost): Backend {
  return { execute: () => Promise.reject(missing()) };
}

/** The SQL that Spark is sent for a query, for display. It needs no cluster. */
export function sparkSql(query: Query, tables: Record<string, InputTable>): string {
  return '';
}

/** Never rejects, and answers within seconds. */
export async function sparkStatus(options: SparkOptions): Promise<SparkStatus> {
  return { state: 'not-configured', message: missing().message, roots: [], canImport: false };
}

/** Checks a path against the allowed roots, and has Spark work out its columns. */
export async function describeClusterPath(
  options: SparkOptions,
  request: ClusterPath,
): Promise<ClusterTable> {
  throw missing();
}

export async function previewClusterTable(
  options: SparkOptions,
  table: ClusterTable,
  rows: number,
): Promise<Cell[][]> {
  throw missing();
}

export interface HdfsFile {
  name: string;
  bytes: number;
  read(signal?: AbortSignal): AsyncIterable<Uint8Array>;
}

/** The file at an HDFS path, or the data files of the folder there, to be read over WebHDFS. */
export async function openHdfsFiles(options: SparkOptions, path: string): Promise<HdfsFile[]> {
  throw missing();
}
