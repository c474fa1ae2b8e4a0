import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { galleryJob, writeSample } from '../engine/workspace/gallery/index.ts';
import { csvOf, localRuns } from './local-runs.ts';
import {
  asObjects,
  AWKWARD_CSV,
  AWKWARD_RESULT,
  AWKWARD_SCRIPT,
  countersOf,
  inAnyOrder,
} from './script-jobs.ts';

const objectsOf = ({ error, results, rows }) => error ?? asObjects(results.result.fields, rows);
const ONE_REDUCER = { settings: { workers: 1, reducers: 1 } };

describe.each([
  ['in the sandbox', false],
  ['trusted', true],
])('a script, %s,', (_, trustScripts) => {
  const { run, table, folder } = localRuns({ trustScripts });
  const once = (source, csv = 'n\n1\n2\n') => run(source, table(csv), ONE_REDUCER);

  it('gets its keys in order, with its parameters, counters and log', async () => {
    const outcome = await once(AWKWARD_SCRIPT, AWKWARD_CSV);
    expect(objectsOf(outcome)).toEqual(AWKWARD_RESULT);
    expect(countersOf(outcome.events)).toEqual({ 'rows, all told': 12, keys: 10 });
    expect(outcome.ofType('task-finished')[0]).toMatchObject({
      log: ['negative: {"who":"tab\\there","n":-1}'],
      metrics: { combiner: { rowsIn: 12, rowsOut: 10 } },
    });
  });

  it('hands on a full buffer of long values', async () => {
    const source = `export function map(row, emit) { emit(row.n % 500, row.n + 'я'.repeat(12_000)); }
      export function reduce(key, values, emit) { emit({ key, count: [...values].length }); }`;
    const settings = { workers: 1, reducers: 1, combine: false };
    const { error, rows } = await run(source, table(csvOf('n', 4500, (i) => i)), { settings });
    expect(error ?? rows).toEqual(Array.from({ length: 500 }, (_, key) => [key, 9]));
  });

  it('gives the same rows however the work is cut', async () => {
    const settings = { workers: 2, reducers: 3, partitionSize: 64, combine: false };
    const outcome = await run(AWKWARD_SCRIPT, table(AWKWARD_CSV), { settings });
    expect(inAnyOrder(objectsOf(outcome))).toEqual(inAnyOrder(AWKWARD_RESULT));
  });

  it('sees values as JSON results spell them, under any column name', async () => {
    const csv = '__proto__,day,id,ok\nx,2024-03-27,9007199254740993,true\n';
    const outcome = await once(
      'export const map = (row, emit) => emit(0, Object.entries(row));',
      csv,
    );
    expect(JSON.parse(outcome.rows[0][1])).toEqual([
      ['__proto__', 'x'],
      ['day', '2024-03-27'],
      ['id', '9007199254740993'],
      ['ok', true],
    ]);
  });

  it('may reuse an object that it has emitted, and order the names of a key as it likes', async () => {
    const source = `const box = {};
      export function map({ n }, emit) { box.n = n; emit(n > 1 ? { a: 1, b: 2 } : { b: 2, a: 1 }, box); }`;
    expect((await once(source)).rows).toEqual([
      ['{"a":1,"b":2}', '{"n":1}'],
      ['{"a":1,"b":2}', '{"n":2}'],
    ]);
  });

  it('gets one set of columns from reducers that emit different ones', async () => {
    const source = `export function map({ n }, emit) { emit(n); }
      export function reduce(n, values, emit) {
        emit({ n, half: n / 2, mixed: n % 2 ? 'odd' : n, late: n === 8 ? [n] : null, ...(n === 3 && { rare: true }) });
      }`;
    const input = table(csvOf('n', 8, (i) => i + 1));
    const { results, rows } = await run(source, input, { settings: { reducers: 4 } });
    expect(results.result.fields.map(({ name, type }) => `${name} ${type}`)).toEqual([
      'n integer',
      'half number',
      'mixed text',
      'late array<integer>',
      'rare boolean',
    ]);
    expect(rows).toContainEqual([3, 1.5, 'odd', null, true]);
    expect(rows).toContainEqual([8, 4, '8', [8], null]);
  });

  it('may emit nothing', async () => {
    expect((await once('export function map() {}')).rows).toEqual([]);
  });

  it.each([
    [
      'row.missing.length',
      /line 3: TypeError: .*length.*\nIn map, on the row \{"n":2\}\nLast logged: at 2$/,
    ],
    ['emit(row.typo, 1)', /line 3: TypeError: A key must be JSON, which undefined is not/],
    ['emit(1, [new Set()])', /A value must be JSON, which a Set is not/],
    ['emit(1, (row.self = { row }))', /line 3: TypeError: A value holds itself/],
    ['emit(1, 0 / 0)', /which NaN is not/],
    ['(function again() { again(); })()', /stack/],
    ["require('node:fs')", /line 3: A script is one file/],
  ])('says where %s went wrong', async (statement, message) => {
    const source = `export function map(row: { n: number }, emit) {\n  console.log('at', row.n);\n  if (row.n === 2) ${statement};\n}`;
    const { error, ofType } = await once(source);
    expect(error.message).toMatch(message);
    expect(source.slice(error.span.start, error.span.end)).toBe(`if (row.n === 2) ${statement};`);
    expect(ofType('task-started')).toHaveLength(1);
  });

  it('names the key on which reduce failed', async () => {
    const source =
      'export const map = (row, emit) => emit([row.n]);\nexport const reduce = (key, values, emit) => emit(5);';
    expect((await once(source)).error.message).toMatch(
      /line 2: .*one object.*\nIn reduce, on the key \[1\]/,
    );
  });

  it('keeps a bounded log', async () => {
    const source =
      "export function map(row, emit, { log }) { for (let i = 0; i < 500; i++) log('x'.repeat(5000)); }";
    const [{ log }] = (await once(source)).ofType('task-finished');
    expect([log.length, log[0].length]).toEqual([100, 1000]);
    expect(log.at(-1)).toContain('left out');
  });

  it('can be cancelled in an endless loop', async () => {
    const controller = new AbortController();
    const onEvent = ({ type }) =>
      type === 'task-started' && setTimeout(() => controller.abort(), 300);
    const source = 'export function map() { for (;;); }';
    const { error } = await run(source, table('n\n1\n'), { onEvent, signal: controller.signal });
    expect(error.code).toBe('cancelled');
  });

  it.each([
    ['word-count', { lowercase: true, strip_punctuation: true }],
    ['customer-loyalty', { year: 2023 }],
  ])('agrees with the SQL of %s', async (id, params) => {
    const { job } = galleryJob(`${id}-script`);
    const path = join(folder, id);
    writeSample(job.header.sample, path, 600);
    const input = table(readFileSync(path, 'utf8'));
    const comparable = async (job) =>
      objectsOf(await run(job, input, { params })).map(({ rank, total_sales, ...row }) => ({
        ...row,
        total: total_sales?.toFixed(4),
      }));
    const expected = await comparable(galleryJob(id).job);
    expect(expected.length).toBeGreaterThan(15);
    expect(inAnyOrder(await comparable(job))).toEqual(inAnyOrder(expected));
  });

  it('treats missing values and the order of segments as the SQL of customer-loyalty does', async () => {
    const input = table(
      'customer,segment,order_date,order_id,sales\na,😀,2023-01-02,1,\na,～,2024-01-02,,\n,,2023-05-06,2,1.5\n',
    );
    const options = { params: { year: 2023 } };
    const sql = await run(galleryJob('customer-loyalty').job, input, options);
    const script = await run(galleryJob('customer-loyalty-script').job, input, options);
    expect(script.rows).toEqual(sql.rows.map((row) => row.slice(1)));
    expect(script.rows[1]).toEqual(['a', '～, 😀', 2, 1, null, 1]);
  });

  it('cannot change a key by changing what combine is given', async () => {
    const source = `export const map = (row, emit) => emit(['k'], row.n);
      export const combine = (key, values) => key.pop() + values.join('');`;
    expect((await once(source)).rows).toEqual([[['k'], 'k12']]);
  });

  it('starts each task with fresh variables', async () => {
    const source = 'let rows = 0;\nexport const map = (row, emit) => emit(++rows);';
    const input = table(csvOf('n', 100, (i) => 1e6 + i));
    const { rows } = await run(source, input, { settings: { workers: 1, partitionSize: 64 } });
    expect(rows).toHaveLength(100);
    expect(Math.max(...rows.map(([key]) => key))).toBeLessThan(10);
  });

  it('counts the invalid dates of customer-loyalty-script', async () => {
    const dates = ['2023-02-28', '2023-02-29', 'soon', '', '31/12/2023'];
    const input = table(
      csvOf('customer,segment,order_date,order_id,sales', 5, (i) => `c,s,${dates[i]},${i},1`),
    );
    const outcome = await run(galleryJob('customer-loyalty-script').job, input, {
      params: { year: 2023 },
    });
    expect(countersOf(outcome.events)).toEqual({ 'invalid dates': 3 });
    expect(outcome.rows).toEqual([['c', 's', 1, 5, 5, 2]]);
  });
});

