import { describe, expect, test } from 'vitest';
import { foldEvents } from '../../engine/model/run-state/index.ts';
import { bothTrusts, main, programRuns } from './runs.ts';

const ENGINES = bothTrusts();
const [{ run }] = ENGINES;

test('narrow steps fuse, and later jobs reuse shuffles and persisted partitions', async () => {
  const { events } = await run(
    main(`const kept = sc.range(0, 100, 1, 2).map((x) => [x % 5, 1]).setName('ones').cache();
      const sums = kept.reduceByKey((a, b) => a + b);
      sums.count();
      sums.values().sum();
      kept.count();
      kept.unpersist().count();`),
  );
  const { jobs, stages, persisted } = foldEvents(events);
  expect(jobs).toMatchObject([
    { name: 'count', line: 4, skipped: [], status: 'succeeded' },
    { name: 'sum', line: 5, skipped: [0] },
    { name: 'count', line: 6 },
    { name: 'count', line: 7 },
  ]);
  expect(
    [...stages.values()].map(({ job, fromCache = false, operators }) => [
      job,
      fromCache,
      operators.join('; '),
    ]),
  ).toEqual([
    [0, false, 'range at line 2; map at line 2; Shuffle for reduceByKey at line 3'],
    [0, false, 'reduceByKey at line 3; count at line 4'],
    [1, false, 'reduceByKey at line 3; values at line 5; sum at line 5'],
    [2, true, 'Read ones from the cache; count at line 6'],
    [3, false, 'range at line 2; map at line 2; count at line 7'],
  ]);
  expect(stages.get(0).totals).toMatchObject({
    combinerRowsIn: 100,
    combinerRowsOut: 10,
    rowsOut: 10,
  });
  expect(events.find(({ type }) => type === 'persisted')).toMatchObject({
    name: 'ones',
    kept: 2,
    rows: 100,
    diskBytes: 0,
  });
  expect([...persisted.values()]).toMatchObject([{ kept: 0, memoryBytes: 0 }]);
});

test("the driver's own records count as rows in", async () => {
  const { events } = await run(
    main("sc.parallelize(['a', 'b', 'c']).count(); sc.range(70).count();"),
  );
  expect([...foldEvents(events).stages.values()].map(({ totals }) => totals.rowsIn)).toEqual([
    3, 70,
  ]);
});

