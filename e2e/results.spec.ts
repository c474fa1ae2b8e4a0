import { downloaded, expect, expectAccessible, test } from './fixtures.ts';
import { button, cells, chooseFromMenu, link, resultRows } from './steps.ts';

test('a result taller than a browser allows is scrolled, sorted and filtered whole', async ({
  page,
  api,
}) => {
  const numbers = Array.from({ length: 1200 }, (_, i) => i);
  const input = await api.upload('numbers.csv', ['n', ...numbers].join('\n'));
  const sql = 'SELECT a.n * 1200 + b.n + 1 AS place FROM input a CROSS JOIN input b ORDER BY place';
  await page.goto(`/runs/${await api.run({ sql, inputs: { input } })}`);
  const table = page.getByRole('table', { name: 'Result rows' });
  const cell = (name) => table.getByRole('cell', { name, exact: true });

  await expect(page.getByRole('figure')).toBeVisible();
  await expect(page.getByRole('region', { name: 'Findings' })).toBeVisible();
  await table.evaluate((element) => element.scrollIntoView({ block: 'center' }));
  await table.press('End');
  await expect(cell('1,440,000')).toBeInViewport();
  await page.getByLabel('Go to row').fill('777777');
  await expect(cell('777,777')).toBeInViewport();
  await table.hover();
  await page.mouse.wheel(0, 600);
  await expect(cell('777,800')).toBeInViewport();
  expect(await resultRows(page).count()).toBeLessThan(50);

  await table.getByRole('button', { name: 'place' }).click();
  await expect(resultRows(page).first().getByRole('cell')).toHaveText('1,440,000');
  await page.getByRole('button', { name: 'Filter', exact: true }).click();
  await page.getByLabel('Filter place').fill('<= 3');
  await expect(resultRows(page).getByRole('cell')).toHaveText(['3', '2', '1']);
  await expect(page.getByText('3 of 1,440,000 rows match')).toBeVisible();
});

test('the table stays in its place when a slow chart arrives', async ({ page, api }) => {
  const input = await api.upload('prices.csv', 'price\n1.5\n2.5\n4.5\n');
  const id = await api.run({ sql: 'SELECT price FROM input', inputs: { input } });
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route('**/histogram*', (route) => released.then(() => route.continue()));
  const chart = encodeURIComponent(JSON.stringify({ kind: 'histogram', x: 'price', y: [] }));
  await page.goto(`/runs/${id}?chart=${chart}`);
  const card = page.getByRole('region', { name: 'Chart' });
  await expect(card.getByRole('status')).toBeVisible();
  const before = await card.boundingBox();

  release();
  await expect(card.getByRole('figure')).toBeVisible();
  expect(Math.abs((await card.boundingBox()).height - before.height)).toBeLessThan(30);
});

test('a chart is changed, downloaded, and saved with its job', async ({ page, api }) => {
  const input = await api.upload('fruit.csv', 'fruit,sold,kept\n<b>fig</b> & co,3,1\npear,1,4\n');
  const job = await api.call('POST', '/jobs', { name: 'Fruit', source: 'SELECT * FROM input' });
  const run = () => api.run({ job: job.id, inputs: { input } });
  await page.goto(`/runs/${await run()}`);
  await expect(page.getByRole('figure', { name: 'Bar chart of sold by fruit' })).toBeVisible();

  await page.emulateMedia({ colorScheme: 'dark' });
  const svg = await downloaded(page, () => chooseFromMenu(page, 'Picture', 'SVG'));
  expect(svg.text).toContain('&lt;b&gt;fig&lt;/b&gt; &amp; co');
  expect(svg.text).not.toContain('var(--');
  expect(svg.text).toMatch(
    /^<svg[^>]*><rect[^>]*fill="rgb\(255, 255, 255\)".*>Fruit<.*>Bar chart of sold by fruit</s,
  );
  const png = await downloaded(page, () => chooseFromMenu(page, 'Picture', 'PNG'));
  expect(png.bytes.subarray(1, 4).toString()).toBe('PNG');

  for (const kind of ['Line', 'Scatter', 'Histogram', 'Box', 'Heat map', 'Pie']) {
    await page.getByRole('radio', { name: kind }).click();
    await expect(page.getByRole('figure', { name: new RegExp(`^${kind}`) })).toBeVisible();
  }
  await page.getByLabel('Label', { exact: true }).selectOption('fruit');
  await page.getByLabel('Value', { exact: true }).selectOption('kept');
  await page.getByRole('button', { name: 'Save with job' }).click();
  await expect(page.getByRole('link', { name: 'Open the saved job' })).toBeVisible();

  await page.goto(`/runs/${await run()}`);
  await expect(page.getByRole('figure', { name: 'Pie chart of kept by fruit' })).toContainText(
    'pear · 80%',
  );
  await expectAccessible(page);
});