const bothModes = [false, true].map((trustScripts) => localRuns({ trustScripts }));

it('gives the same bytes in the sandbox and trusted, where combine runs more than once', async () => {
  const source = `const wide = 'x'.repeat(2 ** 20);
    export function map({ n }, emit) {
      emit(n % 3 ? 'key ' + (n % 7) : [n % 2], { trail: n / 8, wide });
    }
    export const combine = (key, values) => ({ trail: values.map(({ trail }) => trail) });`;
  const [sandboxed, trusted] = await Promise.all(
    bothModes.map(({ run, table }) => run(source, table(csvOf('n', 200, (i) => i)), ONE_REDUCER)),
  );
  expect(trusted.rows.length).toBeGreaterThan(30);
  expect(trusted.rows).toEqual(sandboxed.rows);
});

describe('a key with more values than fit in memory', () => {
  const { run, table } = localRuns({ trustScripts: true });
  const settings = { workers: 1, reducers: 1, memory: 4 * 2 ** 20 };
  const reducing = (body) =>
    run(
      `export function map(row, emit) { for (let i = 0; i < 150000; i++) emit(i ? 'many' : 'one', 'value ' + i); }
       export function reduce(key, values, emit) { ${body} }`,
      table('n\n1\n'),
      { settings },
    );

  it('is sorted on disk and streamed in the order emitted', async () => {
    const { rows, ofType } = await reducing(
      "let i = +(key === 'many'); for (const value of values) if (value !== 'value ' + i++) throw value; emit({ key, i });",
    );
    expect(rows).toEqual([
      ['many', 150_000],
      ['one', 1],
    ]);
    expect(ofType('task-finished').at(-1).metrics.spillBytes).toBeGreaterThan(0);
  });

  it('can be left unread, or be used as an array', async () => {
    expect((await reducing('for (const first of values) return emit({ first });')).rows).toEqual([
      ['value 1'],
      ['value 0'],
    ]);
    expect((await reducing('emit({ n: values.length, last: values.at(-1) });')).rows[0]).toEqual([
      149_999,
      'value 149999',
    ]);
  });

  it('refuses a second pass, which would silently see nothing', async () => {
    const { error } = await reducing('for (const a of values); for (const b of values);');
    expect(error.message).toContain('can be read only once');
  });
});

