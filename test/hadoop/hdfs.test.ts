import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { chromium, expect as expectPage } from '@playwright/test';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { startServer } from '../../e2e/server.ts';
import { resultRows as rowsOnPage, submitDialog } from '../../e2e/steps.ts';
import { findChromium } from '../../scripts/chromium.js';
import { describeClusterPath, openHdfsFiles } from '../../engine/backends/spark/index.ts';
import { difference, resultRows } from '../queries/query-files.ts';
import { expectSameOnBoth, requestOf, runOnSpark, setUpEngines } from '../spark/both-engines.ts';
import { releasedPort } from '../spark/local-ports.ts';
import startSpark from '../spark/start-cluster.ts';
import { startHdfs } from './hdfs-cluster.ts';

const { engine, newEngine, folder, sample } = setUpEngines();
let hdfs;
let sales;
let localRows;

// A teardown that `beforeAll` returns is skipped when a later hook fails; `afterAll` is not.
let stopSpark;
beforeAll(async () => {
  stopSpark = await startSpark();
});
afterAll(() => stopSpark?.());

beforeAll(async () => {
  hdfs = await startHdfs(join(folder, 'hdfs'));
});
afterAll(() => hdfs?.stop());

// The folder `sales` holds the sample as two part files, as a job would have left it.
beforeAll(async () => {
  sales = await sample('sales', 50_000);
  localRows = resultRows((await engine.run(requestOf('sales-by-city', sales))).results.result);
  const [header, ...lines] = readFileSync(sales.files[0].path, 'utf8').trim().split('\n');
  const parts = join(folder, 'data', 'sales');
  mkdirSync(parts, { recursive: true });
  writeFileSync(join(parts, 'part-0.csv'), [header, ...lines.slice(0, 20_000), ''].join('\n'));
  writeFileSync(join(parts, 'part 1%.csv'), [header, ...lines.slice(20_000), ''].join('\n'));
  writeFileSync(join(parts, '_SUCCESS'), '');
  await hdfs.fs('-put', join(folder, 'data'), '/data');
});

describe('through Spark', () => {
  it("reads sales-by-city's input from HDFS and writes its result there, once", async () => {
    const args = [
      'run',
      'sales-by-city',
      `${hdfs.url}/data/sales`,
      '--engine',
      'spark',
      '--out',
      `${hdfs.url}/out/totals`,
    ];
    const stagelight = () => promisify(execFile)(process.execPath, ['bin/stagelight.js', ...args]);
    expect((await stagelight()).stderr).toContain(
      `Wrote ${localRows.length} rows to ${hdfs.url}/out/totals.`,
    );
    await expect(stagelight()).rejects.toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`${hdfs.url}/out/totals already exists`),
    });

    const [header, ...lines] = (await hdfs.fs('-cat', '/out/totals/part-*')).trim().split('\n');
    expect(header).toBe('city,total');
    const written = lines.map((line) => /^"?(.*?)"?,([^,]*)$/.exec(line).slice(1));
    expect(difference(localRows, written, true)).toBeUndefined();
  });

  it('stages an upload to HDFS, and reuses it', async () => {
    const staged = newEngine({ spark: { staging: `${hdfs.url}/staging` } });
    await expectSameOnBoth(staged, requestOf('sales-by-city', sales));
    const files = await hdfs.fs('-ls', '-R', '/staging');
    expect(files).toContain('.parquet');
    await runOnSpark(staged, requestOf('SELECT count(*) FROM input', sales));
    expect(await hdfs.fs('-ls', '-R', '/staging')).toBe(files);
  });

  it('names a missing path and an unreachable NameNode', async () => {
    const absent = `127.0.0.1:${await releasedPort()}`;
    const spark = { roots: [hdfs.url, `hdfs://${absent}`] };
    await expect(describeClusterPath(spark, { path: `${hdfs.url}/nowhere` })).rejects.toThrow(
      `${hdfs.url}/nowhere does not exist.`,
    );
    await expect(describeClusterPath(spark, { path: `hdfs://${absent}/data` })).rejects.toThrow(
      `Spark cannot reach the NameNode at ${absent}`,
    );
  });
});

