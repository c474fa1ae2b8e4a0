import { downloaded, expect, expectAccessible, test } from './fixtures.ts';
import { chooseFiles, chooseFromMenu, resultRows, submitDialog } from './steps.ts';

const SALES = 'date,city,price\n2024-01-05,Oslo,10\n2024-02-05,Oslo,5\n2024-03-05,Lyon,7\n';

const editor = (page) => page.getByRole('textbox', { name: 'Job source' });
const check = (page) => page.getByRole('status', { name: 'Check' });
const cells = (page) => resultRows(page).getByRole('cell');

async function replaceSource(page, source) {
  await editor(page).press('ControlOrMeta+a');
  await page.keyboard.insertText(source);
}

/** Selects what the check complains of, and types over it. */
async function mend(page, mistake, correction) {
  await expect(page.locator('.cm-lintRange-error')).toHaveText(mistake);
  await check(page).getByRole('button', { name: /^Line/ }).click();
  await page.keyboard.insertText(correction);
  await expect(check(page)).toHaveText('Ready to run');
}

async function saveAndRun(page, name) {
  await page.getByRole('button', { name: /^Save/ }).click();
  await submitDialog(page, 'Save', name);
  await expect(page.getByRole('heading', { name, exact: true })).toBeVisible();
  await expect(check(page)).toHaveText('Ready to run');
  await editor(page).press('ControlOrMeta+Enter');
}

test('a gallery job is edited, mended, saved and run', async ({ page, api }) => {
  await page.goto(`/jobs/sales-by-city?dataset=${await api.upload('shops.csv', SALES)}`);
  await editor(page).press('ControlOrMeta+End');
  await page.keyboard.insertText(', max(prise)\nLIMIT 1');
  await expect(check(page)).toContainText(/prise.*Did you mean.*price/);
  await expectAccessible(page);

  await page.reload();
  await expect(page.getByText('Draft', { exact: true })).toBeVisible();
  await mend(page, 'prise', 'price');
  await saveAndRun(page, 'Best city');
  await expect(cells(page)).toHaveText(['Oslo', '15']);

  await page.goto('/jobs');
  await chooseFromMenu(page, 'More for Best city', 'Rename…');
  await submitDialog(page, 'Rename', 'Top city');
  await expectAccessible(page);
  const file = await downloaded(page, () =>
    chooseFromMenu(page, 'More for Top city', 'Download job file'),
  );
  expect(file.text).toContain('max(price)\nLIMIT 1');
  await chooseFromMenu(page, 'More for Top city', 'Delete…');
  await submitDialog(page, 'Delete');
  await expect(page.getByRole('listitem', { name: 'Top city' })).toBeHidden();

  await chooseFiles(page, 'Import', { [file.name]: file.bytes });
  await expect(editor(page)).toContainText('max(price)');
});

test('a script is written, mended, saved, run and exported', async ({ page, api }) => {
  await page.goto(`/jobs/new?kind=script&dataset=${await api.upload('tills.csv', SALES)}`);
  await replaceSource(
    page,
    `export function map(row, emit) { emit(row.city, row.price * * 2); }
export function reduce(city, prices, emit) { emit({ city, most: Math.max(...prices) }); }`,
  );
  await expect(page.locator('.cm-lintRange-error').first()).toBeVisible();
  await expect(check(page).getByRole('button')).toHaveText('Line 1');
  await replaceSource(page, (await editor(page).innerText()).replace('* *', '*'));
  await expect(check(page)).toHaveText('Ready to run');

  const bundle = await downloaded(page, () =>
    page.getByRole('button', { name: 'Export for Hadoop' }).click(),
  );
  expect(bundle.text).toContain('mapper.js');
  await saveAndRun(page, 'Dearest, doubled');
  await expect(cells(page)).toHaveText(['Lyon', '14', 'Oslo', '20']);
});

test('two files are joined, with their columns completed', async ({ page, api }) => {
  const sales = await api.upload('receipts.csv', SALES);
  const places = await api.upload('atlas.csv', 'city,Country name\nOslo,Norway\nLyon,France\n');
  await page.goto('/jobs/new');
  await replaceSource(page, 'SELECT sum(price) AS total FROM sales JOIN places p USING (cty)');
  await page.getByLabel('Table sales').selectOption(sales);
  await page.getByLabel('Table places').selectOption(places);
  await mend(page, 'cty', 'city');

  await editor(page).press('ControlOrMeta+End');
  await page.keyboard.type(' GROUP BY p.Cou');
  await page.getByRole('option', { name: /Country name/ }).click();
  await page.keyboard.insertText(' ORDER BY total');
  await expect(editor(page)).toContainText('GROUP BY p.`Country name`');
  await saveAndRun(page, 'Sales by country');
  await expect(cells(page)).toHaveText(['7', '15']);
});

test('the short form writes a query', async ({ page, api }) => {
  await page.goto(`/jobs/new?dataset=${await api.upload('stalls.csv', SALES)}`);
  await page.getByRole('button', { name: 'Build a query' }).click();
  await page.getByRole('button', { name: 'Add a filter' }).click();
  const filter = page.getByRole('group', { name: 'filter 1' });
  await filter.getByLabel('Column').selectOption('price');
  await filter.getByLabel('Test').selectOption('is less than');
  await filter.getByLabel('Value').fill('10');
  await page.getByRole('combobox', { name: 'Measure' }).selectOption('Sum of');
  await page.getByLabel('Keep the top').fill('1');
  await expectAccessible(page);
  await submitDialog(page, 'Write SQL');

  await expect(editor(page)).toContainText('WHERE price < 10');
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await expect(cells(page)).toHaveText(['Lyon', '7']);
});
