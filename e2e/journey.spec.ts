import { downloaded, expect, expectAccessible, test } from './fixtures.ts';
import { chooseFiles, chooseFromMenu, link, resultRows } from './steps.ts';

const TOWNS = ['Bergen', 'Lyon', 'Porto, Norte', 'Tartu'];

/** Prices are multiples of a quarter, so that their sums are exact. */
function sales(rows) {
  const totals = new Map(TOWNS.map((town) => [town, 0]));
  const lines = ['date,place,price'];
  for (let i = 0; i < rows; i++) {
    const [town, year] = [TOWNS[i % 4], 2022 + (i % 3)];
    const price = (i % 97) + (i % 4) * 10.25;
    lines.push(`${year}-03-${10 + (i % 19)},"${town}",${price}`);
    if (year === 2023) totals.set(town, totals.get(town) + price);
  }
  return { text: lines.join('\n'), totals: [...totals].sort((a, b) => b[1] - a[1]) };
}

/** Notes every value that a progress bar shows, however briefly. */
function watchProgress() {
  window.progressSeen = new Set();
  new MutationObserver(() => {
    for (const bar of document.querySelectorAll('[role=progressbar][aria-valuenow]')) {
      window.progressSeen.add(Number(bar.getAttribute('aria-valuenow')));
    }
  }).observe(document.body, { subtree: true, childList: true, attributeFilter: ['aria-valuenow'] });
}

/** A comparison runs alone, so an endless one holds a run back until its page is watching. */
async function holdQueue(api) {
  const { id } = await api.call('POST', '/comparisons', {
    source: 'export function map() { for (;;); }\nexport function reduce() {}',
    inputs: { input: await api.upload('one-row.csv', 'n\n1\n') },
    experiment: { variants: [{ settings: { workers: 1 } }, { settings: { workers: 2 } }] },
  });
  return () => api.call('DELETE', `/comparisons/${id}`);
}

test('an uploaded file goes through a gallery job to a downloaded result', async ({
  page,
  api,
}) => {
  const { text, totals } = sales(300_000);
  await page.goto('/');
  await chooseFiles(page, 'Choose files', { 'spring-sales.csv': text });

  await expect(page.getByText('300,000 rows · 3 columns')).toBeVisible();
  await expect(page.getByRole('cell', { name: 'Porto, Norte' }).first()).toBeVisible();
  await page
    .getByRole('listitem', { name: 'Sales by city', exact: true })
    .getByRole('link', { name: 'Set up' })
    .first()
    .click();

  await expect(page.getByLabel('price', { exact: true })).toHaveValue('price');
  await page.getByLabel('city', { exact: true }).selectOption('place');
  await page.getByLabel('year', { exact: true }).fill('2023');
  await page.getByLabel('Workers').fill('2');
  await page.getByText('Further settings').click();
  await page.getByLabel('Partition size').fill('4KB');
  await page.getByLabel('Use the column cache').uncheck();
  await expect(page.getByRole('list', { name: 'Planned stages' })).toBeVisible();
  await page.evaluate(watchProgress);
  const release = await holdQueue(api);
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(page.getByText('It is held behind a comparison')).toBeVisible();
  await release();

  await expect(resultRows(page)).toHaveCount(4);
  const seen = await page.evaluate(() => [...window.progressSeen]);
  expect(seen.filter((percent) => percent > 0 && percent < 100)).not.toEqual([]);
  await expect(page.getByRole('figure', { name: 'Bar chart of total by city' })).toContainText(
    'Tartu',
  );

  await link(page, 'Dashboard').click();
  const executors = page.getByRole('table', { name: 'Tasks and time per executor' });
  await expect(executors.locator('tbody td:nth-child(3)')).toHaveText([/^[1-9]/, /^[1-9]/]);

  const csv = await downloaded(page, () => chooseFromMenu(page, 'Download', 'CSV'));
  const quoted = (town) => (town.includes(',') ? `"${town}"` : town);
  expect(csv.text.trim().split(/\r?\n/)).toEqual([
    'city,total',
    ...totals.map(([town, total]) => `${quoted(town)},${total}`),
  ]);
  const json = await downloaded(page, () => chooseFromMenu(page, 'Download', 'JSON'));
  expect(JSON.parse(json.text).rows).toEqual(totals);
});

test('one click on the home page reaches a chart', async ({ page }) => {
  await page.goto('/');
  const job = page.getByRole('listitem', { name: 'Yearly statistics' });
  await expect(job).toBeVisible();
  await expectAccessible(page);
  await job.getByRole('button', { name: 'Run on sample' }).click();
  await expect(page.getByRole('figure', { name: /Line chart/ })).toBeVisible();

  await page.getByRole('link', { name: 'Home' }).click();
  await expect(page.getByRole('link', { name: /Yearly statistics.*Succeeded/ })).toBeVisible();
});

test('bad input gets a message that names the cause, and harms nothing', async ({ page, api }) => {
  const files = [
    ['empty.csv', '', /empty/i],
    [
      'picture.csv',
      Buffer.from('\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01', 'latin1'),
      /binary|not text|image/i,
    ],
  ];
  for (const [name, content, cause] of files) {
    await page.goto('/');
    await chooseFiles(page, 'Choose files', { [name]: content });
    await expect(page.getByRole('main').getByRole('alert')).toContainText(cause);
  }

  const other = await api.upload('other.csv', 'when,shop,region,net\n2024-01-05,a,b,2\n');
  const id = await api.upload('no-price.csv', 'date,city,weight\n2024-01-05,Oslo,2\n');
  await page.goto(`/jobs/sales-by-city?dataset=${id}`);
  const check = page.getByRole('status', { name: 'Check' });
  await expect(check).toHaveText('Ready to run, taking price from “weight”');
  await page.getByLabel('year', { exact: true }).fill('last');
  await expect(check).toContainText(/year.* must be a whole number/);

  await page.getByLabel('year', { exact: true }).fill('2024');
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(resultRows(page).getByRole('cell')).toHaveText(['Oslo', '2']);

  await page.getByLabel('Dataset').selectOption(other);
  await expect(check).toHaveText('Choose the column for city, under Roles.');
  await expect(page.getByLabel('date', { exact: true })).toHaveValue('when');
});
