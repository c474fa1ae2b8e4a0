import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from 'vitest';
import { numbers, SALES, until } from './client.ts';
import { filesIn, TestServer } from './test-server.ts';

let server;
beforeAll(async () => {
  server = await TestServer.start({ limits: { uploadBytes: 2 ** 20, inflatedBytes: 2 ** 20 } });
});

const names = async () => (await server.call('listDatasets')).map(({ name }) => name);
const drafts = () => filesIn(join(server.data, 'scratch')).filter((file) => file.endsWith('/0'));
const upload = (name, body) => server.refusal('uploadDataset', { query: { name }, body });

describe('an upload', () => {
  test('is stored as it came, then read and profiled', async () => {
    const id = await server.upload(SALES, 'sales.csv');
    expect(readFileSync(join(server.data, 'datasets', id, '0'), 'utf8')).toBe(SALES);
    const dataset = await server.loaded(id);
    expect(dataset).toMatchObject({
      name: 'sales.csv',
      status: 'ready',
      rows: 3,
      bytes: SALES.length,
    });
    expect(dataset.fields.map(({ type }) => type)).toEqual(['date', 'text', 'number']);
    expect(dataset.preview[1]).toEqual(['2024-02-01', 'Lima', 5.5]);
    expect(dataset.profile[1]).toMatchObject({ name: 'city', distinct: 2, missing: 0 });
  });

  test('that is empty or binary is refused with the cause, and leaves nothing', async () => {
    const picture = Buffer.from(Array.from({ length: 4096 }, (_, i) => (i * i * 31) % 23));
    expect(await upload('empty.csv', '')).toMatchObject({
      status: 400,
      message: 'empty.csv is empty.',
    });
    expect((await upload('picture.png', picture)).message).toMatch(
      /picture\.png.*(binary|not text)/i,
    );
    expect(await names()).not.toContain('picture.png');
    expect(drafts()).toEqual([]);
  });

  test('past the limit is refused, whether or not it declares its size', async () => {
    const large = numbers(200_000);
    expect(await upload('large.csv', large)).toMatchObject({ status: 413, code: 'limit-exceeded' });
    const chunked = server.raw('/api/datasets?name=large.csv', { method: 'POST' });
    const answer = new Promise((resolve) => chunked.on('response', resolve).on('error', () => {}));
    chunked.write(large);
    expect((await answer).statusCode).toBe(413);
    chunked.destroy();
    expect(drafts()).toEqual([]);
  });

  test('that is aborted leaves nothing', async () => {
    const sending = server.raw('/api/datasets?name=cut.csv', { method: 'POST' });
    sending.on('error', () => {}).write(SALES);
    await until(() => drafts().length > 0);
    sending.destroy();
    await until(() => drafts().length === 0);
    expect(await names()).not.toContain('cut.csv');
  });

  test('keeps only the last part of its name, and that as a label', async () => {
    const id = await server.upload(SALES, '../..\\up/"odd" <name>.csv');
    expect((await server.loaded(id)).name).toBe('"odd" <name>.csv');
    expect(filesIn(join(server.data, 'datasets', id))).toEqual(['0']);
  });

  test('that inflates past the limit fails, and says so', async () => {
    const id = await server.upload(gzipSync('n\n' + '1\n'.repeat(2 ** 20)), 'bomb.csv.gz');
    expect((await server.loaded(id)).error.code).toBe('limit-exceeded');
  });
});

describe('text that is no valid CSV', () => {
  const BROKEN = 'a,b\n1,2\n3,4\n5,6,7\n8,9\n';

  test('fails to load, and can still be counted as words', async () => {
    const input = await server.upload(BROKEN);
    expect((await server.loaded(input)).error.message).toMatch(/line 4/i);
    expect(await server.run({ job: 'word-count', inputs: { input } })).toMatchObject({ rows: 5 });
  });

  test('loads with other settings, and gives its bad rows', async () => {
    const id = await server.upload(BROKEN);
    await server.call('updateDataset', { id, body: { read: { 'bad-rows': 'skip' } } });
    expect(await server.loaded(id)).toMatchObject({ rows: 3, reading: { badRows: 1 } });
    expect(await server.call('downloadBadRows', { id })).toContain('5,6,7');
  });
});

