import { unzipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { numbers } from './client.ts';
import { TestServer } from './test-server.ts';

const SMALL = `name,score,day,ok
Ann,0.3,2024-01-05,true
"o'Neil --",,2024-03-01,false
=1+1,-2,2024-01-20,true
JOANNA,0.1,,
`;

let server, large, small;
beforeAll(async () => {
  server = await TestServer.start();
  const run = async (text, sql) => {
    const inputs = { input: await server.upload(text) };
    return (await server.run({ sql, inputs, partitionSize: '32KB' })).id;
  };
  large = await run(numbers(30_000), 'SELECT n, n % 3 AS rest FROM input');
  small = await run(SMALL, "SELECT *, split(name, 'n') AS parts FROM input");
});

describe('a page', () => {
  test('comes from anywhere in the result', async () => {
    const page = await server.call('getRows', { id: large, query: { offset: 29_998 } });
    expect(page).toMatchObject({
      rows: [
        [29_998, 1],
        [29_999, 2],
      ],
      total: 30_000,
    });
    expect(await server.rows(large, { offset: 30_000 })).toEqual([]);
  });

  test('is sorted and filtered over the whole result', async () => {
    const query = {
      sort: [
        { column: 1, descending: true },
        { column: 0, descending: true },
      ],
      filters: [{ column: 0, operator: '<', value: '20000.5' }],
      limit: 2,
    };
    const page = (offset) => server.call('getRows', { id: large, query: { ...query, offset } });
    const [first, last] = await Promise.all([page(0), page(19_999)]);
    expect(first).toMatchObject({
      rows: [
        [20_000, 2],
        [19_997, 2],
      ],
      total: 20_001,
    });
    expect(last.rows).toEqual([
      [3, 0],
      [0, 0],
    ]);
  });

  test.each([
    [{ sort: [{ column: 1 }] }, ['=1+1', 'JOANNA', 'Ann', "o'Neil --"]],
    [{ search: 'aNN' }, ['Ann', 'JOANNA']],
    [{ search: '2024-01' }, ['Ann', '=1+1']],
    [{ filters: [{ column: 0, operator: '=', value: "o'Neil --" }] }, ["o'Neil --"]],
    [{ filters: [{ column: 0, operator: 'contains', value: '%' }] }, []],
    [{ filters: [{ column: 1, operator: 'missing' }] }, ["o'Neil --"]],
    [{ filters: [{ column: 2, operator: '>=', value: '2024-01-20' }] }, ["o'Neil --", '=1+1']],
    [{ filters: [{ column: 3, operator: '=', value: 'false' }] }, ["o'Neil --"]],
    [{ filters: [{ column: 4, operator: 'contains', value: 'neil' }] }, ["o'Neil --"]],
  ])('follows %j', async (query, expected) => {
    expect((await server.rows(small, query)).map(([name]) => name)).toEqual(expected);
  });

  test.each([
    [{ filters: [{ column: 1, operator: '>', value: 'many' }] }, /score.*many/],
    [{ sort: [{ column: 9 }] }, /no column 9/],
    [{ sort: 'name' }, /sort: must be JSON/],
    [{ result: '../../..' }, /no result called/],
  ])('is refused for %j', async (query, message) => {
    expect((await server.refusal('getRows', { id: small, query })).message).toMatch(message);
  });
});

test('points are spread from the first row to the last', async () => {
  const { rows, total } = await server.call('getPoints', { id: large, query: { limit: 4 } });
  expect([rows.map(([n]) => n), total]).toEqual([[0, 10_000, 19_999, 29_999], 30_000]);
});

test('points can be those with the largest values', async () => {
  const query = { limit: 2, pick: 'first', largest: 0 };
  const { rows } = await server.call('getPoints', { id: large, query });
  expect(rows.map(([n]) => n)).toEqual([29_999, 29_998]);
});

describe('a histogram', () => {
  const histogram = (id, column, bins) =>
    server.call('getHistogram', { id, query: { column, bins } });

  test('counts every row, in bins with round edges', async () => {
    const { bins } = await histogram(large, 0, 4);
    expect(bins).toEqual(
      [0, 10_000, 20_000].map((from) => ({ from, to: from + 10_000, rows: 10_000 })),
    );
  });

  test('puts a decimal that lies on an edge in the bin that starts there', async () => {
    const { bins, missing } = await histogram(small, 1, 30);
    const filled = bins.filter(({ rows }) => rows > 0).map(({ from }) => from);
    expect([filled, missing]).toEqual([[-2, 0.1, 0.3], 1]);
  });

  test('takes dates, and refuses text', async () => {
    const { bins } = await histogram(small, 2, 100);
    expect(bins[0]).toEqual({ from: '2024-01-05', to: '2024-01-06', rows: 1 });
    expect((await server.refusal('getHistogram', { id: small, query: { column: 0 } })).status).toBe(
      400,
    );
  });
});

describe('a download', () => {
  const bytes = async (id, query) =>
    Buffer.from(await (await server.send('downloadResult', { id, query })).arrayBuffer());

  test('is whole in every format', async () => {
    const text = async (format) => (await bytes(large, { format })).toString();
    expect((await text('csv')).trimEnd().split('\n')).toHaveLength(30_001);
    expect(JSON.parse(await text('json')).rows).toHaveLength(30_000);
    expect(await text('parquet')).toMatch(/^PAR1.*PAR1$/s);
    expect(Object.keys(unzipSync(await bytes(large, { format: 'xlsx' })))).toContain(
      'xl/workbook.xml',
    );
    expect(Object.keys(unzipSync(await bytes(large, { format: 'parts' }))).join()).toMatch(
      /part-r-00000.*_SUCCESS/,
    );
  });

  test('makes formulas harmless unless it is raw, and leaves numbers alone', async () => {
    expect((await bytes(small, {})).toString()).toMatch(/^"?'=1\+1"?,-2,/m);
    expect((await bytes(small, { raw: true })).toString()).toMatch(/^=1\+1,-2,/m);
  });
});

test("each of a run's named results can be read", async () => {
  const { id, results } = await server.run({
    job: 'k-means',
    inputs: { input: await server.upload(numbers(20)) },
    params: { iterations: 2 },
  });
  expect(results.map(({ name }) => name)).toEqual(['result', 'assignments', 'iterations']);
  for (const { name, rows } of results) {
    expect((await server.call('getRows', { id, query: { result: name } })).total).toBe(rows);
  }
});

describe('a view', () => {
  let id;
  beforeAll(async () => {
    const input = await server.upload(
      'town,x,n\nKöln,4319.366666,1200300\nOslo,13.33333333,2\nFes,0.000123456,3\nLima,13.3,4\n',
    );
    ({ id } = await server.run({ sql: 'SELECT * FROM input', inputs: { input } }));
  });
  const towns = async (query) => (await server.rows(id, query)).map(([town]) => town).join();

  test.each([
    ['4,319.3667', 'Köln'],
    ['4319.3667', 'Köln'],
    ['1,200,3', 'Köln'],
    ['13.3000', 'Lima'],
    ['0.0001235', 'Fes'],
    ['9,9', ''],
  ])('finds %s as it is shown', async (search, found) =>
    expect(await towns({ search })).toBe(found),
  );

  test.each([
    ['=', '13.3333', 'Oslo'],
    ['=', '13.333', ''],
    ['<>', '13.3333', 'Köln,Fes,Lima'],
    ['<=', '13.3333', 'Oslo,Fes,Lima'],
    ['>=', '4,319.3667', 'Köln'],
  ])('filters by %s %s as it is shown', async (operator, value, found) =>
    expect(await towns({ filters: [{ column: 1, operator, value }] })).toBe(found),
  );

  test('is downloaded under the names of the result, for Excel if asked', async () => {
    const query = {
      search: 'l',
      sort: [{ column: 2 }],
      filters: [{ column: 2, operator: '>', value: '2' }],
      bom: true,
    };
    const bytes = await (await server.send('downloadResult', { id, query })).arrayBuffer();
    expect(Buffer.from(bytes).toString().split(/\r?\n/)).toEqual([
      '\uFEFFtown,x,n',
      'Lima,13.3,4',
      'Köln,4319.366666,1200300',
      '',
    ]);
  });
});

test("Spark's further types sort and filter by value, and stay as they are in a dataset", async () => {
  const sql = `SELECT CAST(n AS DECIMAL(20,2)) + 10000000000000000 AS long, CAST(n / 3 AS FLOAT) AS f,
    make_time(n, 5, 0) AS t, make_dt_interval(n, 2, 0, 0) AS span, named_struct('n', n) AS s,
    array(array(n)) AS a, map('k', n) AS m, CAST(string(n) AS BINARY) AS b, n
    FROM (SELECT explode(array(2, 10, 1)) AS n)`;
  const { id } = await server.run({ sql });
  const all = await server.call('getRows', { id });
  const ns = async (query) => (await server.rows(id, query)).map((row) => row.at(-1));
  for (const column of [0, 1, 2, 3, 4, 5])
    expect(await ns({ sort: [{ column }] })).toEqual([1, 2, 10]);
  for (const column of [0, 1, 2, 3]) {
    const filters = [{ column, operator: '>=', value: String(all.rows[0][column]) }];
    expect(await ns({ filters })).toEqual([2, 10]);
  }
  const kept = await server.call('keepResult', { body: { run: id, name: 'Types' } });
  const again = await server.run({ sql: 'SELECT * FROM input', inputs: { input: kept.id } });
  expect(await server.call('getRows', { id: again.id })).toEqual(all);
});
