import { chromium, expect as expectPage } from '@playwright/test';
import { beforeAll, expect, it } from 'vitest';
import { startServer } from '../../e2e/server.ts';
import { chooseFiles, resultRows } from '../../e2e/steps.ts';
import { findChromium } from '../../scripts/chromium.js';

const eventually = expectPage.configure({ timeout: 120_000 });
const SALES = `date,city,price\n${Array.from({ length: 30_000 }, (_, i) => `2024-03-${10 + (i % 19)},Town ${i % 7},${(i % 97) / 4}\n`).join('')}`;
let page;

beforeAll(async () => {
  const [server, browser] = await Promise.all([
    startServer(),
    chromium.launch({ executablePath: findChromium() }),
  ]);
  page = await browser.newPage({ baseURL: server.url, viewport: { width: 1360, height: 900 } });
  page.setDefaultTimeout(120_000);
  return () => Promise.all([browser.close(), server.stop()]);
});

async function runOn(engine) {
  await page.getByRole('radio', { name: engine }).first().click();
  if (engine === 'Spark') {
    await eventually(page.getByText(/Connected to Spark .* with 2 executors/)).toBeVisible();
    await eventually(page.locator('pre', { hasText: 'GROUP BY `city`' })).toBeVisible();
  }
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await eventually(resultRows(page)).toHaveCount(7);
  return resultRows(page).allInnerTexts();
}

it('runs a gallery job on Spark, and compares it with the local engine', async () => {
  await page.goto('/');
  await chooseFiles(page, 'Choose files', { 'sales.csv': SALES });
  await page
    .getByRole('listitem', { name: 'Sales by city', exact: true })
    .getByRole('link', { name: 'Set up' })
    .click();
  await eventually(page.getByLabel('price', { exact: true })).toHaveValue('price');
  const setUp = page.url();

  const onSpark = await runOn('Spark');
  await page.getByRole('tab', { name: 'Executors' }).click();
  await eventually(page.getByRole('table', { name: 'Tasks and time per executor' })).toContainText(
    'executor-',
  );
  await page.goto(setUp);
  await eventually(page.getByLabel('price', { exact: true })).toHaveValue('price');
  expect(onSpark).toEqual(await runOn('Local'));

  await page.getByRole('button', { name: 'Choose variants' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByLabel('Timed runs').selectOption('3');
  await dialog.getByLabel('Add Spark').check();
  await dialog.getByRole('button', { name: 'Compare' }).click();
  await eventually(page.getByRole('region', { name: 'Verdict' })).toContainText(
    /Every variant gave .*the same result/,
  );
  await eventually(page.getByRole('table', { name: 'Time per variant' })).toContainText('Spark');
});
