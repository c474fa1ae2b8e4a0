import { reportError } from '../../model/errors.ts';
import type { SparkOptions, SparkStatus } from '../../model/spark.ts';
import { executorName } from './metrics/stage-follower.ts';
import { allowedRoots, findCluster, NO_CLUSTER, webHdfsAddress, type Cluster } from './settings.ts';

const ANSWER_MS = 8000;

async function inquire({ address, ui }: Cluster) {
  const [{ SparkSession }, { connectUi }] = await Promise.all([
    import('./connect/session.ts'),
    import('./metrics/connect-ui.ts'),
  ]);
  return SparkSession.use(address, AbortSignal.timeout(ANSWER_MS), async (session) => {
    const version = await session.version();
    const connection = await connectUi(session, ui);
    const executors = connection.executors
      .filter(({ isActive }) => isActive)
      .map((executor) => ({
        id: executorName(executor.id),
        host: executor.hostPort.replace(/:\d+$/, ''),
        cores: executor.totalCores,
        memoryBytes: executor.maxMemory,
        activeTasks: executor.activeTasks,
        finishedTasks: executor.completedTasks,
      }));
    return { version, executors, ...(connection.ui ? { ui } : { message: connection.message }) };
  });
}

/** Never rejects, and answers within seconds. */
export async function sparkStatus(options: SparkOptions): Promise<SparkStatus> {
  const allowed = {
    roots: allowedRoots(options),
    canImport: webHdfsAddress(options) !== undefined,
  };
  let cluster: Cluster | undefined;
  try {
    cluster = findCluster(options);
    if (!cluster) return { ...allowed, state: 'not-configured', message: NO_CLUSTER };
    return {
      ...allowed,
      state: 'connected',
      url: cluster.address.url,
      ...(await inquire(cluster)),
    };
  } catch (error) {
    if (!cluster)
      return { ...allowed, state: 'not-configured', message: reportError(error).message };
    const { url } = cluster.address;
    const isSlow = error instanceof Error && error.name === 'TimeoutError';
    const message = isSlow ? `Spark at ${url} did not answer in time.` : reportError(error).message;
    return { ...allowed, state: 'unreachable', url, message };
  }
}
