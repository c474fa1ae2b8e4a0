import { mkdir } from 'node:fs/promises';
import { parseJob } from '../jobs/index.ts';
import { isNumeric } from '../model/data-type.ts';
import { StagelightError } from '../model/errors.ts';
import type { Datasets } from './datasets.ts';
import { removeTree } from './disk.ts';
import type { Facilities } from './facilities.ts';
import { pickRows } from './result-rows.ts';

/**
 * The mean and median of each column of numbers among a dataset's first `columns`. A median needs all
 * of a column's values at once, so it is no part of loading, and the columns take turns.
 */
export async function averagesOf(
  { engine, folder: dataFolder, queue }: Facilities,
  datasets: Datasets,
  id: string,
  columns: number,
  signal: AbortSignal,
) {
  const { name: datasetName, fields, status, cluster } = datasets.get(id);
  if (status !== 'ready' || cluster) {
    throw new StagelightError('conflict', `${datasetName} is not loaded on this server.`);
  }
  const release = datasets.hold([id]);
  const averages = [];
  try {
    const tables = { input: await datasets.table(id) };
    for (const { name } of fields.slice(0, columns).filter(({ type }) => isNumeric(type))) {
      const x = `CAST(\`${name.replaceAll('`', '``')}\` AS DOUBLE)`;
      const job = parseJob(
        `/*--- kind: sql ---*/ SELECT avg(${x}) AS mean, median(${x}) AS median FROM input`,
      );
      const folder = dataFolder.temporary();
      await mkdir(folder);
      const [[mean = null, median = null] = []] = await queue
        .run({ lane: 'interactive', signal }, () => engine.run({ job, tables }, { folder, signal }))
        .then(({ results }) => pickRows(results.result, 0, 1))
        .finally(() => removeTree(folder));
      averages.push({ name, mean, median });
    }
    return averages;
  } finally {
    release();
  }
}
