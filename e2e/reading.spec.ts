import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { workbookOf } from '../test/csv/workbooks.ts';
import { expect, expectAccessible, test } from './fixtures.ts';
import { chooseFiles, submitDialog } from './steps.ts';

const notices = (page) => page.getByRole('region', { name: 'Notices' });
const column = (page, n) =>
  page.getByRole('group', { name: 'Preview' }).locator(`tbody td:nth-child(${n})`);

async function uploadTable(page, files) {
  await page.goto('/datasets');
  await chooseFiles(page, 'Choose files', files);
  await submitDialog(page, 'Upload');
}

test('a remedy and a layout setting change one file of a table', async ({ page }) => {
  await uploadTable(page, {
    'a.csv': 'date,amount\n2024-01-01,1\n2024-01-02,2\nTotal,3\n',
    'b.csv': 'date,amount\n2024-02-01,10\n2024-02-02,20\nTotal,31\n',
    'c.csv': 'date,amount\n2024-03-01,100\n2024-03-02,200\n',
    'd.csv': '',
  });
  await expect(notices(page)).toContainText('Skipped files that are empty: d.csv');
  await expect(notices(page)).not.toContainText('footer@');
  await page.getByRole('button', { name: 'Leave it out' }).click();
  await expect(column(page, 2)).toHaveText(['1', '2', '10', '20', '100', '200']);

  await page.getByLabel('Layout of').selectOption('c.csv');
  await page.getByLabel('Skipped below').fill('1');
  await page.keyboard.press('Enter');
  await expect(column(page, 2)).toHaveText(['1', '2', '10', '20', '100']);
  await expectAccessible(page);
});

test('a folder lists what it takes and leaves, and its files and sheets can be changed', async ({
  page,
}, info) => {
  const book = (n) => workbookOf({ Plan: [['sold'], [n]], Actual: [['sold'], [n + 1]] });
  const files = {
    'jan.xlsx': book(10),
    'later/feb.xlsx': book(20),
    '_mar.csv': 'sold\n30\n',
    'README.txt': 'About\nthese',
  };
  for (const [name, content] of Object.entries(files)) {
    const path = info.outputPath('quarter', name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, content);
  }
  await page.goto('/datasets');
  await page.getByRole('main').getByText('Loading…').first().waitFor({ state: 'hidden' });
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Choose a folder' }).click(),
  ]);
  await chooser.setFiles(info.outputPath('quarter'));
  const dialog = page.getByRole('dialog');
  await expect(dialog.getByLabel('README.txt')).not.toBeChecked();
  await expect(dialog).toContainText('starts with an underscore');
  await dialog.getByLabel('_mar.csv').check();
  await submitDialog(page, 'Upload');

  await expect(column(page, 1)).toHaveText(['30', '10', '20']);
  await expect(page.getByRole('list', { name: 'Files left out' })).toContainText('README.txt');
  await page.getByLabel('Sheet of later/feb.xlsx').selectOption('Actual');
  await page.getByRole('button', { name: 'Remove jan.xlsx' }).click();
  await expect(column(page, 1)).toHaveText(['30', '21']);
  await page.getByRole('button', { name: 'Read jan.xlsx' }).click();
  await expect(column(page, 1)).toHaveText(['30', '10', '21']);
});

test('separate uploads go on past a refused file, and say what became of each', async ({
  page,
}) => {
  await page.goto('/datasets');
  await chooseFiles(page, 'Choose files', {
    '1 first.csv': 'n\n1\n',
    '2 scan.csv': '%PDF-1.7',
    '3 last.csv': 'n\n3\n',
  });
  await page.getByLabel('Read them as one table').uncheck();
  await submitDialog(page, 'Upload');
  await expect(page.getByRole('main').getByRole('alert')).toContainText(
    /Uploaded 2 of 3 files[^]*2 scan.csv is a PDF/,
  );
  await expect(page.getByRole('table', { name: 'Datasets' })).toContainText('3 last.csv');
});

test('a column takes its own decimal mark, and a value that does not fit has remedies', async ({
  page,
  api,
}) => {
  const text =
    'amount;lat;day\n12,50;48.137;13.02.2024\n3,20;52.520;31.02.2024\n1,00;50.938;14.02.2024\n';
  await page.goto(`/datasets/${await api.upload('places.csv', text)}`);
  await expect(notices(page)).toContainText('Numbers like 1.234 in lat are ambiguous');
  await page.getByLabel('Decimals in lat').selectOption('point');
  await expect(column(page, 2)).toHaveText(['48.137', '52.52', '50.938']);
  await expect(column(page, 1)).toHaveText(['12.5', '3.2', '1']);

  await page.getByLabel('Type of day').selectOption('date');
  const alert = page.getByRole('main').getByRole('alert');
  await expect(alert).toContainText('has "31.02.2024" in day');
  await expect(alert.getByRole('button')).toHaveText([/missing/, /Skip/, /as text/]);
  await alert.getByRole('button', { name: 'Skip their rows' }).click();
  await expect(page.getByRole('link', { name: 'Download 1 bad row' })).toBeVisible();
  await expect(column(page, 3)).toHaveText(['2024-02-13', '2024-02-14']);
});

test('quick changes all count, a typed column stops no other, and a refused value goes', async ({
  page,
  api,
}) => {
  await page.goto(`/datasets/${await api.upload('codes.csv', 'zip,n\n10115,1\n20095,2\n')}`);
  // The first change is held back until the second has been made.
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route('**/api/datasets/*', async (route) => {
    if (route.request().method() === 'PATCH') await held;
    await route.continue();
  });
  await page.getByLabel('Type of zip').selectOption('text');
  await page.getByLabel('Type of n').selectOption('number');
  release();
  await expect(page.getByRole('button', { name: /^Detect type/ })).toHaveCount(2);

  await page.getByLabel('Header', { exact: true }).selectOption('false');
  await expect(column(page, 1)).toHaveText(['zip', '10115', '20095']);
  await page.getByLabel('Header', { exact: true }).selectOption('true');
  await expect(page.getByLabel('Type of zip')).toHaveValue('text');

  await page.getByLabel('Skipped above').fill('many');
  await page.keyboard.press('Enter');
  await expect(page.getByText('It takes a number of lines').first()).toBeVisible();
  await expect(page.getByLabel('Skipped above')).toHaveValue('0');
});
