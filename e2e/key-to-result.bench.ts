// `npm run bench:page`: how long the job page takes from Ctrl+Enter until the result's rows are painted.
import { formatDuration, formatRatio } from '../engine/model/figures.ts';
import { median } from '../engine/model/statistics.ts';
import { expect, test } from './fixtures.ts';
import { check, replaceSource } from './steps.ts';

const WARM_UPS = 3;
const TURNS = 15;

/** In the page: resolves in the frame after a cell with this text appears. */
function timeUntilPainted(text) {
  window.turn = new Promise((resolve) => {
    const options = { capture: true };
    addEventListener(
      'keydown',
      function pressed({ key, timeStamp }) {
        if (key !== 'Enter') return;
        removeEventListener('keydown', pressed, options);
        const observer = new MutationObserver(() => {
          if (
            ![...document.querySelectorAll('[role=cell]')].some((cell) => cell.textContent === text)
          )
            return;
          observer.disconnect();
          requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
        });
        observer.observe(document.body, { subtree: true, childList: true });
      },
      options,
    );
  });
}

/** In the page: the same query through the API, with nothing drawn. */
async function timeRequests(body) {
  const began = performance.now();
  const { id } = await (
    await fetch('/api/runs', { method: 'POST', body: JSON.stringify(body) })
  ).json();
  await (await fetch(`/api/runs/${id}/events`)).text();
  await (await fetch(`/api/runs/${id}/rows`)).json();
  return performance.now() - began;
}

test('from the key to the result', async ({ page, api }) => {
  const input = await api.sample('sales', 100_000);
  await page.goto(`/jobs/new?dataset=${input}`);
  const [shown, fetched] = [[], []];
  for (let turn = 0; turn < WARM_UPS + TURNS; turn++) {
    const sql = `SELECT 'turn ${turn}' AS turn, city, sum(price) AS total FROM input GROUP BY city`;
    await replaceSource(page, sql);
    await expect(check(page)).toHaveText('Ready to run');
    await page.evaluate(timeUntilPainted, `turn ${turn}`);
    await page.keyboard.press('ControlOrMeta+Enter');
    shown.push(await page.evaluate(() => window.turn));
    await expect(page.getByRole('figure')).toBeVisible();
    fetched.push(await page.evaluate(timeRequests, { sql, inputs: { input } }));
  }
  const [onPage, byApi] = [shown, fetched].map((times) => median(times.slice(WARM_UPS)));
  console.log(
    `On the page ${formatDuration(onPage)}; through the API alone ${formatDuration(byApi)}; ${formatRatio(onPage / byApi)}.`,
  );
});
