import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:https';
import { availableParallelism } from 'node:os';
import { makeCertificate } from '../test/certificate.ts';
import { expect, test } from './fixtures.ts';
import { startServer } from './server.ts';
import { chooseFiles, resultRows } from './steps.ts';

test.use({ ignoreHTTPSErrors: true });

/** Browsers take any name under `localhost` for loopback, while the server sees a foreign one. */
const HOST = 'stagelight.localhost';
const TOKEN = 'a-token-that-is-long-enough';

for (const keepsHost of [true, false]) {
  test(`signs in, uploads and runs behind a TLS proxy that ${keepsHost ? 'keeps' : 'replaces'} the Host`, async ({
    page,
    context,
  }, info) => {
    const server = await startServer({ STAGELIGHT_TOKEN: TOKEN }, ['--allow-host', HOST]);
    const { hostname, port, host } = new URL(server.url);
    mkdirSync(info.outputDir, { recursive: true });
    const { key, cert } = makeCertificate(info.outputDir, HOST);
    const proxy = createServer({ key, cert }, (incoming, outgoing) => {
      const headers = {
        ...incoming.headers,
        'x-forwarded-proto': 'https',
        ...(!keepsHost && { host }),
      };
      const passed = request({
        hostname,
        port,
        path: incoming.url,
        method: incoming.method,
        headers,
      });
      passed.on('response', (answer) =>
        answer.pipe(outgoing.writeHead(answer.statusCode, answer.headers)),
      );
      incoming.pipe(passed.on('error', () => outgoing.destroy()));
    });
    await once(proxy.listen(0, '127.0.0.1'), 'listening');
    const origin = `https://${HOST}:${proxy.address().port}`;
    try {
      await page.goto(`${origin}/datasets`);
      await page.getByLabel('Access token').fill(TOKEN);
      await page.keyboard.press('Enter');
      await expect(page).toHaveURL(`${origin}/datasets`);
      expect(await context.cookies(origin)).toMatchObject([{ secure: true, httpOnly: true }]);

      await chooseFiles(page, 'Choose files', {
        'sales.csv': 'date,city,price\n2024-03-01,Oslo,2\n2024-03-02,Oslo,3\n',
      });
      await page
        .getByRole('listitem', { name: 'Sales by city', exact: true })
        .getByRole('link', { name: 'Set up' })
        .click();
      await expect(page.getByLabel('price', { exact: true })).toHaveValue('price');
      await page.getByRole('button', { name: 'Run', exact: true }).click();
      await expect(resultRows(page)).toContainText([/Oslo\s*5/]);

      await page.goto(`${origin}/settings`);
      await page.getByRole('button', { name: 'Sign out' }).click();
      await expect(page.getByRole('heading', { name: 'Sign in' })).toBeVisible();
      expect(await context.cookies(origin)).toEqual([]);
    } finally {
      await page.goto('about:blank');
      proxy.close().closeAllConnections();
      await server.stop();
    }
  });
}

test('a run on more workers than cores uses them all, and gives the same rows', async ({
  page,
  api,
}) => {
  const workers = Math.min(64, availableParallelism() + 3);
  const sql = 'SELECT city, sum(price), count(*) FROM input GROUP BY city ORDER BY city';
  const body = {
    sql,
    inputs: { input: await api.sample('sales', 100_000) },
    partitionSize: '64KB',
    cache: false,
  };
  const [one, many] = [await api.run({ ...body, workers: 1 }), await api.run({ ...body, workers })];
  const rowsOf = async (id) => (await api.call('GET', `/runs/${id}/rows`)).rows;
  expect(await rowsOf(many)).toEqual(await rowsOf(one));

  await page.goto(`/runs/${many}`);
  const lanes = page.getByRole('table', { name: /^Tasks and time per/ }).locator('tbody tr');
  await expect(lanes).toHaveCount(workers);
});
