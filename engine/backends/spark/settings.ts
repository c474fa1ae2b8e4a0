import { StagelightError } from '../../model/errors.ts';
import type { SparkOptions } from '../../model/spark.ts';
import { clusterFiles, clusterHome, readClusterState } from './cluster/state.ts';
import { parseAddress, type ConnectAddress } from './connect/address.ts';

/** The cluster that the options, the environment and `spark start` together point at. */
export interface Cluster {
  address: ConnectAddress;
  ui?: string;
  roots: string[];
  /** Unstated: under the cluster's warehouse folder. */
  staging?: string;
  stagingRecords: string;
}

const { env } = process;

export function allowedRoots({ roots }: SparkOptions): string[] {
  const listed = roots?.length ? roots : (env.STAGELIGHT_SPARK_ROOTS?.split(',') ?? []);
  return listed.map((root) => root.trim()).filter(Boolean);
}

export function webHdfsAddress({ webHdfs }: SparkOptions): string | undefined {
  return webHdfs || env.STAGELIGHT_WEBHDFS || undefined;
}

export const NO_CLUSTER =
  'No Spark cluster is set up. Run `stagelight spark start` for one on this machine, ' +
  'or give --spark sc://HOST:PORT for an existing one.';

/** Read afresh for each use, so that a server finds a cluster that was started after it. */
export function findCluster(options: SparkOptions): Cluster | undefined {
  const home = clusterHome(options);
  const files = clusterFiles(home);
  const started = readClusterState(home);
  const url = options.url || env.STAGELIGHT_SPARK_URL || started?.url;
  if (!url) return undefined;

  const address = parseAddress(url, {
    token: options.token || env.STAGELIGHT_SPARK_TOKEN || undefined,
    caFile: options.caFile || env.STAGELIGHT_SPARK_CA || undefined,
  });
  const isLocal = address.url.replace('//localhost:', '//127.0.0.1:') === started?.url;
  const local = isLocal ? started : undefined;
  const staging = options.staging || env.STAGELIGHT_SPARK_STAGING;
  return {
    address: { ...address, token: address.token ?? local?.token },
    ui: options.ui || env.STAGELIGHT_SPARK_UI || local?.ui,
    roots: allowedRoots(options),
    staging: staging || (local && `file://${files.staging}`),
    stagingRecords: files.stagingRecords,
  };
}

export function requireCluster(options: SparkOptions): Cluster {
  const cluster = findCluster(options);
  if (!cluster) throw new StagelightError('unavailable', NO_CLUSTER);
  return cluster;
}
