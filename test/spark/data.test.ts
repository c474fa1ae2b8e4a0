import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { describeClusterPath, previewClusterTable } from '../../engine/backends/spark/index.ts';
import { expectSameOnBoth, requestOf, runOnSpark, setUpEngines } from './both-engines.ts';
import { EVERY_TYPE } from './every-type.ts';

const { engine, newEngine, folder, csv, sample } = setUpEngines();
const wasStaged = ({ events }) => events.some(({ phase }) => phase === 'staging');

describe('staging', () => {
  it('carries every type there and back', async () => {
    const { spark } = await expectSameOnBoth(
      engine,
      requestOf('SELECT * FROM input ORDER BY id', csv('types.csv', EVERY_TYPE)),
    );
    expect(new Set(spark.results.result.fields.map(({ type }) => type)).size).toBe(6);
  });

  it('happens once, until the file changes or the copy is gone', async () => {
    const staging = join(folder, 'staging');
    const run = (input) =>
      runOnSpark(
        newEngine({ spark: { staging: `file://${staging}` } }),
        requestOf('SELECT sum(n) FROM input', input),
      );
    const input = csv('once.csv', 'n,day\n1,01/02/2024\n2,03/04/2024\n');
    const [first, second] = [await run(input), await run(input)];
    expect([first, second].map(wasStaged)).toEqual([true, false]);
    expect(second.notices).toEqual(first.notices);
    expect(second.notices).toHaveLength(1);

    rmSync(staging, { recursive: true });
    expect((await run(input)).rows).toEqual([[3]]);
    expect((await run(csv('once.csv', 'n\n10\n20\n30\n'))).rows).toEqual([[60]]);
  });

  it('takes a table without rows', async () => {
    const { rows } = await runOnSpark(
      engine,
      requestOf('SELECT count(*), max(a) FROM input', csv('none.csv', 'a,b\n')),
    );
    expect(rows).toEqual([[0, null]]);
  });
});

it('streams a large result back in order, and stops at the limit', async () => {
  const request = requestOf('SELECT * FROM input ORDER BY city', await sample('sales', 200_000));
  const { spark } = await expectSameOnBoth(engine, request);
  expect(spark.results.result.parts.flat().length).toBeGreaterThan(1);
  await expect(
    runOnSpark(newEngine({ limits: { resultBytes: 2 ** 16 } }), request),
  ).rejects.toMatchObject({ code: 'limit-exceeded' });
});

