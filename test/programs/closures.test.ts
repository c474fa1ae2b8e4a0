import { describe, expect, test } from 'vitest';
import { bothTrusts, main } from './runs.ts';

/** Each is some statements, a function, and what that makes of 1 and 2. */
const TRAVELLING = {
  'a constant': ['const k = 10;', '(x) => x + k', [11, 12]],
  'a variable that was assigned again': ['let k = 1; k = 5;', '(x) => x + k', [6, 7]],
  'a hoisted function': ['', 'hoisted', [2, 4], 'function hoisted(x) { return 2 * x; }'],
  'functions that call each other': [
    'const even = (n) => n === 0 || odd(n - 1); function odd(n) { return n !== 0 && even(n - 1); }',
    'even',
    [false, true],
  ],
  'a named function expression': ['', 'function up(n) { return n > 3 ? n : up(n + 2); }', [5, 4]],
  'a closure of a closure': ['const adder = (k) => (x) => x + k;', 'adder(7)', [8, 9]],
  'a default value': ['const k = 3;', '(x, y = k) => x * y', [3, 6]],
  'a set, a map and a pattern': [
    "const s = new Set([1]), m = new Map([[2, 'two']]), r = /W/i;",
    '(x) => s.has(x) || r.test(m.get(x))',
    [true, true],
  ],
  'dates, bigints and typed arrays': [
    'const d = new Date(5), b = 2n ** 70n, t = Float64Array.of(0, 0.5, NaN);',
    '(x) => `${+d} ${b % 10n} ${t[x]}`',
    ['5 4 0.5', '5 4 NaN'],
  ],
  'a cycle': ['const a = { k: 4 }; a.self = a;', '(x) => a.self.self.k + x', [5, 6]],
  'methods of an object': [
    "const o = { k: 2, times(x) { return this.k * x; }, *['both'](x) { yield x; yield this.times(x); } };",
    '(x) => [...o.both(x)].join()',
    ['1,2', '2,4'],
  ],
  'classes with a base and statics': [
    `const unit = 10;
     class A { static scale = unit; k = 1; of(x) { return A.scale * x + this.k; } }
     class B extends A { static make = () => new B(); of(x) { return super.of(x) + 1; } }
     A.scale = 100; const b = B.make(); b.k = 5;`,
    '(x) => b.of(x) + +(b instanceof A) + new B().k',
    [108, 208],
  ],
  'a static method by itself': ['class P { static twice(x) { return 2 * x; } }', 'P.twice', [2, 4]],
  'the `this` of a method': [
    'class Job { k = 3; f() { return (x) => x * this.k; } }',
    'new Job().f()',
    [3, 6],
  ],
  'a constructor function': [
    'function V(x) { this.x = x; } V.prototype.neg = function () { return -this.x; }; const v = new V(4);',
    '(x) => v.neg() + new V(x).neg()',
    [-5, -6],
  ],
  'built-in functions': [
    'const root = Math.sqrt;',
    '(x) => [x * x].map(root).map(String)[0]',
    ['1', '2'],
  ],
  'a built-in function by itself': ['', 'String', ['1', '2']],
  'an enum': ['enum E { A = 1, B }', '(x) => E[x]', ['A', 'B']],
  'one variable for two functions, and two for two makings': [
    `const counter = () => { let n = 0; return { up: () => void n++, get: () => ({ n }).n }; };
     const [a, b] = [counter(), counter()];`,
    '() => (a.up(), [a.get(), b.get()].join())',
    ['1,0', '2,0'],
  ],
};

