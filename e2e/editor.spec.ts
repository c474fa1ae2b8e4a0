import { downloaded, expect, expectAccessible, test } from './fixtures.ts';
import {
  button,
  cells,
  check,
  chooseFiles,
  chooseFromMenu,
  editor,
  link,
  replaceSource,
  resultRows,
  submitDialog,
} from './steps.ts';

const SALES = 'date,city,price\n2024-01-05,Oslo,10\n2024-02-05,Oslo,5\n2024-03-05,Lyon,7\n';

/** Selects what the check complains of, and types over it. */
async function mend(page, mistake, correction) {
  await expect(page.locator('.cm-lintRange-error')).toHaveText(mistake);
  await check(page).getByRole('button', { name: /^Line/ }).click();
  await page.keyboard.insertText(correction);
  await expect(check(page)).toHaveText('Ready to run');
}

async function saveAndRun(page, name) {
  await page.getByRole('button', { name: /^Save( as my job)?$/ }).click();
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
  await page.goto('/jobs');
  await chooseFiles(page, 'Import', { 'torn.sql': '/*--- title: [' });
  await expect(page.getByText(/^torn.sql was not imported/)).toBeVisible();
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

  // The job has its tables in a browser that never saw it, and the next query has none of them.
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await expect(page.getByLabel('Table places')).toHaveValue(places);
  await button(page, 'Add a table').click();
  await page.getByLabel('Its name in the query').fill('Places');
  await expect(page.getByRole('dialog')).toContainText('is already atlas.csv');
  await expect(button(page, 'Add')).toBeDisabled();
  await page.goto('/jobs/new');
  await expect(page.getByRole('group', { name: 'Data' }).getByRole('combobox')).toHaveValue('');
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
  await expect(editor(page)).toBeFocused();
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(cells(page)).toHaveText(['Lyon', '7']);
  await page.keyboard.press('ControlOrMeta+z');
  await expect(editor(page)).toContainText('LIMIT 100');
  await button(page, 'Build a query').click();
  await expect(filter.getByLabel('Value')).toHaveValue('10');
});

test('a query is written, run and seen on one page', async ({ page, api }) => {
  await page.goto(`/jobs/new?dataset=${await api.upload('kiosks.csv', SALES)}`);
  await editor(page).press('ControlOrMeta+a');
  await page.keyboard.press('Delete');
  await button(page, 'price by city').click();
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(cells(page)).toHaveText(['Oslo', '15', 'Lyon', '7']);
  await expect(resultRows(page).last()).toBeInViewport();
  await expect(editor(page)).toBeFocused();
  await page.getByRole('radio', { name: 'Pie' }).click();
  await expect(page).toHaveURL(/chart=/);

  await replaceSource(page, 'SELECT "city", sum(price) AS sum_price FROM input GROUP BY 1');
  await expect(check(page)).toContainText('double quotes make text');
  await replaceSource(page, 'SELECT city, max(price) AS sum_price FROM input');
  await page.keyboard.type(' i');
  await expect(page.getByRole('listbox')).toBeVisible();
  await page.keyboard.press('Enter');
  await page.keyboard.insertText('GROUP BY');
  await button(page, 'Insert city').click();
  await expect(editor(page)).toContainText(/input i\s*GROUP BY city/);
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(page.getByRole('figure', { name: /^Pie/ })).toContainText('Oslo · 59%');
  // A function's name is no element of its own, so it is found by the keyword after it.
  const as = await editor(page).getByText('AS', { exact: true }).boundingBox();
  await page.mouse.move(as.x - ('ax(price) '.length * as.width) / 2, as.y + as.height / 2);
  await expect(page.getByRole('link', { name: 'All functions' })).toBeVisible();

  await replaceSource(page, 'SELECT nothing\nSELECT count(*) FROM input');
  await page.keyboard.press('Shift+Home');
  await button(page, 'Run selection').click();
  await expect(cells(page)).toHaveText(['3']);
  await page.keyboard.press('ControlOrMeta+k');
  await page.getByPlaceholder('Type a command').fill('hist');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('row', { name: 'kiosks.csv' })).toContainText([
    'count(*)',
    'city, max(price)',
    'city, sum(price)',
  ]);
});

