// Random chains of methods, against the same chains on plain arrays. Every record is a pair of integers.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bothTrusts, main } from './runs.ts';

const sum = (values) => values.reduce((a, b) => a + b, 0);
const byBoth = (a, b) => a[0] - b[0] || a[1] - b[1];
const valuesOf = (pairs, key) => pairs.filter(([k]) => k === key).map(([, v]) => v);
const keysOf = (pairs) => [...new Set(pairs.map(([k]) => k))];
const grouped = (pairs, f) => keysOf(pairs).map((k) => [k, f(valuesOf(pairs, k))]);
const has = (pairs, [k, v]) => valuesOf(pairs, k).includes(v);
const distinct = (pairs) =>
  keysOf(pairs).flatMap((k) => [...new Set(valuesOf(pairs, k))].map((v) => [k, v]));
const joined = (keepsLeft, keepsRight) => (a, b) =>
  keysOf([...a, ...b]).flatMap((k) => {
    const side = (pairs, padded) =>
      padded && !keysOf(pairs).includes(k) ? [null] : valuesOf(pairs, k);
    return side(a, keepsRight).flatMap((v) =>
      side(b, keepsLeft).map((w) => [k, ((v ?? 7) * 3 + (w ?? 11)) % 50]),
    );
  });
const MIX = '.mapValues(([v, w]) => ((v ?? 7) * 3 + (w ?? 11)) % 50)';

/** The text of a call, with `n` partitions and the RDD `other`, and its meaning. */
const METHODS = [
  ['map(([k, v]) => [v % 9, k])', (a) => a.map(([k, v]) => [v % 9, k])],
  ['filter(([k, v]) => (k + v) % 3)', (a) => a.filter(([k, v]) => (k + v) % 3)],
  [
    'flatMap(([k, v]) => v % 2 ? [] : [[k, v], [v, k]])',
    (a) =>
      a.flatMap(([k, v]) =>
        v % 2
          ? []
          : [
              [k, v],
              [v, k],
            ],
      ),
  ],
  [
    'flatMapValues((v) => new Set([v, 1]))',
    (a) => a.flatMap(([k, v]) => [...new Set([v, 1])].map((w) => [k, w])),
  ],
  [
    'mapPartitions(function* (all) { for (const [k, v] of all) yield [k, v + 1]; })',
    (a) => a.map(([k, v]) => [k, v + 1]),
  ],
  ['reduceByKey((a, b) => a + b, n)', (a) => grouped(a, sum)],
  ['foldByKey(0, Math.max)', (a) => grouped(a, (values) => Math.max(0, ...values))],
  [
    'aggregateByKey([], (a, v) => (a.push(v), a), (a, b) => a.concat(b)).mapValues((a) => a.length)',
    (a) => grouped(a, (values) => values.length),
  ],
  [
    'combineByKey((v) => new Set([v]), (s, v) => s.add(v), (s, t) => new Set([...s, ...t]), n).mapValues((s) => s.size)',
    (a) => grouped(a, (values) => new Set(values).size),
  ],
  [
    'groupByKey(n).mapValues((values) => Math.min(...values))',
    (a) => grouped(a, (values) => Math.min(...values)),
  ],
  [
    'groupBy(([k]) => ({ k })).map(([{ k }, all]) => [k, all.length])',
    (a) => grouped(a, (values) => values.length),
  ],
  ['distinct(n)', distinct],
  ['union(other)', (a, b) => [...a, ...b]],
  ['subtract(other)', (a, b) => a.filter((pair) => !has(b, pair))],
  ['subtractByKey(other, n)', (a, b) => a.filter(([k]) => !keysOf(b).includes(k))],
  ['intersection(other)', (a, b) => distinct(a).filter((pair) => has(b, pair))],
  [`join(other, n)${MIX}`, joined(false, false)],
  [`leftOuterJoin(other)${MIX}`, joined(true, false)],
  [`rightOuterJoin(other.partitionBy(n))${MIX}`, joined(false, true)],
  [`fullOuterJoin(other, n)${MIX}`, joined(true, true)],
  [
    'cogroup(other).mapValues(([a, b]) => 2 * a.length + b.length)',
    (a, b) =>
      keysOf([...a, ...b]).map((k) => [k, 2 * valuesOf(a, k).length + valuesOf(b, k).length]),
  ],
  [
    'cartesian(other.filter(([k]) => k === 1)).map(([[k], [, v]]) => [k, v])',
    (a, b) => a.flatMap(([k]) => valuesOf(b, 1).map((v) => [k, v])),
  ],
  [
    'sortBy((pair) => pair, false, n).zipWithIndex().map(([[k], i]) => [k, i])',
    (a) =>
      a
        .toSorted(byBoth)
        .reverse()
        .map(([k], i) => [k, i]),
  ],
  ['glom().flatMap((all) => all)', (a) => a],
  ...[
    'partitionBy(n)',
    'partitionBy(n, (k) => -k)',
    'repartition(n)',
    'coalesce(n)',
    'cache()',
    "persist('DISK_ONLY')",
  ].map((call) => [call, (a) => a]),
];