test('k-means shows its clusters and its error per iteration', async ({ page, api }) => {
  const input = await api.upload('spots.csv', 'east,north\n0,0\n0,2\n10,10\n10,12\n');
  const other = await api.upload('boxes.csv', 'width,height\n1,2\n3,4\n5,9\n');
  const params = {
    k: 2,
    centroids: [
      [0, 0],
      [10, 10],
    ],
  };
  await page.goto(`/runs/${await api.run({ job: 'k-means', inputs: { input }, params })}`);

  const clusters = page.getByRole('figure', { name: 'Scatter chart of north by east' });
  await expect(clusters.getByRole('listitem')).toHaveText(['cluster 0', 'cluster 1']);
  await expect(clusters.locator('.recharts-scatter-symbol')).toHaveCount(4 + 2);
  await expect(
    page.getByRole('figure', { name: 'Line chart of error by iteration' }),
  ).toBeVisible();
  await expect(resultRows(page).getByRole('cell')).toHaveText([
    '0',
    '2',
    '0',
    '1',
    '1',
    '2',
    '10',
    '11',
  ]);
  await page.getByRole('radio', { name: 'Assignments' }).click();
  await expect(resultRows(page)).toHaveCount(4);

  await link(page, 'Edit').click();
  await page.getByRole('checkbox', { name: 'east' }).uncheck();
  await expect(page.getByRole('checkbox', { name: /^north/ })).toBeDisabled();
  await page.getByLabel('Dataset').selectOption(other);
  await expect(page.getByLabel('height', { exact: true })).toBeChecked();
  await expect(page.getByRole('status', { name: 'Check' })).toHaveText('Ready to run');
});

test('the view on screen is kept in the address, downloaded, copied and reported', async ({
  page,
  api,
  context,
}) => {
  const rows = Array.from(
    { length: 490 },
    (_, n) => `${n % 2 ? '<b>Köln</b>' : 'Oslo'},${n},=A${n}`,
  );
  const input = await api.upload('visits.csv', ['town,n,note', ...rows].join('\n'));
  await page.goto(
    `/runs/${await api.run({ name: 'Visits', sql: 'SELECT * FROM input', inputs: { input } })}`,
  );
  await expect(resultRows(page).first()).toBeInViewport();
  await page.getByLabel('Search all rows').fill('köln');
  await button(page, 'n').click();
  await expect(page).toHaveURL(/desc/);
  await page.reload();
  await expect(page.getByText('245 of 490 rows match')).toBeVisible();

  async function csvOf(group) {
    await button(page, 'Download').click();
    const item = page
      .getByRole('group', { name: group })
      .getByRole('menuitem', { name: 'CSV', exact: true });
    return (await downloaded(page, () => item.click())).text.trimEnd().split(/\r?\n/);
  }
  const view = await csvOf('This view, 245 rows');
  expect([view.length, ...view.slice(0, 2)]).toEqual([
    246,
    '\uFEFFtown,n,note',
    "<b>Köln</b>,489,'=A489",
  ]);
  expect(await csvOf('The whole result')).toHaveLength(491);

  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const copied = () => page.evaluate(() => navigator.clipboard.readText());
  await cells(page).nth(1).click();
  await page.keyboard.press('Shift+ArrowDown');
  await page.keyboard.press('Shift+ArrowRight');
  await page.keyboard.press('ControlOrMeta+c');
  await expect.poll(copied).toBe("489\t'=A489\n487\t'=A487");
  await chooseFromMenu(page, 'Copy', 'Copy all rows as Markdown');
  await expect.poll(async () => (await copied()).trim().split('\n').length).toBe(247);

  await link(page, 'Report').click();
  await page.getByLabel('Remarks').fill('<i>Mine</i>');
  const report = await downloaded(page, () => button(page, 'Download HTML').click());
  const opened = await context.newPage();
  const requests = [];
  opened.on('request', (request) => requests.push(request.url()));
  await opened.setContent(report.text);
  await expect(opened.getByRole('table', { name: 'Result' }).getByRole('row')).toHaveCount(246);
  await expect(opened.getByRole('article')).toContainText(
    /<i>Mine<\/i>[^]*SELECT \* FROM input[^]*Measured on .*Node/,
  );
  await expect(opened.getByRole('figure')).toContainText('<b>Köln</b>');
  expect([await opened.locator('b, i, script, button').count(), requests]).toEqual([0, []]);
});

test('a download that is refused says why', async ({ page, api }) => {
  await page.goto(`/runs/${await api.run({ sql: "SELECT repeat('a', 40000) AS essay" })}`);
  await chooseFromMenu(page, 'Download', 'Excel XLSX');
  await expect(page.getByText(/^Row 1 of the column essay is longer/)).toBeVisible();
});
