import { downloaded, expect, expectAccessible, test } from './fixtures.ts';
import { button, cells, check, editor, link } from './steps.ts';

const SALES = `day,city,price\n${Array.from({ length: 90 }, (_, i) => `2024-0${1 + (i % 3)}-05,${['Oslo', 'Lyon'][i % 2]},${i}`).join('\n')}`;

/** Tabs to a control, as far round the page as it takes. */
async function reach(page, control, key = 'Tab') {
  await control.waitFor();
  for (
    let presses = 0;
    !(await control.evaluate((it) => it === document.activeElement));
    presses++
  ) {
    expect(presses, 'presses of Tab').toBeLessThan(100);
    await page.keyboard.press(key);
  }
}

/** Each way has a page do what a control does. */
const WAYS = {
  mouse: (page, control) => control.click(),
  async keyboard(page, control) {
    await reach(page, control);
    await page.keyboard.press('Enter');
  },
};

async function upload(page, use, name) {
  await page.goto('/');
  await expect(page.getByRole('listitem', { name: 'K-means', exact: true })).toBeVisible();
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    use(button(page, 'Choose files')),
  ]);
  await chooser.setFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(SALES) });
}

for (const [way, press] of Object.entries(WAYS)) {
  test(`an analysis goes in three steps from an upload to a report, by ${way}`, async ({
    page,
  }) => {
    const use = (control) => press(page, control);
    async function step(sql) {
      await expect(editor(page)).toContainText('LIMIT 100');
      await expect(check(page)).toHaveText('Ready to run');
      await use(editor(page));
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.insertText(sql);
      await (way === 'mouse'
        ? use(button(page, 'Run'))
        : page.keyboard.press('ControlOrMeta+Enter'));
    }
    async function keep(name) {
      await use(button(page, 'Use as dataset'));
      await expect(page.getByRole('dialog').getByLabel('Name')).toBeFocused();
      await page.keyboard.press('ControlOrMeta+a');
      await page.keyboard.insertText(name);
      await use(button(page, 'Keep and query'));
    }

    await upload(page, use, `by-${way}.csv`);
    await use(link(page, 'Write a query'));

    await step('SELECT day, city, sum(price) AS revenue FROM input GROUP BY ALL');
    await expect(page.getByRole('figure', { name: 'Line chart of revenue by day' })).toContainText(
      'Lyon',
    );
    if (way === 'mouse') await expectAccessible(page, { minorToo: true });
    await keep('Daily');
    await step('SELECT city, max(revenue) AS best FROM input GROUP BY city');
    await keep('Best days');
    await step('-- The lead\nSELECT max(best) - min(best) AS gap FROM input');
    await expect(cells(page)).toHaveText(['15']);

    await use(link(page, 'Report'));
    await expect(page.getByRole('article')).toContainText(/The lead\s*Best days[^]*Measured on/);
    if (way === 'mouse') await expectAccessible(page, { minorToo: true });
    const report = await downloaded(page, () => use(button(page, 'Download HTML')));
    expect([report.name, report.text]).toEqual([
      'The lead.html',
      expect.stringContaining('>15</td>'),
    ]);
  });

  test(`a notebook goes in three cells from an upload to a report, by ${way}`, async ({ page }) => {
    const use = (control) => press(page, control);
    const enter = (box, key?) => (way === 'mouse' ? box.click() : reach(page, box, key));
    const cell = (name) => page.getByRole('region', { name, exact: true });
    const end = page.getByRole('group', { name: 'Add a cell at the end' });
    async function step(nth, name, sql) {
      if (nth > 1) await use(button(end, 'SQL'));
      else await enter(cell('Cell 1').getByRole('textbox', { name: 'Source' }));
      await expect(cell(`Cell ${nth}`).getByRole('textbox', { name: 'Source' })).toBeFocused();
      await page.keyboard.insertText(sql);
      const naming = cell(`Cell ${nth}`).getByLabel('Name', { exact: true });
      await enter(naming, 'Shift+Tab');
      await page.keyboard.type(name);
      await use(button(cell(name), 'Run'));
      await expect(cell(name).getByRole('status', { name: 'Status' })).toHaveText('Succeeded');
    }

    await upload(page, use, `notes-by-${way}.csv`);
    await use(button(page, 'New notebook'));
    await step(1, 'daily', 'SELECT day, city, sum(price) AS revenue FROM input GROUP BY ALL');
    await step(2, 'best', 'SELECT city, max(revenue) AS best FROM daily GROUP BY city');
    await step(3, 'lead', 'SELECT max(best) - min(best) AS gap FROM best');
    await expect(cells(cell('lead'))).toHaveText(['15']);
    await use(button(end, 'Text'));
    await expect(page.getByLabel('Text, in Markdown')).toBeFocused();
    await page.keyboard.insertText('The lead is **small** <img src=x>');
    await use(button(page, 'Show the text'));
    await expect(page.getByRole('figure')).toHaveCount(2);
    if (way === 'mouse') await expectAccessible(page, { minorToo: true });

    await use(button(page, 'Report'));
    await expect(page.getByRole('article').getByRole('figure')).toHaveCount(2);
    if (way === 'mouse') await expectAccessible(page, { minorToo: true });
    const { text } = await downloaded(page, () => use(button(page, 'Download HTML')));
    expect(text).toMatch(
      /Line chart of revenue by day[^]*<svg[^]*>15<\/td>[^]*small<\/strong> &lt;img[^]*Measured on/,
    );
  });
}
