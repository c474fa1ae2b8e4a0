import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { galleryJobs, hadoopBundle, parseJob } from '../../engine/index.ts';
import { writeSample } from '../../engine/workspace/gallery/index.ts';
import { localRuns } from '../local-runs.ts';
import {
  asObjects,
  AWKWARD_CSV,
  AWKWARD_SCRIPT,
  countersOf,
  inAnyOrder,
  jsonLines,
} from '../script-jobs.ts';
import { canIsolateYarn, localJobRunner, yarn, type Runner } from './runners.ts';

const { engine, run, table, folder } = localRuns();

/** A sample, in which some rows have a date that the calendar lacks. */
function sampleText(sample: string): string {
  const path = join(folder, sample);
  writeSample(sample, path, 3000);
  return readFileSync(path, 'utf8').replace(/(\d{4})-\d\d-13/g, '$1-02-30');
}

const CASES = [
  ...galleryJobs()
    .filter(({ job }) => job.kind === 'script')
    .map(({ id, job }) => ({ id, job, text: () => sampleText(job.header.sample) })),
  { id: 'awkward-keys', job: parseJob(AWKWARD_SCRIPT), text: () => AWKWARD_CSV },
];

/** The script's own counters, from the summary that Hadoop's client prints. */
function hadoopCounters(report: string) {
  const group = /Job: Counters:.*?\n\tStagelight\n((?:\t\t[^\n]*\n)*)/s.exec(report)?.[1] ?? '';
  const counters = Array.from(group.matchAll(/\t\t(.*)=(\d+)/g));
  return Object.fromEntries(counters.map(([, name, n]) => [name.replaceAll(';', ','), Number(n)]));
}

describe.each([
  { name: 'local job runner', start: localJobRunner, jobId: /job_local\d+/, isPossible: true },
  { name: 'YARN', start: yarn, jobId: /application_\d+/, isPossible: canIsolateYarn() },
])("Hadoop's $name", ({ name, start, jobId, isPossible }) => {
  const home = join(folder, name.replaceAll(' ', '-'));
  let hadoop: Runner | undefined;
  beforeAll(async () => {
    if (isPossible) hadoop = await start(home);
  });
  afterAll(() => hadoop?.stop());

  it.skipIf(!isPossible).each(CASES)(
    'gives the local result and counters for $id',
    async ({ id, job, text }) => {
      const input = table(text());
      const [bundle, work] = [join(home, id), join(home, `${id}-work`)];
      await (await hadoopBundle(engine, { job, tables: { input } })).writeTo(bundle);
      const command = ['env', `NODE=${process.execPath}`, 'sh', join(bundle, 'run.sh'), '2', work];
      // Two map tasks, so that Hadoop cuts the input in the middle of a record.
      const half = Math.ceil(statSync(join(bundle, 'input', 'records.jsonl')).size / 2);
      const report = await hadoop.run([...command, '-D', `fs.local.block.size=${half}`]);
      expect(report).toMatch(jobId);
      expect(report).toContain('number of splits:2');
      expect(report).toMatch(/Combine input records=[1-9]/);

      const output = join(work, 'output');
      const files = readdirSync(output).filter((file) => !file.startsWith('.'));
      expect(files.sort()).toEqual(['_SUCCESS', 'part-00000', 'part-00001']);
      const rows = files.flatMap((file) => jsonLines(readFileSync(join(output, file), 'utf8')));

      const local = await run(job, input);
      expect(inAnyOrder(rows)).toEqual(
        inAnyOrder(asObjects(local.results.result.fields, local.rows)),
      );
      expect(hadoopCounters(report)).toEqual(countersOf(local.events));
      await expect(hadoop.run(command)).rejects.toThrow('already exists');
    },
  );
});
