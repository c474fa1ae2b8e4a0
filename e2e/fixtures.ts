import { readFile } from 'node:fs/promises';
import { AxeBuilder } from '@axe-core/playwright';
import { test as base, expect, type Page } from '@playwright/test';

export { expect };

/** Sets a test's scene through the HTTP API. All tests share one server. */
function createApi(request) {
  async function call(method, path, data?) {
    const response = await request.fetch(`/api${path}`, { method, data });
    const text = await response.text();
    expect(response.ok(), text).toBe(true);
    return text ? JSON.parse(text) : undefined;
  }
  async function reaches(path, status) {
    await expect.poll(async () => (await call('GET', path)).status).toBe(status);
  }
  async function ready({ id }) {
    await reaches(`/datasets/${id}`, 'ready');
    return id;
  }
  return {
    call,
    /** These two give the id of a dataset, once it is loaded. */
    upload: async (name, text) =>
      ready(await call('POST', `/datasets?name=${encodeURIComponent(name)}`, Buffer.from(text))),
    sample: async (sample, rows?) => ready(await call('POST', `/samples/${sample}`, { rows })),
    /** Gives the id of a run, once it has succeeded. */
    async run(body) {
      const { id } = await call('POST', '/runs', body);
      await reaches(`/runs/${id}`, 'succeeded');
      return id;
    },
  };
}

export const test = base.extend<{ api: ReturnType<typeof createApi> }>({
  api: ({ request }, use) => use(createApi(request)),
  // Any test fails if its page throws, or breaks the content security policy.
  page: async ({ page }, use) => {
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => {
      if (message.text().includes('Content Security Policy')) faults.push(message.text());
    });
    await use(page);
    expect(faults).toEqual([]);
  },
});

/** The file that `action` makes the browser download. */
export async function downloaded(page: Page, action) {
  const [download] = await Promise.all([page.waitForEvent('download'), action()]);
  const bytes = await readFile(await download.path());
  return { name: download.suggestedFilename(), bytes, text: bytes.toString() };
}

async function issues(axe, minorToo) {
  const { violations } = await axe.options({ resultTypes: ['violations'] }).analyze();
  return violations
    .filter(({ impact }) => minorToo || impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

/** Axe finds nothing serious when light and wide, nor when dark and 390 pixels wide; and it fits. */
export async function expectAccessible(page: Page, { minorToo = false } = {}) {
  const viewport = page.viewportSize();
  const axe = () => new AxeBuilder({ page }).setLegacyMode();
  await page.emulateMedia({ colorScheme: 'light', reducedMotion: 'reduce' });
  expect(await issues(axe(), minorToo), 'light').toEqual([]);

  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 390, height: 844 });
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  expect(await issues(axe(), minorToo), 'dark').toEqual([]);

  await page.emulateMedia({ colorScheme: 'light' });
  await page.setViewportSize(viewport);
}
