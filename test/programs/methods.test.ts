import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { main, programRuns } from './runs.ts';

const { run, value, write, folder, table } = programRuns();

const CASES = {
  'n.glom().collect()': [[1], [2, 3], [4, 5]],
  '[n.first(), n.take(4), n.take(0), n.isEmpty(), none.isEmpty()]': [
    1,
    [1, 2, 3, 4],
    [],
    false,
    true,
  ],
  '[n.min(), n.max((x) => -x), n.takeOrdered(2, (x) => x % 2), n.top(9).length]': [1, 1, [2, 4], 5],
  "[n.reduce((a, b) => a * b), n.fold(1, (a, b) => a + b), n.aggregate('', (s, x) => s + x, (s, t) => `${s}|${t}`)]":
    [120, 19, '|1|23|45'],
  '[n.sum(), n.mean(), n.variance(), n.sampleVariance(), n.stats().max, none.sum()]': [
    15, 3, 2, 2.5, 5, 0,
  ],
  '[n.histogram(2), n.histogram([2, 3, 4])]': [
    [
      [1, 3, 5],
      [2, 3],
    ],
    [
      [2, 3, 4],
      [1, 2],
    ],
  ],
  '[...n.map((x) => [x % 2]).countByValue()]': [
    [[1], 3],
    [[0], 2],
  ],
  '[...n.keyBy((x) => x > 2).countByKey(), ...n.keyBy((x) => [x > 2]).collectAsMap()]': [
    [false, 2],
    [true, 3],
    [[false], 2],
    [[true], 5],
  ],
  '[...n.keyBy((x) => x % 2).reduceByKeyLocally((a, b) => a + b)]': [
    [1, 9],
    [0, 6],
  ],
  'n.zip(n.map(String)).take(2)': [
    [1, '1'],
    [2, '2'],
  ],
  'n.zipWithUniqueId().values().collect()': [0, 1, 4, 2, 5],
  'n.zipPartitions(n, (a, b) => [[...a, ...b].length]).collect()': [2, 4, 4],
  'n.mapPartitionsWithIndex((i, all) => [i + [...all].join()]).collect()': ['01', '12,3', '24,5'],
  '[...n.toLocalIterator()]': [1, 2, 3, 4, 5],
  'n.keyBy((x) => -x).repartitionAndSortWithinPartitions(2).values().glom().collect()': [
    [4, 2],
    [5, 3, 1],
  ],
  "sc.parallelize(['b', null, 'B', 'a']).sortBy((x) => x).collect()": [null, 'B', 'a', 'b'],
  "sc.parallelize([1, '1', [1], ['1'], 1, { a: 1, b: 2 }, { b: 2, a: 1 }]).distinct().count()": 5,
  '[sc.range(10, 0, -4).collect(), sc.union([n, none, n]).count(), none.sortBy(String).collect()]':
    [[10, 6, 2], 10, []],
  '[n.takeSample(false, 9).sort(), n.takeSample(true, 9, 1).length, none.takeSample(true, 2)]': [
    [1, 2, 3, 4, 5],
    9,
    [],
  ],
  'many.randomSplit([3, 1], 1).map((part) => Math.round(part.count() / 500))': [15, 5],
  'sc.union(many.randomSplit([1, 1, 1])).distinct().count()': 10_000,
  '[many.sample(false, 0.1), many.sample(true, 2, 5)].map((part) => Math.round(part.count() / 1000))':
    [1, 20],
  'many.keyBy((x) => x % 2).sampleByKey(false, new Map([[0, 0], [1, 1]])).count()': 5000,
  'many.sortBy((x) => -x, true, 4).glom().map((all) => all.length > 1500).collect()': [
    true,
    true,
    true,
    true,
  ],
  "sc.parallelize([1, 2, 3], 1).map((x) => { if (x > 2) throw new Error('far'); return x; }).take(2)":
    [1, 2],
};

test('each method gives what Spark gives', async () => {
  const before =
    'const n = sc.parallelize([1, 2, 3, 4, 5], 3), none = sc.emptyRDD(), many = sc.range(10000);';
  const all = Object.keys(CASES).map((text) => `${JSON.stringify(text)}: ${text}`);
  expect(await value(`{ ${all.join(',\n')} }`, before)).toEqual(CASES);
});

test('a lineage may be long', async () => {
  const before = `let rdd = sc.parallelize([[1, 0]], 1);
    for (let i = 0; i < 200; i++) rdd = rdd.mapValues((v) => v + 1);
    for (let i = 0; i < 100; i++) rdd = rdd.map((x) => x).reduceByKey((a, b) => a + b);`;
  expect(await value('rdd.collect()', before)).toEqual([[1, 200]]);
});