describe.each(ENGINES)('$trust', ({ run, value }) => {
  test.each([1, 3, 6])(
    'a worker lost at task %i changes no count and no output',
    async (killWorkerAfter) => {
      const { stdout, events, ofType } = await run(
        main(`const seen = sc.accumulator(10, 'seen'), odd = sc.collectionAccumulator();
        const most = sc.accumulator(0, Math.max), base = sc.broadcast(new Map([['k', 2]]));
        const kept = sc.range(0, 6, 1, 3).map((x) => (seen.add(1), most.add(x), x % base.value.get('k'))).cache();
        kept.zipWithIndex().groupByKey().foreach(([k, all]) => (k && odd.add(all), console.log(k)));
        console.log(kept.sum(), seen.value, most.value, odd.value);`),
        { settings: { workers: 2, killWorkerAfter } },
      );
      expect(stdout).toBe('0\n1\n3 16 5 [ [ 1, 3, 5 ] ]\n');
      expect(ofType('executor-lost')).toHaveLength(1);
      expect([...foldEvents(events).accumulators.values()][0]).toMatchObject({
        name: 'seen',
        value: '16',
      });
    },
  );

  test('changing a persisted record, or a zero value, changes no other', async () => {
    const before = `const kept = sc.parallelize([[0, { n: 1 }], [1, { n: 1 }]], 1).cache();
      const up = () => kept.map(([, o]) => ++o.n).collect();
      const lists = kept.aggregateByKey({ all: [] }, (t, o) => (t.all.push(o.n), t), (a) => a);`;
    expect(await value('[up(), up(), lists.values().collect()]', before)).toEqual([
      [2, 2],
      [2, 2],
      [{ all: [1] }, { all: [1] }],
    ]);
  });

  test.each([
    ['sc.range(3)\n.map((x) =>\nx.a.b)\n.count();', /^A task failed at line 4: TypeError/],
    [
      "sc.parallelize(['ab'])\n.map((x) => x);\nsc.parallelize(['ab']).groupByKey().count();",
      /line 4: Each record has to be a pair.*"ab"/,
    ],
    ['sc.range(1).flatMap((x) => x).count();', /line 2: .*array or an iterable, but gave 0/],
    ["sc.parallelize(['1']).sum();", /line 2: Each record has to be a number/],
    ["sc.parallelize([1, 'a'], 1).sortBy((x) => x).collect();", /have no order/],
    ['sc.range(3).map(() => () => 1).collect();', /A record is or holds a function/],
    [
      'const n = sc.accumulator(0);\nsc.range(3).map(() => n.value).count();',
      /line 3: Only the driver can read/,
    ],
    ['\nsc.emptyRDD().first();', /^The program failed at line 3: first needs a record/],
    ["\n\nthrow new RangeError('no');", /^The program failed at line 4: RangeError: no/],
    ["sc.sql('SELECT nothing');", /line 2: .*`nothing`/],
    ['sc.range(3).repartition(1e9).count();', /up to 20000/],
    ["sc.textFile('hdfs://namenode/a.txt').count();", /line 2: hdfs:.* is not on this machine/],
    ['let a;\nlet a;', /has a mistake at line 3/],
    ['sc.range(3;', /has a mistake at line 2/],
  ])('%j says what is wrong, and where', async (body, message) => {
    const { error } = await run(main(body));
    expect([error.message, error.span]).toEqual([
      expect.stringMatching(message),
      expect.anything(),
    ]);
  });

  test('a program can catch a failed job and go on', async () => {
    const before =
      "let said; try { sc.range(9).foreach(() => { throw 'bad'; }); } catch (error) { said = error.message; }";
    expect(await value('[said, sc.range(9).count()]', before)).toEqual([
      'A task failed at line 2: bad',
      9,
    ]);
  });

  test.each([
    ['driver', "console.log('in'); for (;;);", 'printed'],
    ['task', 'sc.range(1).foreach(() => { for (;;); });', 'task-started'],
  ])('cancelling stops an endless %s', async (_, body, moment) => {
    const stop = new AbortController();
    const onEvent = ({ type }) => type === moment && stop.abort();
    const { error } = await run(main(body), { signal: stop.signal, onEvent });
    expect(error.code).toBe('cancelled');
  });

  test('a collect that is too large is refused', async () => {
    const { error } = await run(main("sc.range(1e9).map((x) => 'text ' + x).collect();"), {
      settings: { memory: 2 ** 21 },
    });
    expect(error).toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringMatching(/line 2: .*512 KB of records to the driver/),
    });
  });
});

describe('the sandbox', () => {
  const hasty = programRuns({ limits: { scriptSeconds: 0.5 } });
  const small = programRuns({ limits: { scriptBytes: 2 ** 24 } });
  const places = (code) => [code, `sc.range(1).foreach(() => { ${code} });`];

  test.each(places('for (;;) try { for (;;); } catch {}'))('stops %s', async (body) => {
    const { error } = await hasty.run(main(body));
    expect(error).toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringMatching(/no progress for 0.5 s/),
    });
  });

  test.each(places('const all = []; for (;;) all.push(new Array(1000).fill(0));'))(
    'bounds %s',
    async (body) => {
      const { error } = await small.run(main(body));
      expect(error).toMatchObject({
        code: 'limit-exceeded',
        message: expect.stringMatching(/16 MB of memory/),
      });
    },
  );

  test('cannot pile up broadcasts', async () => {
    const source = main(
      "const text = 'x'.repeat(1e5);\nfor (let i = 0; i < 20; i++) sc.broadcast(text).destroy();\nfor (;;) sc.broadcast(text);",
    );
    const { error } = await small.run(source, { settings: { memory: 2 ** 20 } });
    expect(error.message).toMatch(/line 4: Broadcasts .* passed the limit of 512 KB/);
  });

  test('has nothing of Node', async () => {
    const probe =
      "[typeof process, typeof require, typeof fetch, console.log.constructor('return typeof process')()]";
    const all = await small.value(
      `[...${probe}, ...sc.range(1).flatMap(() => ${probe}).collect()]`,
    );
    expect(new Set(all)).toEqual(new Set(['undefined']));
  });
});

test('Python runs only where it is allowed', async () => {
  const { error } = await run('from pyspark import SparkContext\n');
  expect(error).toMatchObject({
    code: 'forbidden',
    message: expect.stringContaining('--allow-python'),
  });
});
