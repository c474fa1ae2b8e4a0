import { mkdir } from 'node:fs/promises';
import { hadoopBundle } from '../jobs/script/hadoop.ts';
import type { Invocation } from '../model/api/jobs.ts';
import { untilAborted } from './background.ts';
import type { Datasets } from './datasets.ts';
import { removeTree } from './disk.ts';
import { fileStem, type Download } from './download.ts';
import type { Facilities } from './facilities.ts';
import { datasetIds, laneFor, type Invocations } from './invocations.ts';

/** A script job and its input as a Hadoop Streaming bundle. Reading the input takes its turn in the queue. */
export async function hadoopDownload(
  { engine, folder: dataFolder, queue }: Facilities,
  datasets: Datasets,
  invocations: Invocations,
  invocation: Invocation,
  signal: AbortSignal,
): Promise<Download> {
  const order = await invocations.order(invocation);
  const folder = dataFolder.temporary();

  async function build() {
    const request = await untilAborted(invocations.prepare(order), signal);
    await mkdir(folder);
    return queue.run({ lane: laneFor(request), signal }, () =>
      hadoopBundle(engine, request, { folder, signal }),
    );
  }

  async function* body() {
    try {
      const release = datasets.hold(datasetIds(order));
      yield* (await build().finally(release)).zip();
    } finally {
      await removeTree(folder);
    }
  }

  const fileName = `${fileStem(order.name).toLowerCase()}-hadoop.zip`;
  return { fileName, contentType: 'application/zip', body: body() };
}