it('registers cluster data and imports from HDFS through the dialogs', async ({
  onTestFinished,
}) => {
  const [server, browser] = await Promise.all([
    startServer({ STAGELIGHT_WEBHDFS: hdfs.webHdfs, STAGELIGHT_SPARK_ROOTS: `${hdfs.url}/data` }),
    chromium.launch({ executablePath: findChromium() }),
  ]);
  onTestFinished(() => Promise.all([browser.close(), server.stop()]));
  const page = await browser.newPage({ baseURL: server.url });
  page.setDefaultTimeout(120_000);
  const eventually = expectPage.configure({ timeout: 120_000 });
  const dialog = page.getByRole('dialog');

  for (const [opener, action, prefix, outcome] of [
    ['Register cluster data', 'Register', hdfs.url, /read by Spark/],
    ['Import from HDFS', 'Import', '', /^50,000 rows .* 2 files/],
  ]) {
    await page.goto('/datasets');
    await page.getByRole('button', { name: opener }).click();
    await dialog.getByLabel('File or folder').fill(`${prefix}/data/nowhere`);
    await dialog.getByRole('button', { name: action, exact: true }).click();
    await eventually(dialog.getByRole('alert')).toContainText('/data/nowhere does not exist');

    await dialog.getByLabel('File or folder').fill(`${prefix}/data/sales`);
    await submitDialog(page, action);
    await eventually(page.getByText(outcome)).toBeVisible();
    await eventually(page.getByRole('group', { name: 'Preview' }).locator('tbody tr')).toHaveCount(
      100,
    );

    await page
      .getByRole('listitem', { name: 'Sales by city', exact: true })
      .getByRole('link', { name: 'Set up' })
      .click();
    await eventually(page.getByLabel('price', { exact: true })).toHaveValue('price');
    await page.getByRole('button', { name: 'Run', exact: true }).click();
    await eventually(rowsOnPage(page).first()).toContainText(localRows[0][0]);
  }
});

describe('over WebHDFS', () => {
  it('imports a folder for the local engine', async ({ onTestFinished }) => {
    const server = await startServer({ STAGELIGHT_WEBHDFS: hdfs.webHdfs });
    onTestFinished(server.stop);
    const get = async (path) => (await fetch(`${server.url}/api${path}`)).json();
    const post = async (path, body) => {
      const headers = { 'content-type': 'application/json' };
      return (
        await fetch(`${server.url}/api${path}`, {
          method: 'POST',
          headers,
          body: JSON.stringify(body),
        })
      ).json();
    };

    const dataset = await post('/datasets/hdfs', { path: `${hdfs.url}/data/sales` });
    const run = await post('/runs', { job: 'sales-by-city', inputs: { input: dataset.id } });
    await expect
      .poll(() => get(`/runs/${run.id}`), { timeout: 120_000 })
      .toMatchObject({ status: 'succeeded' });
    expect((await get(`/runs/${run.id}/result?format=json`)).rows).toEqual(localRows);
    expect((await get(`/datasets/${dataset.id}`)).files).toHaveLength(2);
  });

  it('streams one file, byte for byte', async () => {
    const [file] = await openHdfsFiles({ webHdfs: hdfs.webHdfs }, '/data/sales/part 1%.csv');
    const chunks = [];
    for await (const chunk of file.read()) chunks.push(chunk);
    const original = readFileSync(join(folder, 'data/sales/part 1%.csv'));
    expect([file.name, file.bytes]).toEqual(['part 1%.csv', original.length]);
    expect(Buffer.concat(chunks).equals(original)).toBe(true);
  });

  it('names a missing path and an unreachable NameNode', async () => {
    await expect(openHdfsFiles({ webHdfs: hdfs.webHdfs }, '/nowhere')).rejects.toThrow(
      '/nowhere does not exist in HDFS',
    );
    const absent = `127.0.0.1:${await releasedPort()}`;
    await expect(openHdfsFiles({ webHdfs: `http://${absent}` }, '/data')).rejects.toThrow(
      `The NameNode at ${absent} cannot be reached`,
    );
  });
});