const pairs = fc.array(fc.tuple(fc.nat(8), fc.nat(20)), { maxLength: 30, size: 'max' });
const partitions = fc.integer({ min: 1, max: 3 });
const steps = fc.array(fc.constantFrom(...METHODS), { minLength: 2, maxLength: 5 });
const CHAINS = fc.sample(fc.tuple(pairs, pairs, partitions, partitions, steps), {
  seed: 18,
  numRuns: 30,
});

const SOURCE = main(
  CHAINS.map(
    ([first, second, slices, n, chain]) => `{
      const n = ${n}, other = sc.parallelize(${JSON.stringify(second)}, 2);
      const rdd = sc.parallelize(${JSON.stringify(first)}, ${slices}).${chain.map(([call]) => call).join('.')};
      console.log(JSON.stringify([rdd.collect(), rdd.lookup(1).length, rdd.values().sum(), rdd.top(2)]));
    }`,
  ).join('\n'),
);

const [sandboxed, trusted] = bothTrusts();

test('chains give what arrays give, and the same text however they are run', async () => {
  const { stdout, error } = await trusted.run(SOURCE, { settings: { workers: 1 } });
  expect(error).toBeUndefined();
  const lines = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  CHAINS.forEach(([first, second, , , chain], i) => {
    const all = chain.reduce((a, [, model]) => model(a, second), first).toSorted(byBoth);
    const [collected, ...figures] = lines[i];
    expect([collected.sort(byBoth), ...figures], chain.map(([call]) => call).join('.')).toEqual([
      all,
      valuesOf(all, 1).length,
      sum(all.map(([, v]) => v)),
      all.toReversed().slice(0, 2),
    ]);
  });
  const settings = {
    workers: 3,
    killWorkerAfter: 40,
    cache: false,
    combine: false,
    shuffle: 'disk',
  };
  const other = await sandboxed.run(SOURCE, { settings });
  expect(other.error).toBeUndefined();
  expect(other.stdout).toBe(stdout);
});

test.each([sandboxed, trusted])(
  '$trust: joins of any keys spill, and lose nothing',
  async ({ run }) => {
    const keyOf = (i) => [i, i + 0.5, -i, `k${i}`, `${i}`.padEnd(40), [i, 'x']][i % 6];
    const side = (from, to) =>
      Array.from({ length: to - from }, (_, i) => [(from + i) >> 1, from + i]);
    const [left, right] = [side(0, 3000), side(1000, 6000)];
    const kinds = {
      join: [0, 0],
      leftOuterJoin: [1, 0],
      rightOuterJoin: [0, 1],
      fullOuterJoin: [1, 1],
    };
    const { stdout, ofType } = await run(
      main(`const keyOf = ${keyOf};
      const side = (from, to) => sc.range(from, to, 1, 1).map((i) => [keyOf(i >> 1), i]);
      const [left, right] = [side(0, 3000).partitionBy(1), side(1000, 6000).partitionBy(1)];
      for (const kind of ${JSON.stringify(Object.keys(kinds))})
        console.log(left[kind](right).values().map(([v, w]) => ((v ?? 7) * 3 + (w ?? 11)) % 50).sum());
      console.log(left.subtractByKey(right).count(), left.keys().intersection(right.keys()).count());`),
      { settings: { memory: 2 ** 19 } },
    );
    const sums = Object.values(kinds).map((keeps) =>
      sum(joined(...keeps)(left, right).map(([, v]) => v)),
    );
    expect(stdout).toBe(`${sums.join('\n')}\n1000 1000\n`);
    expect(
      ofType('task-finished').filter(({ metrics }) => metrics.spillBytes).length,
    ).toBeGreaterThan(3);
  },
);

test('totals may start as numbers and become something else', async () => {
  const pairs = 'sc.range(0, 1200, 1, 1).map((i) => [i % 600, i === 1199 ? "!" : i / 2])';
  const totals = await trusted.value(`${pairs}.reduceByKey((a, b) => a + b).values().collect()`);
  expect(totals).toEqual([...Array.from({ length: 599 }, (_, i) => i + 300), '299.5!']);
});

test.each([sandboxed, trusted])(
  '$trust: what outgrows the memory spills, and nothing changes',
  async ({ run }) => {
    const source = main(`
    const pairs = sc.range(0, 12000, 1, 2).map((i) => ['key ' + ((i * 7919) % 3000), i]);
    const check = (rdd) => console.log(rdd.map((x) => JSON.stringify(x).length * x[0].length).sum(), rdd.count());
    check(pairs.reduceByKey((a, b) => a + b));
    check(pairs.groupByKey().filter(([, all]) => all.length === 4 && all.every((x, i) => !(x < all[i - 1]))));
    check(pairs.join(pairs));
    console.log(pairs.sortByKey().values().zipWithIndex().map(([x, i]) => x * i).sum());`);
    const [roomy, tight] = [
      await run(source),
      await run(source, { settings: { memory: 2 ** 20 } }),
    ];
    const spilled = ({ ofType }) =>
      new Set(
        ofType('task-finished')
          .filter(({ metrics }) => metrics.spillBytes)
          .map(({ stage }) => stage),
      ).size;
    expect(tight.stdout).toBe(roomy.stdout);
    expect(roomy.stdout).toMatch(/ 3000\n\d+ 3000\n\d+ 48000\n\d+\n$/);
    expect([spilled(roomy), spilled(tight) >= 7]).toEqual([0, true]);
  },
);