const REFUSED = {
  'a global': ['globalThis.k = 1;', '() => globalThis.k', /line 3 .*`globalThis`, whose `k`/],
  'a symbol key': ['const o = { [Symbol.iterator]: 1 };', '() => o', /`o`.*a symbol for a key/],
  'an RDD': ['const other = sc.range(3);', '(x) => other.count()', /line 3 uses `other`.*an RDD/],
  'the context': ['', '(x) => sc.range(x)', /line 3 uses `sc`.*SparkContext/],
  'a promise inside an object': ['const o = { p: Promise.resolve() };', '() => o', /`o`.*Promise/],
  'a weak map': ['const seen = new WeakMap();', '() => seen', /`seen`.*WeakMap/],
  'a bound function': ['const f = Math.max.bind(null, 0);', '(x) => f(x)', /`f`.*bound/],
  'a getter': ['const o = { get now() { return 1; } };', '() => o.now', /`o`.*getter `now`/],
  'private fields': ['class C { #k = 1; } const c = new C();', '() => c', /`c`.*#private/],
  'an async function': ['', 'async (x) => x', /line 3 cannot go to a task: it is async/],
};

const ENGINES = bothTrusts();

describe.each(ENGINES)('$trust', ({ run, value }) => {
  test('functions take their variables along', async () => {
    const cases = Object.entries(TRAVELLING).map(
      ([name, [before, f, , after = '']]) =>
        `${JSON.stringify(name)}: (() => { ${before}\nreturn sc.parallelize([1, 2], 1).map(${f}).collect(); ${after} })()`,
    );
    expect(await value(`{ ${cases.join(',\n')} }`)).toEqual(
      Object.fromEntries(Object.entries(TRAVELLING).map(([name, [, , wanted]]) => [name, wanted])),
    );
  });

  test.each(Object.entries(REFUSED))('%s is refused by name', async (_, [before, f, message]) => {
    const source = main(`${before}\nsc.range(2).map(${f}).count();`);
    const { error } = await run(source);
    expect(error.message).toMatch(message);
    expect(source.slice(error.span.start, error.span.end)).toContain('sc.range(2)');
  });

  test('variables are captured at the first action, and each task has its own copy', async () => {
    const before = `let k = 1; const seen = [];
      const rdd = sc.parallelize([1, 2], 2).map((x) => x * k + seen.push(x));
      k = 10; const first = rdd.collect(); k = 100;`;
    expect(await value('[first, rdd.collect(), seen]', before)).toEqual([[11, 21], [11, 21], []]);
  });

  test('a partition function keeps the variables of its first shuffle', async () => {
    const before = `let shift = 0; const deal = (key) => key + shift;
      const pairs = sc.parallelize([[0, 0], [1, 1]]), first = pairs.partitionBy(2, deal);
      first.count(); shift = 1;
      const counts = [pairs, pairs.partitionBy(2, deal)].map((other) => first.join(other).count());`;
    expect(await value('[counts, first.lookup(1)]', before)).toEqual([[2, 2], [1]]);
  });

  test('assigning a variable of the driver is pointed out', async () => {
    const { notices, stdout } = await run(
      main('let n = 0;\nsc.range(5).foreach(() => n++);\nconsole.log(n);'),
    );
    expect([stdout, notices.map(({ message }) => message)]).toEqual([
      '0\n',
      [expect.stringMatching(/line 3 assigns `n`.*accumulator/)],
    ]);
  });

  test('records of any kind cross a shuffle and the cache', async () => {
    const { stdout } = await run(
      main(`class V { constructor(x) { this.x = x; } plus(v) { return new V(this.x + v.x); } }
      const [[, sum]] = sc.range(4).map((x) => [0, new V(x)]).reduceByKey((a, b) => a.plus(b)).collect();
      const odd = [undefined, null, -0, NaN, 'a\\0é😀\\ud800', 2n, new Date(0), new Set([[1]]), JSON.parse('{"__proto__":1}')];
      const kept = sc.parallelize(odd, odd.length).repartition(1).cache();
      kept.count();
      console.log(sum, sum instanceof V, ...kept.collect().map((x) => (typeof x === 'string' ? x === odd[4] : x)));`),
    );
    expect(stdout).toBe(
      "V { x: 6 } true undefined null -0 NaN true 2n 1970-01-01T00:00:00.000Z Set(1) { [ 1 ] } { ['__proto__']: 1 }\n",
    );
  });

  test('every form of export is a program', async () => {
    for (const source of [
      'export const K = 2;\nexport default (sc) => console.log(sc.range(3).map((x) => x * K).sum())',
      'export default async function (sc) { console.log(await sc.range(4).sum()); }',
      "import type { SparkContext } from 'stagelight';\nfunction go(sc: SparkContext) { console.log(6); }\nexport default go;",
    ])
      expect(await run(source)).toMatchObject({ stdout: '6\n' });
  });
});

test('only a trusted program imports, in its tasks too', async () => {
  const source = `import { basename } from 'node:path';\nimport os from 'node:os';\n${main(
    "console.log(sc.parallelize(['a/b']).map(basename).map((x) => x + typeof os.cpus).first());",
  )}`;
  const [sandboxed, trusted] = await Promise.all(ENGINES.map(({ run }) => run(source)));
  expect(sandboxed.error.message).toMatch(/line 1: .*cannot import node:path/);
  expect(trusted.stdout).toBe('bfunction\n');
});
