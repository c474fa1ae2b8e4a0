import { downloaded, expect, expectAccessible, test } from './fixtures.ts';
import { button, cutOff, link, submitDialog } from './steps.ts';

const SALES = `city,price\n${Array.from({ length: 20_000 }, (_, i) => `city ${i % 40},${i % 97}.25\n`).join('')}`;
const sql = 'select city, sum(price) as total from input group by city order by city';

let input;
test.beforeEach(async ({ api }) => {
  input ??= await api.upload('compared.csv', SALES);
});

const request = (more = {}) => ({ sql, inputs: { input }, partitionSize: '16KB', ...more });
const verdict = (page) => page.getByRole('region', { name: 'Verdict' });
const variantNames = (page) =>
  page.getByRole('table', { name: 'Time per variant' }).locator('tbody td:first-child');

test('one click compares one worker with several', async ({ page, api }) => {
  await page.goto(`/runs/${await api.run(request())}`);
  await page.getByRole('button', { name: 'Compare', exact: true }).click();
  await expect(verdict(page)).toContainText(/\d+ workers .* 1 worker/);
  await expect(verdict(page)).toContainText('Every variant gave exactly the same result.');
  await expect(page.getByRole('region', { name: 'missing speed-up' })).toContainText('serial work');
  await expectAccessible(page);

  const { result } = await api.call('GET', `/comparisons/${page.url().split('/').at(-1)}`);
  const csv = await downloaded(page, () =>
    page.getByRole('link', { name: 'Download CSV' }).click(),
  );
  const rows = csv.text
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(','));
  expect(rows.map((row) => [row[0], Number(row[5])])).toEqual(
    result.variants.map(({ label, medianMs }) => [label, medianMs]),
  );
});

test('compares chosen variants over a range of sizes', async ({ page, api }) => {
  await page.goto(`/runs/${await api.run(request({ workers: 2 }))}`);
  await page.getByRole('button', { name: 'Choose variants' }).click();
  const dialog = page.getByRole('dialog');
  await dialog.getByRole('radio', { name: 'Reducers' }).click();
  await dialog.getByLabel('Reducer counts').fill('1, many');
  await page.keyboard.press('Enter');
  await expect(dialog.getByRole('alert')).toContainText('Give whole numbers');
  await expectAccessible(page);

  await dialog.getByLabel('Reducer counts').fill('1, 4');
  await dialog.getByLabel('Timed runs').selectOption('3');
  await dialog.getByLabel('sequential baseline').check();
  await dialog.getByLabel('Sweep over sizes').check();
  await dialog.getByRole('button', { name: 'Compare' }).click();
  await expect(variantNames(page)).toContainText(['Sequential', '1 reducer', '4 reducers']);
  await expect(
    page.getByRole('table', { name: 'Time by size' }).getByRole('row').last(),
  ).toContainText('20,000');
  await page.setViewportSize({ width: 1280, height: 900 });
  expect(await cutOff(page, 'Time by size')).toBe(0);
  await expect(page.getByRole('main')).not.toContainText('nothing from workers');
  await link(page, 'Report').click();
  const report = await downloaded(page, () => button(page, 'Download HTML').click());
  expect(report.text).toMatch(/4 reducers[^]*Speed-up by rows[^]*Measured on/);
});

test('the history filters runs, compares two of them, and deletes', async ({ page, api }) => {
  for (const workers of [1, 2]) await api.run(request({ name: 'Twin totals', workers }));
  await page.goto('/history');
  await page.getByRole('searchbox').fill('twin');
  const runs = page.getByRole('table', { name: 'Runs' }).locator('tbody tr');
  await expect(runs).toContainText(['2 workers', '1 worker']);
  await page.reload();
  await expect(runs).toHaveCount(2);
  await page.getByLabel('Tick all').check();
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Compare' }).click();
  await expect(verdict(page)).toContainText(/2 workers took .* for 1 worker, from one run each/);
  await expect(verdict(page)).toContainText('exactly the same result');
  await page.getByRole('link', { name: 'Comparisons' }).click();
  await expect(page.getByRole('row', { name: 'Twin totals' }).first()).toContainText(
    'from one run each',
  );

  await page.goto('/history?search=twin');
  await page.getByLabel('Tick all').check();
  await page.getByRole('button', { name: 'Delete' }).click();
  await page.getByRole('dialog').getByRole('button', { name: 'Delete' }).click();
  await expect(page.getByText('No run matches')).toBeVisible();
});

test('follows a comparison while it measures, and cancels it', async ({ page, api }) => {
  const endless =
    'select sum(sqrt(a.price * b.price * c.price)) from input a cross join input b cross join input c';
  const variants = [1, 2].map((workers) => ({ settings: { workers } }));
  const { id } = await api.call(
    'POST',
    '/comparisons',
    request({ sql: endless, experiment: { variants } }),
  );
  try {
    await page.goto(`/compare/${id}`);
    await expect(page.getByText('1 worker, warm-up')).toBeVisible();
    await page.getByRole('button', { name: 'Cancel' }).click();
    await expect(page.getByRole('status', { name: 'Status' })).toHaveText('Cancelled');
  } finally {
    await api.call('POST', `/comparisons/${id}/cancel`);
  }
});

test('past runs are compared by their source, and hidden ones are not deleted unasked', async ({
  page,
  api,
}) => {
  await api.run(request({ name: 'Émile, all' }));
  await api.run(request({ name: 'Émile, top', sql: `${sql}\nlimit 3` }));
  await page.goto('/history?search=emile');
  await expect(page.getByRole('row', { name: 'Émile' })).toHaveCount(2);
  await page.getByLabel('Tick all').check();
  await page.getByRole('searchbox').fill('émile, top');
  await expect(page.getByRole('row', { name: 'Émile' })).toHaveCount(1);
  await button(page, 'Delete').click();
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveText([/^Émile, top/]);
  await submitDialog(page, 'Cancel');
  await link(page, 'History').click();
  await expect(page.getByRole('searchbox')).toHaveValue('');

  await button(page, 'Compare').click();
  await expect(verdict(page)).toContainText(/“Émile, top” took .* for “Émile, all”.*source/);
  await expect(page.getByRole('insertion')).toHaveText('+ limit 3');
});
