import { unzipSync } from 'fflate';
import { beforeAll, describe, expect, test } from 'vitest';
import { SALES } from './client.ts';
import { TestServer } from './test-server.ts';

let server, input;
beforeAll(async () => {
  server = await TestServer.start({ limits: { jobSourceBytes: 10_000 } });
  input = await server.upload(SALES);
});

const check = (body) => server.call('checkJob', { body });

test('a job is saved, renamed, edited, downloaded and deleted; its run keeps its source', async () => {
  const source = 'SELECT city FROM input';
  const { id, name } = await server.call('createJob', { body: { source, fileName: 'cities.sql' } });
  expect(name).toBe('cities');
  const run = await server.run({ job: id, inputs: { input } });

  await server.call('updateJob', { id, body: { name: 'Größte "Städte"\r\nx: y' } });
  await server.call('updateJob', { id, body: { source: 'SELECT 1' } });
  const download = await server.send('downloadJob', { id });
  expect(await download.text()).toBe('SELECT 1');
  const [, plain, exact] = /^attachment; filename="(.*)"; filename\*=UTF-8''(.*)$/.exec(
    download.headers.get('content-disposition'),
  );
  expect([plain, decodeURIComponent(exact)]).toEqual([
    'gr__te-st_dte-x-y.sql',
    'größte-städte-x-y.sql',
  ]);

  await server.call('deleteJob', { id });
  expect((await server.call('listJobs')).map((job) => job.id)).not.toContain(id);
  expect(await server.call('getRun', { id: run.id })).toMatchObject({ source, name: 'cities' });
});

test('gallery jobs can be read but not changed', async () => {
  const id = 'sales-by-city';
  expect((await server.call('getJob', { id })).header.roles).toHaveProperty('price');
  expect((await server.refusal('deleteJob', { id })).status).toBe(409);
  expect((await server.refusal('updateJob', { id, body: { name: 'x' } })).status).toBe(409);
});

test('a source past the limit, or with a broken header, is not saved', async () => {
  const save = (source) => server.refusal('createJob', { body: { source } });
  expect(await save(`SELECT 1 --${'x'.repeat(10_000)}`)).toMatchObject({ status: 413 });
  expect(await save('x'.repeat(2_000_000))).toMatchObject({ status: 413 });
  expect(await save('/*---\ntitel: x\n---*/ SELECT 1')).toMatchObject({ code: 'invalid-job' });
});

test('a chart is written into a source', async () => {
  const chart = { kind: 'pie', x: 'city', y: ['total'] };
  const { source } = await server.call('writeChart', { body: { source: 'SELECT 1', chart } });
  expect((await check({ source })).header.chart).toEqual(chart);
});

test('function help covers scalars, aggregates and windows', async () => {
  const names = (await server.call('listFunctions')).map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(['upper', 'median', 'row_number']));
});

test('a script downloads as a Hadoop bundle, and SQL is refused', async () => {
  const source = `export function map(row, emit) { emit(row.city, 1); }
    export function reduce(city, ones, emit) { emit({ city, rows: [...ones].length }); }`;
  const answer = await server.send('exportHadoop', { body: { source, inputs: { input } } });
  const names = Object.keys(unzipSync(new Uint8Array(await answer.arrayBuffer()))).join();
  for (const name of ['mapper.js', 'reducer.js', 'run.sh', 'input/']) expect(names).toContain(name);
  const body = { sql: 'SELECT 1', inputs: { input } };
  expect(await server.refusal('exportHadoop', { body })).toMatchObject({ code: 'invalid-job' });
});

describe('a check', () => {
  test('gives the roles, the stages and the columns of the result', async () => {
    const answer = await check({ job: 'sales-by-city', inputs: { input } });
    expect(answer.error).toBeUndefined();
    expect(answer.roles.price.column).toBe('price');
    expect(answer.stages[0].role).toBe('map');
    expect(answer.fields.map(({ name }) => name)).toEqual(['city', 'total']);
  });

  test('points at a mistake, and still gives what completion needs', async () => {
    const sql = 'SELECT citi FROM input';
    const { error, tables, inputFields } = await check({ sql, inputs: { input } });
    expect(sql.slice(error.span.start, error.span.end)).toBe('citi');
    expect(tables).toEqual(['input']);
    expect(inputFields.input).toHaveLength(3);
  });

  test('without a dataset names the tables that are needed', async () => {
    const answer = await check({ sql: 'SELECT * FROM orders JOIN people USING (id)' });
    expect(answer.tables).toEqual(['orders', 'people']);
    expect(answer.error).toBeDefined();
  });

  test('for Spark gives the generated SQL, with no cluster', async () => {
    const { sparkSql } = await check({ job: 'sales-by-city', inputs: { input }, engine: 'spark' });
    expect(sparkSql).toMatch(/GROUP BY/i);
  });
});

test('a job keeps its set-up, and is not saved over a version that its editor never saw', async () => {
  const setup = { inputs: { sales: input }, params: { least: '3' }, settings: { workers: 1 } };
  const { id, version } = await server.call('createJob', { body: { source: 'SELECT 1', setup } });
  const renamed = await server.call('updateJob', { id, body: { name: 'Kept' } });
  expect(renamed).toMatchObject({
    version,
    setup: { ...setup, inputs: { sales: { id: input, name: 'data.csv' } } },
  });
  await server.call('updateJob', { id, body: { source: 'SELECT 2', version } });
  expect(
    (await server.refusal('updateJob', { id, body: { source: 'SELECT 3', version } })).status,
  ).toBe(409);
  expect((await server.call('getJob', { id })).source).toBe('SELECT 2');
});

test('a check warns of a column name in double quotes', async () => {
  const { notices } = await check({
    sql: 'SELECT "city", sum(price) FROM input GROUP BY 1',
    inputs: { input },
  });
  expect(notices).toMatchObject([{ code: 'quoted-column-name' }]);
});