test('no edit is lost, shown for another run, or saved over someone else’s', async ({
  page,
  api,
}) => {
  const input = await api.upload('markets.csv', SALES);
  const first = await api.run({ sql: 'SELECT 1 AS first FROM input', inputs: { input } });
  await page.goto(`/jobs/new?run=${first}`);
  await replaceSource(page, 'SELECT city, price AS second FROM input');
  await expect(page).toHaveURL(/draft=/);
  await page.goto(`/jobs/new?run=${first}`);
  await expect(editor(page)).toContainText('AS first');
  await page.goto('/jobs');
  await link(page, 'city, price AS second').click();
  await saveAndRun(page, 'Seconds');
  await expect(page.getByRole('columnheader', { name: 'second' })).toBeVisible();
  const id = new URL(page.url()).pathname.split('/').at(-1);

  // A chart that is saved from the run's page also reaches the draft that made the run.
  await replaceSource(page, 'SELECT city, price AS third FROM input');
  await page.keyboard.press('ControlOrMeta+Enter');
  await expect(page.getByRole('columnheader', { name: 'third' })).toBeVisible();
  await link(page, 'Dashboard').click();
  await expect(button(page, 'Run again')).toBeVisible();
  await button(page, 'Options').click();
  await page.getByLabel('Largest first').check();
  await button(page, 'Save with job').click();
  await submitDialog(page, 'Save');
  await link(page, 'Open the saved job').click();
  await editor(page).press('ControlOrMeta+End');
  await page.keyboard.insertText(' LIMIT 2');
  await page.keyboard.press('ControlOrMeta+s');
  const stored = async () => (await api.call('GET', `/jobs/${id}`)).source;
  await expect.poll(stored).toMatch(/largestFirst: true[^]*third.*LIMIT 2/);

  await page.goto(`/jobs/new?run=${await api.run({ job: id, inputs: { input } })}`);
  await replaceSource(page, 'SELECT 4 FROM input');
  await api.call('PATCH', `/jobs/${id}`, { source: 'SELECT 5 FROM input' });
  await button(page, 'Save').click();
  await expect(page.getByRole('dialog')).toContainText('“Seconds” has changed');
  await submitDialog(page, 'Replace it');
  await expect(page).toHaveURL(`/jobs/${id}`);
  expect(await stored()).toBe('SELECT 4 FROM input');
  expect((await api.call('GET', '/jobs')).filter(({ name }) => name === 'Seconds')).toHaveLength(1);
});

test('a deleted dataset is named, and no sample takes its place', async ({ page, api }) => {
  const input = await api.upload('sales.csv', SALES);
  const id = await api.run({ job: 'sales-by-city', inputs: { input } });
  await api.call('DELETE', `/datasets/${input}`);
  await page.goto(`/runs/${id}`);
  await expect(page.getByText('“sales.csv” has been deleted since this run.')).toBeVisible();
  await button(page, 'Run again').click();
  await expect(check(page)).toContainText('“sales.csv” has been deleted. Choose a dataset');
  await page.goto('/jobs/word-count');
  await expect(page.getByRole('group', { name: 'Data' })).toContainText('Generated sample');
});

test('a failed script shows its row and its log, and Edit keeps the error', async ({
  page,
  api,
}) => {
  const rows = Array.from({ length: 1500 }, (_, n) => `${n},Oslo`);
  const source = `/*---
params: { from: { type: date, default: 2024-03-01 } }
---*/
export function map(row, emit, { log }) {
  if (row.n > 1200) { log('nearly', row.n); throw new Error('too large'); }
  emit(row.city, 1);
}
export function reduce(city, ones, emit) { emit({ rows: [...ones].length }); }`;
  const inputs = { input: await api.upload('counted.csv', ['n,city', ...rows].join('\n')) };
  await page.goto(`/runs/${(await api.call('POST', '/runs', { source, inputs })).id}`);
  const banner = page.getByRole('alert').filter({ hasText: 'The run failed' });
  await expect(banner.getByRole('definition')).toHaveText(['1201', 'Oslo']);
  await expect(page.getByRole('region', { name: 'Log' })).toContainText('nearly 1201');
  await link(page, 'Edit the job').click();
  await expect(check(page)).toContainText(/too large.*Line 5/);
  await expect(page.getByLabel('from', { exact: true })).toHaveValue('2024-03-01');
  await button(page, 'Try on 1,000 rows').click();
  await expect(cells(page)).toHaveText(['1,000']);
});
