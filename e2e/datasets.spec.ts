import { downloaded, expect, expectAccessible, test } from './fixtures.ts';
import { chooseFiles, chooseFromMenu, submitDialog } from './steps.ts';

const firstRow = (page) =>
  page.getByRole('group', { name: 'Preview' }).locator('tbody tr').first().getByRole('cell');

test('the dataset page shows each guess, and lets it be changed', async ({ page, api }) => {
  const rows = Array.from({ length: 200 }, (_, i) => `0${1 + (i % 9)}/02/2024;Köln;${i},5`);
  const text = ['booked;town;amount', ...rows, '03/02/2024;Bonn;pending'].join('\r\n');
  await page.goto(`/datasets/${await api.upload('ledger.csv', text)}`);

  await expect(page.getByLabel('Delimiter').locator(':checked')).toHaveText('Semicolon');
  await expect(page.getByLabel('Type of amount')).toHaveValue('text');
  const notices = page.getByRole('region', { name: 'Notices' });
  await expect(notices).toContainText('pending');
  await expectAccessible(page);

  await notices.getByRole('button', { name: /missing/ }).click();
  await expect(page.getByLabel('Type of amount')).toHaveValue('number');
  await page.getByLabel('Date order').selectOption('mdy');
  await expect(firstRow(page)).toHaveText(['2024-01-02', 'Köln', '0.5']);
  await page.getByLabel('Date order').selectOption('dmy');
  await expect(firstRow(page)).toHaveText(['2024-02-01', 'Köln', '0.5']);

  await page.getByLabel('Type of booked').selectOption('text');
  await expect(firstRow(page).first()).toHaveText('01/02/2024');
  await page.getByRole('button', { name: 'Detect type.booked again' }).click();
  await expect(firstRow(page).first()).toHaveText('2024-02-01');

  await page.getByRole('radio', { name: 'Profile' }).click();
  await page.reload();
  const amount = page.getByRole('listitem', { name: 'amount' });
  await expect(amount.getByRole('definition')).toHaveText([
    /^1 /,
    '200',
    '0.5 to 199.5',
    '100',
    '100',
  ]);
  await expect(amount.getByRole('img', { name: 'Histogram of amount' })).toBeVisible();
  await expect(page.getByRole('listitem', { name: 'town' })).toContainText('Köln200');
  await expectAccessible(page);
});

test('a broken row is named, and can be skipped and downloaded', async ({ page }) => {
  const rows = Array.from({ length: 30 }, (_, i) => `${i},item ${i}`).with(20, '20,too,many');
  await page.goto('/datasets');
  await chooseFiles(page, 'Choose files', { 'broken.csv': ['id,name', ...rows].join('\n') });
  await expect(page.getByRole('main').getByRole('alert')).toContainText(/line 22[^]*20,too,many/i);

  await page.getByRole('button', { name: 'Skip bad rows' }).click();
  await expect(page.getByText('29 rows · 2 columns')).toBeVisible();
  const bad = await downloaded(page, () =>
    page.getByRole('link', { name: 'Download 1 bad row' }).click(),
  );
  expect(bad.text).toContain('20,too,many');
});

test('several files become one table, which can be renamed and deleted', async ({ page }) => {
  await page.goto('/datasets');
  await chooseFiles(page, 'Choose files', {
    'january.csv': 'shop,sold\nnorth,1\nsouth,2\n',
    'february.csv': 'sold,shop\n3,east\n',
  });
  await submitDialog(page, 'Upload', 'Winter');
  await expect(page.getByText('3 rows · 2 columns · 2 files')).toBeVisible();

  await chooseFromMenu(page, 'More for Winter', 'Rename…');
  await submitDialog(page, 'Rename', 'First quarter');
  await page.getByRole('navigation').getByRole('link', { name: 'Datasets' }).click();
  const list = page.getByRole('table', { name: 'Datasets' });
  await expect(list).toContainText('First quarter');
  await expect(list).not.toContainText('january.csv');
  await expectAccessible(page);

  await chooseFromMenu(page, 'More for First quarter', 'Delete…');
  await submitDialog(page, 'Delete');
  await expect(page.getByRole('link', { name: 'First quarter' })).toBeHidden();
});

test('a sample is generated at a million rows', async ({ page }) => {
  await page.goto('/datasets?generate=shoppers');
  await submitDialog(page, 'Generate');
  await expect(page.getByText(/^1,000,000 rows/)).toBeVisible();
  await expect(page.getByRole('listitem', { name: 'K-means', exact: true })).toBeVisible();
});