describe('changing how a dataset is read', () => {
  test('alters neither the original nor an earlier result', async () => {
    const id = await server.upload(gzipSync(SALES), 'sales.csv.gz');
    const query = { sql: 'SELECT price FROM input LIMIT 1', inputs: { input: id } };
    const before = await server.run(query);
    await server.call('updateDataset', { id, body: { read: { types: 'text' } } });
    expect(await server.rows((await server.run(query)).id)).toEqual([['10']]);
    expect(await server.rows(before.id)).toEqual([[10]]);
    expect(readFileSync(join(server.data, 'datasets', id, '0'))).toEqual(gzipSync(SALES));
  });

  test('to something impossible is refused, and changes nothing', async () => {
    const id = await server.upload(SALES);
    const before = await server.loaded(id);
    const refusal = await server.refusal('updateDataset', {
      id,
      body: { read: { dates: 'soon' } },
    });
    expect(refusal).toMatchObject({ status: 400, message: expect.stringContaining('soon') });
    expect(await server.call('getDataset', { id })).toEqual(before);
  });
});

test('several files become one table, matched by column name', async () => {
  const datasets = [
    await server.upload('a,b\n1,x\n', 'jan.csv'),
    await server.upload('b,a\ny,2\n', 'feb.csv'),
  ];
  const { id } = await server.call('combineDatasets', {
    body: { name: 'year', datasets, replace: true },
  });
  expect((await server.loaded(id)).preview).toEqual([
    [1, 'x'],
    [2, 'y'],
  ]);
  expect(await names()).not.toContain('jan.csv');
});

test('a sample is generated once per size, and a run may name it at once', async () => {
  const create = async (rows) =>
    (await server.call('createSample', { id: 'sales', body: { rows } })).id;
  const input = await create(2500);
  const run = await server.run({ sql: 'SELECT count(*) FROM input', inputs: { input } });
  expect(await server.rows(run.id)).toEqual([[2500]]);
  expect(await create(2500)).toBe(input);
  expect(await create(10)).not.toBe(input);
  expect((await server.refusal('createSample', { id: 'nothing', body: {} })).status).toBe(404);
});

test('the jobs that fit a dataset come best first', async () => {
  const id = await server.upload(SALES);
  await server.loaded(id);
  const [best] = await server.call('listFittingJobs', { id });
  expect(best).toMatchObject({ job: { id: 'sales-by-city' }, matched: true });
});

test('deleting is refused while a run uses the dataset, and then removes its files', async () => {
  const id = await server.upload(numbers(1000));
  const run = await server.startEndless(id);
  expect(await server.refusal('deleteDataset', { id })).toMatchObject({ status: 409 });
  await server.call('cancelRun', { id: run });
  await server.call('deleteDataset', { id });
  expect(filesIn(server.data).filter((file) => file.includes(id))).toEqual([]);
  expect((await server.refusal('repeatRun', { id: run, body: {} })).message).toMatch(/deleted/);
});

test('disk use is shown, and can be freed', async () => {
  const run = await server.run({ job: 'sales-by-city', sample: true });
  for (const { id } of await server.call('listDatasets')) await server.loaded(id);
  const before = await server.call('getDiskUse');
  expect(Math.min(before.sampleBytes, before.runBytes, before.datasetBytes)).toBeGreaterThan(0);
  const body = { cache: true, samples: true, runsBefore: '2999-01-01T00:00:00Z' };
  const after = await server.call('freeDisk', { body });
  expect(after).toMatchObject({ sampleBytes: 0, runBytes: 0, datasetBytes: before.datasetBytes });
  expect((await server.refusal('getRun', { id: run.id })).status).toBe(404);
});

function formOf(files) {
  const form = new FormData();
  for (const [name, content] of Object.entries(files))
    form.append('file', new Blob([content]), name);
  return form;
}

