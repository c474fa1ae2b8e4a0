// What people write who know arrays, Scala or PySpark, and what they count on.
import { describe, expect, test } from 'vitest';
import { bothTrusts, main } from './runs.ts';

const COUNTED = `const n = sc.accumulator(0);
  const kept = sc.range(0, 600, 1, 2).map((x) => (n.add(1), x)).cache();`;

/** Each is some statements, an expression, and its value. */
const CASES = {
  'a look at a cached RDD': [
    COUNTED,
    '[kept.first(), n.value, kept.count(), n.value]',
    [0, 300, 600, 600],
  ],
  'a cached RDD twice in a stage': [
    COUNTED,
    '[kept.union(kept.map(String)).count(), n.value]',
    [1200, 600],
  ],
  'a cached RDD twice in a task': [
    `${COUNTED} const next = kept.map((x) => x + 1);`,
    '[next.zip(next).distinct().take(1), n.value]',
    [[expect.any(Array)], 600],
  ],
  'random numbers in the cache': [
    'const drawn = sc.range(4).map(Math.random).cache();',
    'drawn.cartesian(drawn).filter(([a, b]) => a === b).count()',
    4,
  ],
  'resetting an accumulator': [
    `${COUNTED} kept.count(); n.reset(); const zero = n.value; n.value = 5; kept.foreach(() => n.add(1));`,
    '[zero, `${n}`]',
    [0, '605'],
  ],
  'instances and accumulators in a broadcast': [
    'class V {} const n = sc.accumulator(0), shared = sc.broadcast([new V(), n]);',
    '[sc.range(0, 6, 1, 6).filter(() => (shared.value[1].add(1), shared.value[0] instanceof V)).count(), n.value]',
    [6, 6],
  ],
  'maps with arrays as keys': [
    `const counts = sc.parallelize([[1, 'a'], [1, 'a'], [2, 'b']]).countByValue();
     const shared = sc.broadcast(sc.parallelize([[[0, 1], 7]]).collectAsMap());`,
    "[counts.get([1, 'a']), counts.delete([2, 'b']), counts.set([1, 'a'], 0).size, sc.range(2).map((i) => shared.value.get([0, i])).collect()]",
    [2, true, 1, [null, 7]],
  ],
  'matches in the cache': [
    "const found = sc.parallelize(['xab']).map((line) => line.match(/(?<one>a)(c)?/)).cache(); found.count();",
    'found.map((m) => [m.groups.one, m.index, m.length]).first()',
    ['a', 1, 3],
  ],
  'a generator that yields one array again and again': [
    'function* running(all) { const total = [0]; for (const x of all) yield ((total[0] += x), total); }',
    'sc.parallelize([1, 2, 3], 1).mapPartitions(running).map(([x]) => x).collect()',
    [1, 3, 6],
  ],
  'a union of several arguments': [
    'const a = sc.range(2);',
    '[sc.union(a, a).count(), sc.union([a, a]).count()]',
    [4, 4],
  ],
  'fractions for numbers': [
    '',
    'sc.range(4).keyBy((x) => x % 2).sampleByKey(false, { 0: 0, 1: 1 }).values().collect()',
    [1, 3],
  ],
  'the names of functions': [
    'const cosine = () => 1, all = { jaccard: () => 1 };',
    '[cosine.name, all.jaccard.name]',
    ['cosine', 'jaccard'],
  ],
  locales: [
    '',
    `[['b', 'É', 'A', 'a', 'f'].sort((a, b) => a.localeCompare(b)).join(''), 'a10'.localeCompare('a9', undefined, { numeric: true }),
      sc.parallelize([1234.5]).map((x) => x.toLocaleString('en-US', { minimumFractionDigits: 2 })).first(),
      (1000n).toLocaleString('en-US'), new Date(0).toLocaleDateString('en-US', { month: 'long', timeZone: 'UTC' })]`,
    ['aAbÉf', 1, '1,234.50', '1,000', 'January'],
  ],
  'statistics as text, and in a task': [
    'const stats = sc.parallelize([1, 3]).stats();',
    '[`${stats}`, sc.range(1).map(() => stats.mean).first()]',
    ['(count: 2, mean: 2, stdev: 1, max: 3, min: 1)', 2],
  ],
  'the algebra of sets': [
    "const [a, b] = [new Set('abc'), new Set('dc')];",
    `sc.range(1).map(() => [...[a.union(b), a.intersection(b), a.difference(b), a.symmetricDifference(b)].map((s) => [...s].join('')),
      a.isSubsetOf(b), a.isSupersetOf(new Set('b')), a.isDisjointFrom(b)]).first()`,
    ['abcd', 'c', 'ab', 'abd', false, true, false],
  ],
  'grouping an array': [
    '',
    "[Object.groupBy([1, '1', 2], (x) => x), [...Map.groupBy('abc', (_, i) => i % 2)].join(';')]",
    [{ 1: [1, '1'], 2: [2] }, '0,a,c;1,b'],
  ],
  structuredClone: [
    'const a = { all: new Set([1]) }, b = structuredClone(a); b.all.add(2);',
    '[a.all.size, b.all.size]',
    [1, 2],
  ],
};

