import { expect, expectAccessible, test } from './fixtures.ts';
import { startServer } from './server.ts';
import { replaceSource, submitDialog } from './steps.ts';

test('settings show disk use and free it', async ({ page, api }) => {
  await api.sample('orders');
  await page.goto('/settings');
  const samples = page.getByRole('listitem', { name: 'Samples' });
  await expect(samples).toContainText(/\d [KM]B/);
  await expect(page.getByRole('region', { name: 'Limits' })).toContainText('64 GB');
  await expectAccessible(page);

  await page.addStyleTag({ content: 'html { font-size: 200% }' });
  const overflow = (row) =>
    Math.max(...[row, ...row.children].map((part) => part.scrollWidth - part.clientWidth));
  for (const name of ['Samples', 'Runs'])
    expect(await page.getByRole('listitem', { name }).evaluate(overflow)).toBe(0);
  await samples.getByRole('button', { name: 'Delete samples' }).click();
  await expect(page.getByRole('dialog')).toContainText('orders.csv');
  await submitDialog(page, 'Delete');
  await expect(samples.getByText('0 B', { exact: true })).toBeVisible();
});

test('a chosen theme outlasts a reload', async ({ page }) => {
  await page.goto('/manual/jobs');
  await page.getByRole('link', { name: 'function reference' }).click();
  await expect(page.getByRole('cell', { name: 'median(x)' })).toBeVisible();
  await page.goto('/datasets/none');
  await expect(page.getByText('This dataset does not exist')).toBeVisible();
  await page.getByRole('radio', { name: 'Dark theme' }).click();
  await page.reload();
  await expect(page.locator('body')).toHaveCSS('background-color', 'rgb(14, 15, 19)');
});

test('a server with a token asks for it, then opens the page that was wanted', async ({ page }) => {
  const token = 'a-token-that-is-long-enough';
  const server = await startServer({ STAGELIGHT_TOKEN: token });
  try {
    await page.goto(`${server.url}/settings`);
    await expectAccessible(page);
    await page.getByLabel('Access token').fill('a-wrong-one');
    await page.keyboard.press('Enter');
    await expect(page.getByRole('main').getByRole('alert')).toContainText(/token/);

    await page.getByLabel('Access token').fill(token);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('heading', { name: 'Settings' })).toBeVisible();
    await page.goto(`${server.url}/jobs/new`);
    await replaceSource(page, 'SELECT secret');
    await page.getByRole('link', { name: 'Settings' }).click();
    await page.getByRole('button', { name: 'Sign out' }).click();
    await submitDialog(page, 'Sign out');
    await expect(page.getByRole('heading', { name: 'Sign in' })).toBeVisible();
    expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain('secret');
  } finally {
    await page.goto('about:blank');
    await server.stop();
  }
});