describe('data on the cluster', () => {
  const root = `file://${folder}/lake`;
  const spark = { roots: [root] };
  mkdirSync(join(folder, 'lake', 'sales'), { recursive: true });
  writeFileSync(
    join(folder, 'lake/sales/a.csv'),
    'city;price;day\n"Wick; ""N""";1.5;2024-01-02\nHolm;2;\n',
  );
  writeFileSync(join(folder, 'lake/sales/b.csv'), 'city;price;day\nHolm;4;2024-03-04\n');
  const register = () => describeClusterPath(spark, { path: `${root}/sales`, delimiter: ';' });

  it('is previewed and queried where it lies', async () => {
    const table = await register();
    expect(table.fields.map(({ name, type }) => `${name} ${type}`)).toEqual([
      'city text',
      'price number',
      'day date',
    ]);
    expect(await previewClusterTable(spark, table, 10)).toContainEqual([
      'Wick; "N"',
      1.5,
      '2024-01-02',
    ]);
    const run = await runOnSpark(
      newEngine({ spark }),
      requestOf('SELECT collect_list(price) FROM input', table),
    );
    expect(run.rows).toEqual([[[1.5, 2, 4]]]);
    expect(wasStaged(run)).toBe(false);
  });

  it.each([
    ['apart', (year, n) => `c0,n\nx,${n}\n`],
    ['repeated', (year, n) => `c0,n,year\nx,${n},${year}\n`],
  ])('takes columns from key=value folders: %s', async (name, text) => {
    for (const [year, n] of [
      [2023, 5],
      [2024, 6],
    ]) {
      const part = join(folder, 'lake', name, `year=${year}`, 'c1=a%2Fb');
      mkdirSync(part, { recursive: true });
      writeFileSync(join(part, 'part-0.csv'), text(year, n));
    }
    const table = await describeClusterPath(spark, { path: `${root}/${name}` });
    // The first release stored no count of the files' own fields.
    for (const input of [table, { ...table, fileFields: undefined }]) {
      const request = requestOf('SELECT year, c1, c0, n FROM input ORDER BY n', input);
      expect((await runOnSpark(newEngine({ spark }), request)).rows).toEqual([
        [2023, 'a/b', 'x', 5],
        [2024, 'a/b', 'x', 6],
      ]);
    }
  });

  it('fails on a row with too many fields, even where few columns are read', async () => {
    const path = join(folder, 'lake/shifted.csv');
    writeFileSync(path, 'id,name,amount\n1,Lee,1\n');
    const table = await describeClusterPath(spark, { path: `${root}/shifted.csv` });
    writeFileSync(path, 'id,name,amount\n1,Lee,1\n2,Smith,7,2\n');
    for (const job of ['SELECT sum(amount) FROM input', 'SELECT count(*) FROM input']) {
      await expect(runOnSpark(newEngine({ spark }), requestOf(job, table))).rejects.toThrow(
        /shifted.csv|MALFORMED/,
      );
    }
  });

  it('is read as lines by a job that wants them', async () => {
    writeFileSync(join(folder, 'lake/words.txt'), 'to be, or\n\n"not to be, or, be\n');
    const table = await describeClusterPath(spark, { path: `${root}/words.txt` });
    const { rows } = await runOnSpark(newEngine({ spark }), requestOf('word-count', table));
    expect(Object.fromEntries(rows)).toEqual({
      to: 2,
      'be,': 2,
      or: 1,
      'or,': 1,
      be: 1,
      '"not': 1,
    });
  });

  it('takes results, as Parquet or CSV, and never overwrites one', async () => {
    const cluster = newEngine({ spark });
    const write = (job, input, path, more) =>
      runOnSpark(cluster, requestOf(job, input, { ...more, settings: { output: { path } } }));
    const typed = csv('written.csv', EVERY_TYPE);
    const job = "SELECT *, split(note, ' ') AS words FROM input ORDER BY id";
    const written = await write(job, typed, `${root}/typed.parquet`);
    expect(written.notices.at(-1).message).toBe(`Wrote 3 rows to ${root}/typed.parquet.`);
    const again = await describeClusterPath(spark, { path: `${root}/typed.parquet` });
    expect(again.fields).toEqual(written.results.result.fields);
    const { rows } = await runOnSpark(cluster, requestOf(job, typed));
    expect(
      (await runOnSpark(cluster, requestOf('SELECT * FROM input ORDER BY id', again))).rows,
    ).toEqual(rows);
    expect(written.rows).toEqual(rows);
    await expect(write(job, typed, `${root}/typed.parquet`)).rejects.toMatchObject({
      code: 'conflict',
    });

    await write('k-means', await register(), `${root}/centroids`, { params: { k: 1 } });
    const [part] = readdirSync(join(folder, 'lake/centroids')).filter((name) =>
      name.startsWith('part-'),
    );
    expect(readFileSync(join(folder, 'lake/centroids', part), 'utf8')).toBe(
      'cluster,size,price\n0,3,2.5\n',
    );
  });

  it('is refused outside the roots, also once it was registered', async () => {
    await expect(
      describeClusterPath(spark, { path: `file://${folder}/once.csv` }),
    ).rejects.toMatchObject({ code: 'forbidden' });
    await expect(
      runOnSpark(engine, requestOf('SELECT * FROM input', await register())),
    ).rejects.toMatchObject({ code: 'forbidden' });
  });

  it('is named when it is missing or of another format', async () => {
    await expect(describeClusterPath(spark, { path: `${root}/none` })).rejects.toThrow(
      `${root}/none does not exist.`,
    );
    await expect(
      describeClusterPath(spark, { path: `${root}/sales`, format: 'parquet' }),
    ).rejects.toThrow('not Parquet');
  });
});
