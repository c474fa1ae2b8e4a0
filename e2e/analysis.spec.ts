import { downloaded, expect, expectAccessible, test } from './fixtures.ts';
import { button, cells, check, editor, link } from './steps.ts';

const SALES = `day,city,price\n${Array.from({ length: 90 }, (_, i) => `2024-0${1 + (i % 3)}-05,${['Oslo', 'Lyon'][i % 2]},${i}`).join('\n')}`;

/** Each way has a page do what a control does. */
const WAYS = {
  mouse: (page, control) => control.click(),
  /** Tabs to it, as far round the page as it takes. */
  async keyboard(page, control) {
    await control.waitFor();
    for (
      let presses = 0;
      !(await control.evaluate((it) => it === document.activeElement));
      presses++
    ) {
      expect(presses, 'presses of Tab').toBeLessThan(100);
      await page.keyboard.press('Tab');
    }
    await page.keyboard.press('Enter');
  },
};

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

    await page.goto('/');
    await expect(page.getByRole('listitem', { name: 'K-means' })).toBeVisible();
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      use(button(page, 'Choose files')),
    ]);
    await chooser.setFiles({
      name: `by-${way}.csv`,
      mimeType: 'text/csv',
      buffer: Buffer.from(SALES),
    });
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
}
