import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { galleryJobs } from '../../engine/workspace/gallery/index.ts';
import { parseJob } from '../../engine/jobs/index.ts';
import { localRuns } from '../local-runs.ts';
import { resultRows } from './query-files.ts';

const page = readFileSync(new URL('../../docs/jobs.md', import.meta.url), 'utf8');
const blocks = [...page.matchAll(/^```(\w+) ?(\w*)\n(.*?)\n```/gms)].map(
  ([, language, table, text]) => {
    return { language, table: table || 'input', text };
  },
);

const { engine, folder } = localRuns();

const tables = {};
for (const { table, text } of blocks.filter((block) => block.language === 'csv')) {
  const file = { path: join(folder, `${table}.csv`), name: `${table}.csv` };
  writeFileSync(file.path, `${text}\n`);
  tables[table] = { kind: 'files', files: [file] };
}

const examples = blocks.flatMap(({ language, text }, i) =>
  language === 'sql' || language === 'yaml' ? [{ source: text, shown: blocks[i + 1] }] : [],
);

it.each(examples)('example %# gives what the page shows', async ({ source, shown }) => {
  const run = engine.run({ job: parseJob(source), tables });
  if (shown.language === 'error') return expect(run).rejects.toThrow(shown.text);
  const { result } = (await run).results;
  const lines = [result.fields.map((field) => field.name), ...resultRows(result)];
  expect(lines.join('\n')).toBe(shown.text);
});

it('lists every SQL and k-means job of the gallery, with its roles', () => {
  for (const { id, job } of galleryJobs().filter(({ job }) =>
    ['sql', 'k-means'].includes(job.kind),
  )) {
    const row = page.split('\n').find((line) => line.startsWith(`| \`${id}\``));
    for (const name of [id, ...Object.keys(job.header.roles)]) expect(row).toContain(`\`${name}\``);
  }
});