const REFUSED = {
  'n.reduce((a, b) => a + b, 10)': /`reduce\(add\)`, and was given more/,
  'n.count((x) => x > 1)': /`count\(\)`, and was given more/,
  'n.top(2, (a, b) => b - a)': /does not compare two/,
  'n.coalesce(1, { shuffle: false })': /`shuffle` has to be of the type boolean/,
  "sc.range('1', '5')": /`start` has to be of the type number/,
  'n.mapPartitions((all) => [all.length]).collect()': /A partition is an iterator/,
};

describe.each(bothTrusts())('$trust', ({ run, value }) => {
  test('programs get what they count on', async () => {
    const cases = Object.entries(CASES).map(
      ([name, [before, expression]]) =>
        `${JSON.stringify(name)}: (() => { ${before}\nreturn ${expression}; })()`,
    );
    expect(await value(`{ ${cases.join(',\n')} }`)).toEqual(
      Object.fromEntries(Object.entries(CASES).map(([name, [, , wanted]]) => [name, wanted])),
    );
  });

  test('a call that would be misread is refused', async () => {
    const calls = Object.keys(REFUSED).map((call) => `() => ${call}`);
    const messages = `[${calls.join()}].map((call) => { try { call(); } catch (error) { return error.message; } })`;
    expect(await value(messages, 'const n = sc.range(4);')).toEqual(
      Object.values(REFUSED).map((message) => expect.stringMatching(message)),
    );
  });

  test("an array's index is pointed out, and the library's objects print briefly", async () => {
    const { stdout, notices } = await run(
      main(
        'console.log(sc.range(2).filter((x, i) => i > 0), sc.accumulator(3), sc.parallelize([[1]]).countByValue());',
      ),
    );
    expect(stdout).toBe('RDD filter[2] at line 2 Accumulator(3) Map(1) { [ 1 ] => 1 }\n');
    expect(notices[0].message).toMatch(/filter at line 2 gets one argument/);
  });

  test('a module may await, and export by a list', async () => {
    const source =
      'const k = await 2;\nconst go = () => console.log(k);\nexport { go as default };';
    expect(await run(source)).toMatchObject({ stdout: '2\n' });
  });

  test.each([
    [`namespace U { export const k = 1; }\n${main('U.k;')}`, /line 3: the namespace `U`/],
    [
      `import { StorageLevel } from 'stagelight';\n${main('StorageLevel.DISK_ONLY;')}`,
      /level is text/,
    ],
    ['export function main() {}', /must have `export default function main/],
  ])('%j is explained', async (source, message) => {
    expect((await run(source)).error.message).toMatch(message);
  });
});