test('the lineage can be printed', async () => {
  const before =
    "const rdd = sc.range(4, 8, 1, 2).keyBy(String).cache()\n.reduceByKey(Math.max, 3).values().setName('best');";
  expect((await value('rdd.toDebugString()', before)).replace(/\[\d+\] at line \d/g, '')).toBe(
    '(3) best\n |  reduceByKey\n +-(2) keyBy [MEMORY_AND_DISK]\n    |  range',
  );
});

test('every line is read once, wherever a file is cut', async () => {
  write(
    'ends.txt',
    Buffer.concat([Buffer.from('\uFEFFé\r\n\r\nb\rc\n\n'), Buffer.from([0x64, 0xff])]),
  );
  const cuts = await value(
    "[1, 2, 3, 5, 8, 13, 16].map((n) => sc.textFile('ends.txt', n).collect())",
  );
  expect(new Set(cuts.map(JSON.stringify))).toEqual(new Set(['["é","","b","c","","d\uFFFD"]']));
  write('long.txt', Array.from({ length: 40_000 }, (_, i) => `${i} line\r\n`).join(''));
  const misplaced =
    "sc.textFile('long.txt').zipWithIndex().filter(([line, i]) => line !== `${i} line`)";
  expect(await value(`[${misplaced}.count(), sc.textFile('long.txt').count()]`)).toEqual([
    0, 40_000,
  ]);
});

test('a path may be a folder, a pattern or a list, and a file may be compressed', async () => {
  write('logs/a.log', 'a\n');
  write('logs/b.log.gz', gzipSync('b\n'));
  write('logs/empty.log', '');
  write('logs/_SUCCESS', 'no');
  const paths = ['logs', 'lo?s/*.log', 'logs/{b,c}.*,logs/a.log'];
  expect(
    await value(`${JSON.stringify(paths)}.map((path) => sc.textFile(path).collect())`),
  ).toEqual([['a', 'b'], ['a'], ['b', 'a']]);
  expect(await value("sc.wholeTextFiles('logs/a.log').collect()")).toEqual([
    [`file:${join(folder, 'logs/a.log')}`, 'a\n'],
  ]);
  expect((await run(main("sc.textFile('nowhere').count()"))).error.message).toMatch(
    /line 2: Input path does not exist/,
  );
});

test('saving makes a folder as Spark does, and never over another', async () => {
  const source = main(
    "sc.parallelize([['a', 1], { b: new Set([2]) }, 'c'], 2).saveAsTextFile('out/saved');",
  );
  const { ofType } = await run(source);
  const saved = join(folder, 'out/saved');
  expect(readdirSync(saved).map((name) => [name, readFileSync(join(saved, name), 'utf8')])).toEqual(
    [
      ['_SUCCESS', ''],
      ['part-00000', '(a,1)\n'],
      ['part-00001', '{"b":[2]}\nc\n'],
    ],
  );
  expect(ofType('files-saved')).toMatchObject([{ path: 'out/saved', files: 2, bytes: 18 }]);
  expect((await run(source)).error.message).toMatch(/out\/saved already exists/);
});

test('tables become RDDs, and RDDs become views and the result', async () => {
  const tables = { sales: table('day,city,price\n2024-01-02,Lyon,1.5\n2024-01-03,Oslo,\n') };
  const { rows, results, error } = await run(
    main(`sc.table('sales').map((row) => ({ ...row, price: 2 * (row.price ?? 5) })).createOrReplaceTempView('twice');
      return sc.sql('SELECT city, day, t.price - s.price AS gain FROM twice t JOIN sales s USING (city, day) ORDER BY city');`),
    { tables },
  );
  expect(error).toBeUndefined();
  expect(rows).toEqual([
    ['Lyon', '2024-01-02', 1.5],
    ['Oslo', '2024-01-03', null],
  ]);
  expect(readdirSync(join(results.result.folder, '..')).sort()).toEqual(['files', 'result']);
  expect((await run(main('return sc.emptyRDD();'))).rows).toEqual([]);
  expect((await run(main("console.log('a\\nb');"))).rows).toEqual([['a'], ['b']]);
});

test('away from a terminal, a program sees only its tables and what it has saved', async () => {
  write('secret.txt', 'secret');
  const tables = { input: table('word\nhello\n') };
  const { rows, results } = await run(
    main(`sc.textFile(args[0]).saveAsTextFile('../../up');
      console.log(sc.textFile('/up').collect().join(), sc.textFile('data/${tables.input.files[0].name}').count());`),
    { tables },
  );
  expect([rows, readdirSync(join(results.result.folder, '../files'))]).toEqual([
    [['word,hello 2']],
    ['up'],
  ]);
  for (const path of [
    join(folder, 'secret.txt'),
    '../../../../secret.txt',
    `file://${folder}/*`,
    '{..,x}/*',
    '\\.\\./*',
  ]) {
    const { error } = await run(main(`sc.textFile(${JSON.stringify(path)}).count();`), { tables });
    expect(error.message).toMatch(/has no dataset of that name. It has `input`/);
  }
});