describe('the sandbox', () => {
  const { run, table } = localRuns({ limits: { scriptBytes: 16 * 2 ** 20 } });
  const hurried = localRuns({ limits: { scriptSeconds: 1 } });

  it('has nothing of Node, the network or the worker', async () => {
    const source = `export function map(row, emit) {
      const global = emit.constructor('return this')();
      for (const name of ['process', 'require', 'fetch', 'Buffer', 'WebAssembly', 'std', 'os', 'setTimeout', 'JSON']) {
        if (name in global) emit(name);
      }
    }`;
    expect((await run(source, table('n\n1\n'))).rows).toEqual([['JSON', null]]);
  });

  it('ends a script that takes too much memory, and runs the next one', async () => {
    const greedy =
      'const all = [];\nexport function map() { for (;;) all.push({ text: "x".repeat(999) + all.length }); }';
    const { error } = await run(greedy, table('n\n1\n'), ONE_REDUCER);
    expect(error).toMatchObject({
      code: 'limit-exceeded',
      message: expect.stringContaining('16 MB of memory'),
    });
    expect(objectsOf(await run(AWKWARD_SCRIPT, table(AWKWARD_CSV), ONE_REDUCER))).toEqual(
      AWKWARD_RESULT,
    );
  });

  it('names the lack of memory when a value is too large to be handed over', async () => {
    for (const millions of [2, 3, 4, 5, 6]) {
      const source = `export function map(row, emit) { emit(1, 'я'.repeat(${millions}e6)); }`;
      const { error } = await run(source, table('n\n1\n'), ONE_REDUCER);
      if (error || millions === 6) expect(error.message).toContain('16 MB of memory');
    }
  });

  it.each(['for (;;) try { for (;;); } catch {}', "/(a+)+b/.test('a'.repeat(60))"])(
    'ends %s',
    async (statement) => {
      const { error } = await hurried.run(
        `export function map() { ${statement} }`,
        table('n\n1\n'),
      );
      expect(error).toMatchObject({
        code: 'limit-exceeded',
        message: expect.stringContaining('no progress for 1 s'),
      });
    },
  );
});

const example = localRuns();

it('runs the example in docs/scripts.md', async () => {
  const page = readFileSync(new URL('../docs/scripts.md', import.meta.url), 'utf8');
  const [source, csv, result] = Array.from(
    page.matchAll(/```(?:ts|csv)\n(.*?)```/gs),
    (match) => match[1],
  );
  const { rows, results } = await example.run(source, example.table(csv), ONE_REDUCER);
  const header = results.result.fields.map(({ name }) => name);
  expect(`${[header, ...rows].join('\n')}\n`).toBe(result);
});
