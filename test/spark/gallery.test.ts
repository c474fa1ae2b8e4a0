import { describe, expect, it } from 'vitest';
import { galleryJobs } from '../../engine/workspace/gallery/index.ts';
import { foldEvents, scriptOutput } from '../../engine/model/run-state/index.ts';
import { expectSameOnBoth, requestOf, runOnSpark, setUpEngines } from './both-engines.ts';

const { engine, newEngine, sample, csv } = setUpEngines({ trustScripts: true });
const countersOf = ({ events }) => [...scriptOutput(foldEvents(events)).counters].sort();

// A program takes some seconds for each of its stages, so programs.test.ts has one that does everything.
const JOBS = galleryJobs().filter(({ job }) => job.kind !== 'program' && job.kind !== 'python');

it.each(JOBS)('$id gives the same results on both engines', async ({ id, job }) => {
  const input = await sample(job.header.sample, 3000);
  const { local, spark } = await expectSameOnBoth(engine, requestOf(id, input));
  expect(spark.rows.length).toBeGreaterThan(1);
  expect(countersOf(spark)).toEqual(countersOf(local));
  expect(spark.notices).toEqual(local.notices);
});

it('leaves rows without a value out of k-means, and keeps their place', async () => {
  const input = csv('points.csv', 'x,y\n0,0.5\n1,\n-0.0,1.5\n9,9.5\n10,10.5\n');
  const { spark } = await expectSameOnBoth(
    engine,
    requestOf('k-means', input, { params: { k: 2 } }),
  );
  expect(spark.notices.map(({ code }) => code)).toEqual(['rows-without-cluster']);
});

describe('a script', () => {
  const input = csv(
    'notes.csv',
    'id,note,day\n1,"a\tb",2024-02-29\n2,"two\nlines \\N é",\n9007199254740993,,2024-03-01\n',
  );
  const script = (body) => requestOf(`/*---\nkind: script\n---*/\n${body}`, input);

  it('sees the same values, and keeps tabs, line breaks and composite keys', async () => {
    const request = script(`
      export function map(row, emit) { emit([row.note, 1], row); emit('all', row.id); }
      export function reduce(key, values, emit) { emit({ key: JSON.stringify(key), values: JSON.stringify([...values]) }); }`);
    const { spark } = await expectSameOnBoth(engine, request, false);
    expect(spark.rows).toHaveLength(4);
  });

  it('fails with its own line and message', async () => {
    const request = script("export function map() {\n  throw new Error('no such luck');\n}");
    await expect(runOnSpark(engine, request)).rejects.toThrow(
      /^The script failed at line 5.*no such luck/s,
    );
  });

  it('is refused unless scripts are trusted', async () => {
    const run = runOnSpark(newEngine({ trustScripts: false }), script('export function map() {}'));
    await expect(run).rejects.toThrow('--trust-scripts');
  });
});
