import { localCluster } from '../../engine/backends/spark/index.ts';

/** Asks Spark's REST API directly, so that the client under test has no part in the answer. */
export async function askSpark(path: string) {
  const applications = `${(await localCluster({})).ui}/api/v1/applications`;
  const [{ id }] = await (await fetch(applications)).json();
  return (await fetch(`${applications}/${id}/${path}`)).json();
}

export async function newestJobId(): Promise<number> {
  return Math.max(-1, ...(await askSpark('jobs')).map((job) => job.jobId));
}

export async function jobsAfter(jobId: number) {
  return (await askSpark('jobs')).filter((job) => job.jobId > jobId);
}