const changed = async (id, body) => (
  await server.call('updateDataset', { id, body }),
  server.loaded(id)
);
const uploadTable = async (body) =>
  server.loaded((await server.call('uploadTable', { query: { name: 'Months' }, body })).id);

describe('a form of files', () => {
  test('becomes one table, with the empty ones and those left behind listed', async () => {
    const form = formOf({ '2024/März.csv': 'n\n1\n', '../april.csv': '', 'may.csv': 'n\n2\n' });
    form.append('notes', 'README.txt');
    expect(await uploadTable(form)).toMatchObject({
      rows: 2,
      files: [{ name: '2024/März.csv' }, { name: 'april.csv' }, { name: 'may.csv' }],
      reading: { leftOut: [{ name: 'april.csv', reason: 'empty' }] },
      notUploaded: [{ name: 'README.txt', reason: 'notes' }],
    });
  });

  test('can leave out its unreadable files, one after another', async () => {
    let dataset = await uploadTable(
      formOf({ 'a.csv': '%PDF-1', 'b.csv': 'n\n1\n', 'c.csv': '%PDF-1' }),
    );
    for (const name of ['a.csv', 'c.csv']) {
      const [{ label, read }] = dataset.error.offer.remedies;
      expect(label).toBe(`Leave ${name} out`);
      dataset = await changed(dataset.id, { change: read });
    }
    expect(dataset).toMatchObject({ status: 'ready', rows: 1 });
  });

  test('leaves nothing when it is cut off, too large or no form', async () => {
    const before = await names();
    const headers = { 'content-type': 'multipart/form-data; boundary=cut' };
    const part = (name) =>
      `--cut\r\nContent-Disposition: form-data; name="f"; filename="${name}"\r\n\r\n${SALES}\r\n`;
    const sending = server.raw('/api/datasets/files?name=cut', { method: 'POST', headers });
    sending.on('error', () => {}).write(part('a.csv') + part('b.csv'));
    await until(() => drafts().length > 0);
    sending.destroy();
    await until(() => drafts().length === 0);

    const refusal = (body, more?) =>
      server.refusal('uploadTable', { query: { name: 'x' }, body, ...more });
    expect(await refusal(part('a.csv'), { headers })).toMatchObject({ status: 400 });
    expect(await refusal(SALES)).toMatchObject({ status: 400 });
    expect(
      await refusal(formOf({ 'a.csv': SALES, 'b.csv': 'x'.repeat(2 ** 20 + 1) })),
    ).toMatchObject({ status: 413 });
    expect([await names(), drafts()]).toEqual([before, []]);
  });
});

describe('changes of read settings', () => {
  test("keep a column's setting while the column is hidden, and refuse a new one for none", async () => {
    const id = await server.upload('zip,n\n10115,1\n20095,2\n');
    await changed(id, { change: { 'type.zip': 'text' } });
    for (const [key, value] of Object.entries({
      header: 'false',
      delimiter: 'tab',
      format: 'lines',
    })) {
      const { status, fields } = await changed(id, { change: { [key]: value } });
      expect([status, fields[0].name]).toEqual(['ready', expect.not.stringMatching(/^zip$/)]);
      expect((await changed(id, { change: { [key]: null } })).preview[0]).toEqual(['10115', 1]);
    }
    expect((await server.run({ job: 'word-count', inputs: { input: id } })).status).toBe(
      'succeeded',
    );
    const { message } = await server.refusal('updateDataset', {
      id,
      body: { change: { 'type.zap': 'text' } },
    });
    expect(message).toContain('names no column');
  });

  test('that are sent at once all count', async () => {
    const id = await server.upload('a,b,c\n1,2,3\n');
    const send = (name) =>
      server.call('updateDataset', { id, body: { change: { [`type.${name}`]: 'text' } } });
    await Promise.all(['a', 'b', 'c'].map(send));
    expect((await server.loaded(id)).preview).toEqual([['1', '2', '3']]);
  });
});
