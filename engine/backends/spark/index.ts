// The Spark back end: it writes plans as Spark SQL (sql/), puts tables where the cluster can read them
// (data/), talks Spark Connect (connect/) and turns Spark's metrics into events. backend.ts opens it.
// gRPC, Protobuf and Arrow are slow to load, so everything that needs them is imported on first use.
import type { Cell } from '../../model/data-type.ts';
import type { ClusterPath, ClusterTable, SparkOptions } from '../../model/spark.ts';

export { localCluster, startCluster, stopCluster, type LocalCluster } from './cluster/lifecycle.ts';
export { openHdfsFiles, type HdfsFile } from './data/web-hdfs.ts';

export { sparkStatus } from './status.ts';

/** Checks a path against the allowed roots, and has Spark work out its columns. */
export async function describeClusterPath(
  options: SparkOptions,
  request: ClusterPath,
): Promise<ClusterTable> {
  return (await import('./data/cluster-table.ts')).describeClusterPath(options, request);
}

export async function previewClusterTable(
  options: SparkOptions,
  table: ClusterTable,
  rows: number,
): Promise<Cell[][]> {
  return (await import('./data/cluster-table.ts')).previewClusterTable(options, table, rows);
}
