import { downloaded, expect, expectAccessible, test } from './fixtures.ts';
import { button, cells, chooseFiles, chooseFromMenu } from './steps.ts';

const SOURCE = `---
params:
  least: 0
---

# Towns

Some words.

\`\`\`sql name=totals
SELECT city, sum(price) AS total FROM input WHERE price > :least GROUP BY city
\`\`\`

\`\`\`sql name=best
SELECT max(total) AS best FROM totals
\`\`\`

\`\`\`sql name=apart
SELECT 1 AS one
\`\`\`
`;

const cell = (page, name) => page.getByRole('region', { name, exact: true });
const source = (page, name) => page.getByRole('textbox', { name: `Source of ${name}` });
const statuses = (page) => page.getByRole('status', { name: 'Status' });
const saving = (page) => page.getByRole('status', { name: 'Saving' });

async function write(page, name, text) {
  await source(page, name).press('ControlOrMeta+a');
  await page.keyboard.insertText(text);
}

async function opened(page, api) {
  const { id } = await api.call('POST', '/notebooks', { source: SOURCE });
  await page.goto(`/notebooks/${id}`);
  await expect(saving(page)).toHaveText('Saved');
  return id;
}

test('an imported notebook is given its data, runs what is stale, and downloads as edited', async ({
  page,
  api,
}) => {
  const input = await api.upload('towns.csv', 'city,price\nOslo,10\nLima,5\nOslo,2\n');
  await page.goto('/notebooks');
  await chooseFiles(page, 'Import', { 'towns.md': SOURCE });
  await expect(cell(page, 'totals')).toContainText('choose a dataset for it under Tables');
  await page.getByLabel('Dataset of input').selectOption(input);
  await button(page, 'Run all').click();
  await expect(cells(cell(page, 'best'))).toHaveText(['12']);

  await page.getByRole('textbox', { name: 'least' }).fill('3');
  await expect(statuses(page)).toHaveText(['Stale', 'Stale', 'Succeeded']);
  await button(page, 'Run stale (2)').click();
  await expect(cells(cell(page, 'best'))).toHaveText(['10']);

  await write(page, 'totals', 'SELECT * FROM best');
  await expect(cell(page, 'best')).toContainText('cycle: totals → best → totals');
  await expectAccessible(page, { minorToo: true });
  await source(page, 'totals').press('ControlOrMeta+z');
  await expect(statuses(page)).toHaveText(['Succeeded', 'Succeeded', 'Succeeded']);

  await cell(page, 'totals').getByRole('tab', { name: 'Stages' }).click();
  await expect(page.getByRole('table', { name: 'Figures per stage' })).toContainText('Read input');
  await cell(page, 'totals').getByRole('tab', { name: 'Chart' }).click();
  await page.getByRole('radio', { name: 'Pie' }).click();
  await chooseFromMenu(page, 'More for apart', 'Delete');
  await button(page, 'Undo').click();
  await expect(saving(page)).toHaveText('Saved');

  await page.reload();
  await expect(statuses(page)).toHaveText(['Succeeded', 'Succeeded', 'Succeeded']);
  const file = await downloaded(page, () =>
    chooseFromMenu(page, 'More for Towns', 'Download Markdown'),
  );
  expect([file.name, file.text]).toEqual([
    'towns.md',
    SOURCE.replace('least: 0', 'least: 3').replace('=totals', '=totals chart=pie x=city y=total'),
  ]);
});

test('a second tab follows the first, and never overwrites it unasked', async ({ page, api }) => {
  const id = await opened(page, api);
  const other = await page.context().newPage();
  await other.goto(page.url());
  await write(other, 'apart', 'SELECT 2');
  await expect(source(page, 'apart')).toHaveText('SELECT 2');

  // Cut off, this tab does not hear of the other's next edit, and cannot save its own.
  await page.route('**/api/notebooks/*', (route) => route.abort());
  await write(other, 'apart', 'SELECT 3');
  await expect(saving(other)).toHaveText('Saved');
  await write(page, 'apart', 'SELECT 4');
  await expect(saving(page)).toHaveText('Not saved');
  page.once('dialog', (dialog) => dialog.accept());
  await page.unroute('**/api/notebooks/*');
  await page.reload();

  await expect(page.getByText('This notebook was changed in another tab')).toBeVisible();
  await expect(source(page, 'apart')).toHaveText('SELECT 4');
  expect((await api.call('GET', `/notebooks/${id}`)).source).toContain('SELECT 3');
  await button(page, 'Overwrite theirs').click();
  await expect(source(other, 'apart')).toHaveText('SELECT 4');
});

test('a cell compares worker counts', async ({ page, api }) => {
  await opened(page, api);
  await chooseFromMenu(page, 'More for apart', 'Compare worker counts…');
  await page.getByLabel('Workers').fill('1, 2');
  await page.getByLabel('Timed runs of each').fill('1');
  await button(page, 'Compare').click();
  await expect(page.getByRole('table', { name: 'Time per variant' })).toContainText('2 workers');
});
